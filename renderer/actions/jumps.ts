import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import type { PanePlace, Spot } from '../state/tab-state';
import { rankOf } from './lines';

const KEPT_JUMPS = 100;

function placeOf({ frame: { rows, offset, left }, viewport }: Pane): PanePlace | undefined {
  return viewport && rows[0] && { top: rows[0].row.ref, offset, left };
}

function spotOf({ state: { current, activePane, showsMatchesOnly }, panes }: Tab): Spot {
  return {
    current,
    activePane,
    showsMatchesOnly,
    lines: placeOf(panes.lines),
    matches: placeOf(panes.matches),
  };
}

const isSameSpot = (a: Spot, b?: Spot): boolean =>
  JSON.stringify([a.current, a.lines, a.matches]) === JSON.stringify([b?.current, b?.lines, b?.matches]);

/** To be called just before a jump, so that Back returns here. */
export function noteJump(tab: Tab): void {
  const spot = spotOf(tab);
  const { behind } = tab.state;
  if (!spot.lines && !spot.matches) return;
  tab.store.setState({
    behind: isSameSpot(spot, behind.at(-1)) ? behind : [...behind, spot].slice(-KEPT_JUMPS),
    ahead: [],
  });
}

async function putBack(tab: Tab, pane: Pane, place: PanePlace | undefined): Promise<void> {
  const isInUse = pane.kind === 'lines' || tab.state.matches;
  const rank = place && isInUse && (await rankOf(tab, place.top, pane.feed.viewId));
  if (!rank) return;
  pane.moveToLine((_, row) => ({ row, offset: place.offset }), { ref: place.top, row: rank.rowsBefore });
  pane.scrollSidewaysTo(place.left, true);
  await pane.settled();
}

/** -1 goes back, and 1 forward. Spots in files that are gone are passed over. */
export async function retrace(tab: Tab, step: 1 | -1): Promise<void> {
  await Promise.all(Object.values(tab.panes).map((pane) => pane.settled()));
  const [from, to] = step < 0 ? (['behind', 'ahead'] as const) : (['ahead', 'behind'] as const);
  const here = spotOf(tab);
  const spots = [...tab.state[from]];
  let spot = spots.pop();
  while (spot && (isSameSpot(spot, here) || !(await rankOf(tab, (spot.lines ?? spot.matches)!.top))))
    spot = spots.pop();
  tab.store.setState({ [from]: spots });
  if (!spot) return;
  const { current, activePane, showsMatchesOnly } = spot;
  const point = current && { ref: current };
  tab.store.setState({
    [to]: [...tab.state[to], here],
    current,
    currentMatch: undefined,
    selection: point && { pane: tab.state.matches ? activePane : 'lines', ends: [point, point] },
    showsMatchesOnly,
  });
  await Promise.all(Object.values(tab.panes).map((pane) => putBack(tab, pane, spot[pane.kind])));
}
