// Questions to the engine about where lines are. Without `viewId` they are about all the lines.
import type { LineRef, Rank, RowRef } from '../../shared/rows';
import type { TabStatus } from '../../shared/status';
import { ask } from '../state/bridge';
import { rowAtHand } from '../state/frame';
import type { Tab } from '../state/tab';
import { isAtRest, type TabState } from '../state/tab-state';

/** An earlier file that never stops growing must not keep a key press from its answer. */
const ATTEMPTS = 5;

export function rankOf(tab: Tab, ref: LineRef, viewId?: number): Promise<Rank | undefined> {
  return ask('rankOf', { tabId: tab.id, viewId, ref });
}

export function lineAtRow(tab: Tab, index: number, viewId?: number): Promise<LineRef | undefined> {
  return ask('lineAt', { tabId: tab.id, viewId, kind: 'rows', index });
}

export function matchAt(tab: Tab, index: number, viewId: number): Promise<LineRef | undefined> {
  return ask('lineAt', { tabId: tab.id, viewId, kind: 'matches', index });
}

/** Whether a row number has its final meaning. In a set, any earlier file may yet be counted. */
export function isCounted(status: TabStatus, row: number, rowCount: number): boolean {
  return isAtRest(status) || (!status.set && rowCount > row);
}

export async function lineAtOrLast(tab: Tab, row: number): Promise<LineRef | undefined> {
  const { lineCount } = tab.state.status;
  return lineCount === 0 ? undefined : lineAtRow(tab, Math.min(row, lineCount - 1));
}

/** Finds a line by counting from another. In a set that is done again if rows have slid meanwhile. */
export async function countFrom(
  tab: Tab,
  ref: LineRef,
  viewId: number | undefined,
  find: (rank: Rank) => Promise<LineRef | undefined>,
): Promise<LineRef | undefined> {
  let rank = await rankOf(tab, ref, viewId);
  for (let attempt = 1; rank; attempt++) {
    const found = await find(rank);
    const again = tab.state.status.set && attempt < ATTEMPTS ? await rankOf(tab, ref, viewId) : rank;
    if (again?.rowsBefore === rank.rowsBefore && again.matchesBefore === rank.matchesBefore) return found;
    rank = again;
  }
  return undefined;
}

/** Waits for the count of a view to reach the line. Nothing, once it is no longer wanted. */
export async function rankOnceReached(
  tab: Tab,
  ref: LineRef,
  view: 'matches' | 'records',
  isStillWanted: (state: TabState) => boolean = () => true,
): Promise<Rank | undefined> {
  const viewId = tab.state[view]?.viewId;
  const isWanted = (state: TabState): boolean => state[view]?.viewId === viewId && isStillWanted(state);
  const hasStopped = (state: TabState): boolean => state[view]?.isFinal || isAtRest(state.status);
  while (viewId !== undefined && isWanted(tab.state)) {
    const before = tab.state;
    const { rows } = before[view]!;
    const rank = await rankOf(tab, ref, viewId);
    if (!rank || !isWanted(tab.state)) break;
    if (rank.rowsBefore < rows || hasStopped(before)) return rank;
    await tab.until((state) => !isWanted(state) || hasStopped(state) || state[view]?.rows !== rows);
  }
  return undefined;
}

/** The row of the upper pane for a line. In the table view, that of the record which the line is in. */
export async function upperRowOf(tab: Tab, ref: LineRef): Promise<RowRef | undefined> {
  const inHand = tab.panes.lines.rowOf(ref);
  if (inHand !== undefined) return { ref, row: inHand };
  const viewId = tab.state.records?.viewId;
  const rank = await rankOf(tab, ref, viewId);
  if (!rank) return undefined;
  if (viewId === undefined || rank.isMatch || rank.rowsBefore === 0) return { ref, row: rank.rowsBefore };
  const row = rank.rowsBefore - 1;
  const record = await countFrom(tab, ref, viewId, ({ rowsBefore }) =>
    lineAtRow(tab, Math.max(0, rowsBefore - 1), viewId),
  );
  return record && { ref: record, row };
}

/** The chosen line if it is in view, else the top one. */
export function lineAtHand({ pane: { frame }, state }: Tab): LineRef | undefined {
  return rowAtHand(frame, state.current)?.row.ref;
}
