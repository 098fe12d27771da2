import type { Rank } from '../../shared/rows';
import { ask } from '../state/bridge';
import { widthOfText } from '../state/layout';
import type { Pane, PaneKind } from '../state/pane';
import type { Tab, TabState } from '../state/tab';

/** Characters left in view before a mark that is scrolled to. */
const LEAD_IN = 24;

/** Scrolls sideways to a line's first mark, unless that shows already. */
async function showMark(tab: Tab, pane: Pane, position: number): Promise<void> {
  await pane.settled();
  const laid = pane.frame.rows.find(({ row }) => row.position === position);
  const { viewport } = pane;
  const viewId = tab.state.matches?.viewId;
  if (!laid || !viewport || viewId === undefined || tab.state.records) return;
  const { metrics, width, wraps } = viewport;
  const line = { tabId: tab.id, viewId, position };
  if (!laid.isLong && !(await ask('rankOf', line))?.isMatch) return;
  // The row in hand may still have the marks of the filter before.
  const mark = await ask('firstMark', line);
  if (!mark || tab.state.current !== position) return;
  if (laid.isLong) {
    const column = mark.start < 2 * LEAD_IN ? 0 : mark.start - LEAD_IN;
    return pane.scrollSidewaysTo(column * metrics.charWidth, true);
  }
  const start = wraps ? 0 : widthOfText(laid.text.slice(0, mark.start), metrics);
  const end = wraps ? 0 : widthOfText(laid.text.slice(0, mark.end), metrics);
  if (start < pane.left || end > pane.left + width)
    pane.scrollSidewaysTo(end <= width ? 0 : start - LEAD_IN * metrics.charWidth);
}

/** Waits for the filter to reach the line. Nothing, if another line or filter is chosen meanwhile. */
async function rankOnceReached(tab: Tab, position: number): Promise<Rank | undefined> {
  const viewId = tab.state.matches?.viewId;
  const isWanted = ({ current, matches }: TabState): boolean =>
    current === position && matches?.viewId === viewId;
  const hasStopped = ({ matches, status }: TabState): boolean => matches?.isFinal || !status.hasWork;
  while (viewId !== undefined && isWanted(tab.state)) {
    const before = tab.state;
    const { rows } = before.matches!;
    const rank = await ask('rankOf', { tabId: tab.id, viewId, position });
    if (!rank || !isWanted(tab.state)) break;
    if (rank.rowsBefore < rows || hasStopped(before)) return rank;
    await tab.until((state) => !isWanted(state) || hasStopped(state) || state.matches?.rows !== rows);
  }
  return undefined;
}

/** Finds which match the chosen line is, and if asked, shows it among the matches. */
export async function locateAmongMatches(tab: Tab, position: number, shows: boolean): Promise<void> {
  const pane = tab.panes.matches;
  const { moves } = pane;
  const rank = await rankOnceReached(tab, position);
  if (!rank) return;
  tab.store.setState({ currentMatch: rank.isMatch ? rank.matchesBefore + 1 : undefined });
  // Whoever has scrolled the matches while waiting stays where they are.
  if (!shows || pane.moves !== moves) return;
  pane.show(Math.min(rank.rowsBefore, pane.feed.rowCount - 1));
  if (rank.isMatch) await showMark(tab, pane, position);
}

/** The row of the upper pane for a line. They differ in the table view, where the rows are records. */
async function rowOfLine(tab: Tab, position: number): Promise<number> {
  const viewId = tab.state.records?.viewId;
  const rank = viewId === undefined ? undefined : await ask('rankOf', { tabId: tab.id, viewId, position });
  return rank ? Math.max(0, rank.rowsBefore - Number(!rank.isMatch)) : position;
}

/** Keeps the user's place when the upper pane switches between lines and records. */
export async function putAtTop(tab: Tab, position: number): Promise<void> {
  await tab.until(({ records, status }) => !records || records.rows > position || !status.hasWork);
  const row = await rowOfLine(tab, position);
  tab.panes.lines.moveTo(() => ({ row, offset: 0 }));
}

/** Comes back to the same line number. */
export async function reload(tab: Tab): Promise<void> {
  const top = tab.panes.lines.frame.rows[0]?.row.position ?? 0;
  const contentId = await ask('reload', { tabId: tab.id });
  if (contentId === undefined) return;
  await tab.until(
    ({ status }) => status.contentId >= contentId && (status.lineCount > top || !status.hasWork),
  );
  if (top > 0 && !tab.state.follows) await putAtTop(tab, top);
}

/** Makes a line the chosen one. `from` is the pane where the user picked it, which therefore stays still. */
export async function choose(tab: Tab, position: number, from?: PaneKind): Promise<void> {
  const point = { position };
  tab.store.setState({
    current: position,
    selection: { pane: from ?? tab.pane.kind, anchor: point, head: point },
  });
  void locateAmongMatches(tab, position, from === undefined);
  if (from === 'lines') return;
  const row = await rowOfLine(tab, position);
  if (tab.state.current !== position) return;
  tab.panes.lines.show(row);
  void showMark(tab, tab.panes.lines, position);
}

/** Waits for the index to reach the line. A number past the end goes to the last line. */
export async function goToLine(tab: Tab, line: number): Promise<void> {
  const { current } = tab.state;
  await tab.until(({ status }) => status.lineCount >= line || status.isIndexed || status.isPaused);
  const { lineCount } = tab.state.status;
  if (lineCount === 0 || tab.state.current !== current) return;
  tab.store.setState({ activePane: 'lines' });
  await choose(tab, Math.min(line, lineCount) - 1);
}

/** The chosen line if it is in view, else the top one. */
export function lineAtHand(tab: Tab): number | undefined {
  const positions = tab.pane.frame.rows.map(({ row }) => row.position);
  return positions.find((position) => position === tab.state.current) ?? positions[0];
}

/** In a set, where each file numbers its own lines. */
export async function goToLineOfFile(tab: Tab, line: number): Promise<void> {
  const from = lineAtHand(tab) ?? 0;
  const file = (await ask('files', { tabId: tab.id }))?.find(
    ({ position = -Infinity, lines }) => from < position + lines,
  );
  if (file) await goToLine(tab, file.position! + Math.min(line, file.lines));
}

/** Chooses the first match at or after a line. */
export async function goToMatchFrom(tab: Tab, from: number): Promise<void> {
  const view = { tabId: tab.id, viewId: tab.state.matches?.viewId };
  const rank = await ask('rankOf', { ...view, position: from });
  const index = rank && Math.min(rank.matchesBefore, (tab.state.matches?.count ?? 0) - 1);
  const position =
    index === undefined || index < 0
      ? undefined
      : await ask('positionOf', { ...view, kind: 'matches', index });
  if (position !== undefined) await choose(tab, position);
}

/** Goes on from the chosen line if it is in view, else from the top of the view, and round at the ends. */
export function stepToMatch(tab: Tab, step: 1 | -1): void {
  tab.inTurn(async () => {
    await tab.until(
      ({ matches, status }) => tab.isAnswered && (!matches || matches.count > 0 || !status.hasWork),
    );
    await tab.panes.lines.settled();
    const { matches, current } = tab.state;
    if (!matches?.count) return;
    const { lines } = tab.panes;
    const shown = lines.frame.rows.map(({ row }) => row.position);
    const isInView = current !== undefined && (!lines.viewport || shown.includes(current));
    const view = { tabId: tab.id, viewId: matches.viewId };
    const rank = await ask('rankOf', { ...view, position: isInView ? current : (shown[0] ?? 0) });
    if (!rank) return;
    const wanted = rank.matchesBefore + (step < 0 ? -1 : Number(isInView && rank.isMatch));
    if (!matches.isFinal && tab.state.status.hasWork && (wanted < 0 || wanted >= matches.count)) return;
    const position = await ask('positionOf', {
      ...view,
      kind: 'matches',
      index: (wanted + matches.count) % matches.count,
    });
    if (position !== undefined) await choose(tab, position);
  });
}
