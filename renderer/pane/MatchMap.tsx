import { memo, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { MAP_BINS } from '../../shared/limits';
import { goToBookmark } from '../actions/bookmarks';
import { lineAtOrLast } from '../actions/lines';
import { goToMatchFrom } from '../actions/navigation';
import { useAnswer, type Question } from '../hooks/use-answer';
import type { Tab } from '../state/tab';

const NO_BINS: number[] = [];
/** How near a click has to be to a mark. */
const REACH_PIXELS = 4;
const SHADES = [0.45, 0.7, 1];

const MAP: Question<{ viewId: number; bins?: number[] }> = {
  stamp: ({ matches, status }) => matches && [matches, status.lineCount, status.contentId],
  ask: async ({ id: tabId, state }) => {
    const viewId = state.matches?.viewId;
    return viewId === undefined
      ? undefined
      : { viewId, bins: (await window.trawl.request('matchMap', { tabId, viewId })).answer };
  },
  delay: 100,
};

/** The matches in each share of the lines. */
export function useMatchMap(tab: Tab): number[] {
  const viewId = useStore(tab.store, ({ matches }) => matches?.viewId);
  const map = useAnswer(tab, MAP);
  return (map?.viewId === viewId && map?.bins) || NO_BINS;
}

/** Goes to the bookmark or the match under a click. Returns whether there was one. */
export function goToMapped(tab: Tab, bins: number[], fraction: number, trackLength: number): boolean {
  const { lineCount, bookmarks } = tab.state.status;
  const nearest = (shares: number[]): number => {
    const distances = shares.map((share) => Math.abs(share - fraction) * trackLength);
    return distances.indexOf(Math.min(REACH_PIXELS, ...distances));
  };
  const bookmark = bookmarks[nearest(bookmarks.map(({ row }) => row / lineCount))];
  const bin = nearest(bins.map((count, index) => (count > 0 ? (index + 0.5) / MAP_BINS : Infinity)));
  if (bookmark !== undefined) void goToBookmark(tab, bookmark.ref);
  else if (bin >= 0)
    void lineAtOrLast(tab, Math.ceil((bin * lineCount) / MAP_BINS)).then(
      (ref) => ref && goToMatchFrom(tab, ref),
    );
  return bookmark !== undefined || bin >= 0;
}

export const MatchMap = memo(function MatchMap({ tab, bins }: { tab: Tab; bins: number[] }): ReactElement {
  const bookmarks = useStore(
    tab.store,
    useShallow(({ status }) =>
      status.bookmarks.map(({ row }) => Math.floor((row * MAP_BINS) / status.lineCount)),
    ),
  );
  const most = Math.max(...bins);
  // Where nearly every share has matches, a solid bar would only shout.
  const calm = 1 - (0.6 * bins.filter(Boolean).length) / MAP_BINS;
  const pathFor = (shade: number): string =>
    bins
      .map((count, bin) =>
        count > 0 && Math.ceil((SHADES.length * count) / most) === shade + 1 ? `M4 ${bin + 0.5}h7` : '',
      )
      .join('');
  return (
    <svg className="match-map" viewBox={`0 -1 13 ${MAP_BINS + 2}`} preserveAspectRatio="none" aria-hidden>
      {SHADES.map((opacity, shade) => (
        <path key={shade} className="matches" d={pathFor(shade)} opacity={opacity * calm} />
      ))}
      <path className="bookmarks" d={bookmarks.map((bin) => `M0 ${bin + 0.5}h13`).join('')} />
    </svg>
  );
});
