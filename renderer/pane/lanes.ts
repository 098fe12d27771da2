import { useStore } from 'zustand';
import { MAP_BINS } from '../../shared/limits';
import { goToBookmark } from '../actions/bookmarks';
import { goToFoundFrom } from '../actions/find';
import { lineAtRow } from '../actions/lines';
import { goToMatchFrom } from '../actions/navigation';
import { useAnswer, type Question } from '../hooks/use-answer';
import type { PaneKind } from '../state/pane';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';

/** The matches, and what Find has found, in each share of a pane's rows. */
export type Lanes = Record<'matches' | 'found', number[]>;

const NO_BINS: number[] = [];
/** How near a click has to be to a mark. */
const REACH_PIXELS = 4;

interface Lane extends Question<{ viewId: number; bins?: number[] }> {
  viewOf: (state: TabState) => TabState['matches'];
}

function laneOf(viewOf: Lane['viewOf'], amongRows = false): Lane {
  return {
    viewOf,
    stamp: (state) => viewOf(state) && [viewOf(state), state.status.lineCount, state.status.contentId],
    ask: async ({ id: tabId, state }) => {
      const viewId = viewOf(state)?.viewId;
      return viewId === undefined
        ? undefined
        : { viewId, bins: (await window.trawl.request('matchMap', { tabId, viewId, amongRows })).answer };
    },
    delay: 100,
  };
}

const LANES: Record<PaneKind, Record<keyof Lanes, Lane>> = {
  lines: { matches: laneOf(({ matches }) => matches), found: laneOf(({ found }) => found) },
  matches: {
    matches: laneOf(() => undefined),
    // A sort puts the rows of one block all over the pane.
    found: laneOf(({ found, find, sorting }) => (find.isEverywhere || sorting ? undefined : found), true),
  },
};

function useLane(tab: Tab, lane: Lane): number[] {
  const viewId = useStore(tab.store, (state) => lane.viewOf(state)?.viewId);
  const map = useAnswer(tab, lane);
  return (map?.viewId === viewId && map?.bins) || NO_BINS;
}

export function useLanes(tab: Tab, kind: PaneKind): Lanes {
  return { matches: useLane(tab, LANES[kind].matches), found: useLane(tab, LANES[kind].found) };
}

/** Goes to the bookmark, the found line or the match under a click. Returns whether there was one. */
export function goToMapped(
  tab: Tab,
  kind: PaneKind,
  lanes: Lanes,
  fraction: number,
  trackLength: number,
): boolean {
  const { status, matches } = tab.state;
  const [rows, viewId] = kind === 'lines' ? [status.lineCount] : [matches!.rows, matches!.viewId];
  const bookmarks = kind === 'lines' ? status.bookmarks : [];
  const nearest = (shares: number[]): number => {
    const distances = shares.map((share) => Math.abs(share - fraction) * trackLength);
    return distances.indexOf(Math.min(REACH_PIXELS, ...distances));
  };
  const bookmark = bookmarks[nearest(bookmarks.map(({ row }) => row / rows))];
  if (bookmark) void goToBookmark(tab, bookmark.ref);
  for (const [bins, goFrom] of bookmark
    ? []
    : ([
        [lanes.found, goToFoundFrom],
        [lanes.matches, goToMatchFrom],
      ] as const)) {
    const bin = nearest(bins.map((count, index) => (count > 0 ? (index + 0.5) / MAP_BINS : Infinity)));
    if (bin < 0) continue;
    void lineAtRow(tab, Math.min(rows - 1, Math.ceil((bin * rows) / MAP_BINS)), viewId).then(
      (ref) => ref && goFrom(tab, ref),
    );
    return true;
  }
  return bookmark !== undefined;
}
