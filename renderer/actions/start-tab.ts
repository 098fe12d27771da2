import { isSameLine, type LineRef } from '../../shared/rows';
import type { TabStart, TabStatus } from '../../shared/status';
import type { Frame } from '../state/frame';
import type { Pane } from '../state/pane';
import { Tab } from '../state/tab';
import { isAtRest } from '../state/tab-state';
import { followFind } from './find';
import { keepPlaceInMatches } from './keep-view';
import { rankOf } from './lines';
import { goToLine, locateAmongMatches, putAtTop } from './navigation';
import { keepPlace } from './place';
import { keepColumns, showTableOnceKnown } from './table';

/** In another order, a line's row is known only once all the files have been counted. */
async function keepInView(tab: Tab, pane: Pane, ref: LineRef, index: number): Promise<void> {
  const { moves } = pane;
  await tab.until(
    ({ status, matches }) => (status.isIndexed && matches?.isFinal !== false) || isAtRest(status),
  );
  const rank = await rankOf(tab, ref, pane.feed.viewId);
  if (rank && pane.moves === moves)
    pane.moveToLine((_, row) => ({ row: Math.max(0, row - index), offset: 0 }), {
      ref,
      row: rank.rowsBefore,
    });
}

/** Keeps the chosen line, or else the top one, where it is on screen when merging is switched on or off. */
function followOrder(tab: Tab, pane: Pane): void {
  let seen: Frame | undefined;
  pane.store.subscribe(({ frame }) => void (seen = frame.rows.length > 0 ? frame : seen));
  tab.store.subscribe(({ status, follows, current }, before) => {
    if (status.isMerged === before.status.isMerged || follows || !seen || !pane.viewport) return;
    const chosen = seen.rows.findIndex(({ row }) => isSameLine(row.ref, current));
    const index = Math.max(0, chosen);
    if (chosen >= 0 || seen.first > 0) void keepInView(tab, pane, seen.rows[index]!.row.ref, index);
  });
}

/** Keeps the user's place when the rows become those of another filter, or records in place of lines. */
function followViews(tab: Tab): void {
  // Noted as it is drawn, since a new view may have emptied the pane by the time it is announced.
  let top: LineRef | undefined;
  tab.panes.lines.store.subscribe(({ frame: { first, rows } }) => {
    if (rows[0]) top = first > 0 ? rows[0].row.ref : undefined;
  });
  tab.store.subscribe(({ records, matches, follows, current }, before) => {
    if (records?.viewId !== before.records?.viewId && top && !follows) void putAtTop(tab, top);
    const hasMoved =
      matches?.viewId !== before.matches?.viewId || matches?.sorted?.id !== before.matches?.sorted?.id;
    if (hasMoved && current) void locateAmongMatches(tab, current, false);
  });
}

/** In a set, drops what was chosen in a file that is gone, and renumbers the chosen match. */
function followFiles(tab: Tab): void {
  const isGone = async (ref: LineRef): Promise<boolean> => !(await rankOf(tab, ref));
  void tab.watch(
    ({ status, matches }) =>
      status.set && [status.revision, status.contentId, status.set.files, matches?.count],
    async ({ current, selection }) => {
      const ends = await Promise.all((selection?.ends ?? []).map(({ ref }) => isGone(ref)));
      if (ends.includes(true) && tab.state.selection === selection)
        tab.store.setState({ selection: undefined });
      if (!current) return;
      if (!(await isGone(current))) await locateAmongMatches(tab, current, false);
      else if (tab.state.current === current)
        tab.store.setState({ current: undefined, currentMatch: undefined });
    },
  );
}

/** Makes a tab, and starts all that runs for as long as it is open. */
export function startTab(start: TabStart, status: TabStatus): Tab {
  const tab = new Tab(start, status);
  followViews(tab);
  for (const pane of Object.values(tab.panes)) followOrder(tab, pane);
  followFiles(tab);
  followFind(tab);
  keepPlaceInMatches(tab);
  if (start.line !== undefined) void goToLine(tab, start.line);
  void keepPlace(tab, start);
  keepColumns(tab);
  void showTableOnceKnown(tab);
  return tab;
}
