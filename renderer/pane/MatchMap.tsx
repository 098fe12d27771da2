import { memo, useEffect, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { MAP_BINS } from '../../shared/limits';
import { goToBookmark } from '../tabs/bookmarks';
import { goToMatchFrom } from '../tabs/navigation';
import type { Tab } from '../tabs/tab';

const NO_BINS: number[] = [];
/** The map waits this long, so that it never stands between a key press and its rows. */
const DELAY_MILLISECONDS = 100;
/** How near a click has to be to a mark. */
const REACH_PIXELS = 4;
const SHADES = [0.45, 0.7, 1];

/** The matches in each share of the lines, asked for again while they change. */
export function useMatchMap(tab: Tab, isWanted: boolean): number[] {
  const viewId = useStore(tab.store, ({ matches }) => (isWanted ? matches?.viewId : undefined));
  const [map, setMap] = useState({ viewId, bins: NO_BINS });
  useEffect(() => {
    if (viewId === undefined) return;
    let isCurrent = true;
    const stamp = (): string =>
      JSON.stringify([tab.state.matches, tab.state.status.lineCount, tab.state.status.contentId]);
    void (async () => {
      for (;;) {
        await new Promise((resolve) => setTimeout(resolve, DELAY_MILLISECONDS));
        const asked = stamp();
        const { answer } = isCurrent ? await window.trawl.request('matchMap', { tabId: tab.id, viewId }) : {};
        if (!isCurrent) return;
        if (answer) setMap({ viewId, bins: answer });
        await tab.until(() => !isCurrent || stamp() !== asked);
      }
    })();
    return () => void (isCurrent = false);
  }, [tab, viewId]);
  return map.viewId === viewId ? map.bins : NO_BINS;
}

/** Goes to the bookmark or the match under a click. Returns whether there was one. */
export function goToMapped(tab: Tab, bins: number[], fraction: number, trackLength: number): boolean {
  const { lineCount, bookmarks } = tab.state.status;
  const nearest = (shares: number[]): number => {
    const distances = shares.map((share) => Math.abs(share - fraction) * trackLength);
    return distances.indexOf(Math.min(REACH_PIXELS, ...distances));
  };
  const bookmark = bookmarks[nearest(bookmarks.map((position) => position / lineCount))];
  const bin = nearest(bins.map((count, index) => (count > 0 ? (index + 0.5) / MAP_BINS : Infinity)));
  if (bookmark !== undefined) goToBookmark(tab, bookmark);
  else if (bin >= 0) void goToMatchFrom(tab, Math.ceil((bin * lineCount) / MAP_BINS));
  return bookmark !== undefined || bin >= 0;
}

export const MatchMap = memo(function MatchMap({ tab, bins }: { tab: Tab; bins: number[] }): ReactElement {
  const bookmarks = useStore(
    tab.store,
    useShallow(({ status }) =>
      status.bookmarks.map((position) => Math.floor((position * MAP_BINS) / status.lineCount)),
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
