import { isSameLine, type LineRef, type Rank } from '../../shared/rows';
import type { MatchesStatus } from '../../shared/status';
import { ask } from '../state/bridge';
import { laidRowOf, visibleRowOf } from '../state/frame';
import type { PaneKind } from '../state/pane';
import type { Tab } from '../state/tab';
import { isAtRest } from '../state/tab-state';
import { noteJump } from './jumps';
import {
  countFrom,
  isCounted,
  lineAtHand,
  lineAtOrLast,
  lineAtRow,
  matchAt,
  rankOf,
  rankOnceReached,
  upperRowOf,
} from './lines';
import { showMark } from './show-mark';

/** Finds which match the chosen line is, and if asked, shows it among the matches. */
export async function locateAmongMatches(tab: Tab, ref: LineRef, shows: boolean): Promise<void> {
  const pane = tab.panes.matches;
  const { moves } = pane;
  const rank = await rankOnceReached(tab, ref, 'matches', ({ current }) => isSameLine(current, ref));
  if (!rank) return;
  tab.store.setState({ currentMatch: rank.isMatch ? rank.matchesBefore + 1 : undefined });
  // Whoever has scrolled the matches while waiting stays where they are.
  if (!shows || pane.moves !== moves) return;
  pane.show({ ref, row: rank.rowsBefore });
  await showMark(tab, pane, ref);
}

/** Keeps the user's place when the upper pane switches between lines and records. */
export async function putAtTop(tab: Tab, ref: LineRef): Promise<void> {
  await rankOnceReached(tab, ref, 'records');
  const line = await upperRowOf(tab, ref);
  if (line) tab.panes.lines.moveToLine((_, row) => ({ row, offset: 0 }), line);
}

/** Comes back to the same row among all the lines, since every file is a new one afterwards. */
export async function reload(tab: Tab): Promise<void> {
  const shown = tab.panes.lines.frame.rows[0]?.row.ref;
  const top = (shown && (await rankOf(tab, shown))?.rowsBefore) ?? 0;
  const contentId = await ask('reload', { tabId: tab.id });
  if (contentId === undefined || top === 0) return;
  await tab.until(({ status }) => status.contentId >= contentId && isCounted(status, top, status.lineCount));
  const ref = await lineAtOrLast(tab, top);
  if (ref && !tab.state.follows) await putAtTop(tab, ref);
}

async function showAbove(tab: Tab, ref: LineRef): Promise<void> {
  // A remembered index knows a table's lines long before its records have been counted.
  if (tab.state.records?.isFinal === false)
    await rankOnceReached(tab, ref, 'records', ({ current }) => isSameLine(current, ref));
  const line = await upperRowOf(tab, ref);
  if (!line || !isSameLine(tab.state.current, ref)) return;
  // A line within a record is no row of a table.
  if (!isSameLine(line.ref, ref)) return choose(tab, line.ref);
  tab.panes.lines.show(line);
  void showMark(tab, tab.panes.lines, ref);
}

/** Makes a line the chosen one. `from` is the pane where the user picked it, which therefore stays still. */
export async function choose(tab: Tab, ref: LineRef, from?: PaneKind): Promise<void> {
  const point = { ref };
  tab.store.setState({ current: ref, selection: { pane: from ?? tab.pane.kind, ends: [point, point] } });
  void locateAmongMatches(tab, ref, from === undefined);
  if (from === 'lines') return;
  const showing = showAbove(tab, ref);
  // The next key acts on the chosen line only if that is in view by then.
  tab.inTurn(() => showing);
  await showing;
}

/** The same for a line that may be far away, and that Back therefore returns from. */
export function jumpTo(tab: Tab, ref: LineRef, from?: PaneKind): Promise<void> {
  noteJump(tab);
  return choose(tab, ref, from);
}

/** Chooses the line that is found. Keys that are pressed meanwhile wait, and then act on it. */
export function goTo(tab: Tab, find: () => Promise<LineRef | undefined>): void {
  tab.inTurn(async () => {
    const ref = await find();
    if (!ref) return;
    noteJump(tab);
    tab.store.setState({ activePane: 'lines' });
    await choose(tab, ref);
  });
}

/** Counts from 1, in a set through all its files. A number past the end goes to the last line. */
export async function goToLine(tab: Tab, line: number): Promise<void> {
  const { current } = tab.state;
  // A pipe is at rest between its writes, and may yet bring the line.
  await tab.until(
    ({ status }) => status.lineCount >= line || (isAtRest(status) && (status.isIndexed || status.isPaused)),
  );
  const { fileId, lineCount } = tab.state.status;
  if (lineCount === 0 || tab.state.current !== current) return;
  const index = Math.min(line, lineCount) - 1;
  goTo(tab, async () => (fileId === undefined ? lineAtRow(tab, index) : { fileId, line: index }));
}

/** In a set, where each file numbers its own lines. */
export function goToLineOfFile(tab: Tab, line: number): void {
  goTo(tab, async () => {
    await tab.pane.settled();
    const fileId = lineAtHand(tab)?.fileId;
    if (fileId === undefined) return undefined;
    return countFrom(tab, { fileId, line: line - 1 }, undefined, (rank) => lineAtRow(tab, rank.rowsBefore));
  });
}

/** Chooses the first match at or after a line, or else the last. */
export async function goToMatchFrom(tab: Tab, from: LineRef): Promise<void> {
  const { matches } = tab.state;
  if (!matches?.count) return;
  const { viewId } = matches;
  const found = matches.sorted
    ? await ask('matchFrom', { tabId: tab.id, viewId, ref: from })
    : await countFrom(
        tab,
        from,
        viewId,
        async ({ matchesBefore }) =>
          (await matchAt(tab, matchesBefore, viewId)) ?? matchAt(tab, Math.max(0, matchesBefore - 1), viewId),
      );
  if (found) await jumpTo(tab, found);
}

/** A line that is no match has no place in a sort, so from one the first step is to the top row in view. */
async function stepInSorted(tab: Tab, step: 1 | -1, { viewId, rows }: MatchesStatus): Promise<void> {
  const pane = tab.panes.matches;
  await pane.settled();
  const row = visibleRowOf(pane.frame, tab.state.current);
  const found =
    row === undefined
      ? pane.frame.rows[0]?.row.ref
      : await lineAtRow(tab, (row + step + rows) % rows, viewId);
  if (!found) return;
  await jumpTo(tab, found, 'matches');
  await locateAmongMatches(tab, found, true);
}

/** Goes on from the chosen line if it is in view, else from the top of the view, and round at the ends. */
export function stepToMatch(tab: Tab, step: 1 | -1): void {
  tab.inTurn(async () => {
    await tab.until(
      ({ matches, status }) => tab.isAnswered && (!matches || matches.count > 0 || isAtRest(status)),
    );
    const { lines } = tab.panes;
    await lines.settled();
    const { matches, current, status } = tab.state;
    if (!matches?.count) return;
    if (matches.sorted) return stepInSorted(tab, step, matches);
    const { viewId, count } = matches;
    const isInView =
      current !== undefined && (!lines.viewport || laidRowOf(lines.frame, current) !== undefined);
    const from = isInView ? current : (lines.frame.rows[0]?.row.ref ?? (await lineAtRow(tab, 0)));
    const goesRound = matches.isFinal || isAtRest(status);
    const find = async ({ matchesBefore, isMatch }: Rank): Promise<LineRef | undefined> => {
      const wanted = matchesBefore + (step < 0 ? -1 : Number(isInView && isMatch));
      const next = wanted < 0 ? undefined : await matchAt(tab, wanted, viewId);
      return next ?? (goesRound ? matchAt(tab, step < 0 ? count - 1 : 0, viewId) : undefined);
    };
    const found = from && (await countFrom(tab, from, viewId, find));
    if (found) await jumpTo(tab, found);
  });
}
