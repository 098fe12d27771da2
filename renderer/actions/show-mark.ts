import { isSameLine, type LineRef, type Span } from '../../shared/rows';
import { ask } from '../state/bridge';
import { shownOf } from '../state/columns';
import { laidRowOf } from '../state/frame';
import { widthOfText, type LaidRow } from '../state/layout';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import { rankOf } from './lines';

/** Characters left in view before a mark that is scrolled to. */
const LEAD_IN = 24;
/** Those that the time covers once its stamp is out of view. */
const PINNED = 14;

/** That of Find if the line has one, else the filter's. The row in hand may still have the marks of the query before. */
async function firstMarkIn(tab: Tab, { row: { ref }, isLong }: LaidRow): Promise<Span | undefined> {
  const { found, matches } = tab.state;
  for (const { viewId } of [found ?? [], matches ?? []].flat()) {
    const mayHaveOne = isLong || (await rankOf(tab, ref, viewId))?.isMatch;
    const mark = mayHaveOne && (await ask('firstMark', { tabId: tab.id, viewId, ref }));
    if (mark) return mark;
  }
  return undefined;
}

function placeInTable({ state }: Tab, { row }: LaidRow, mark: Span): Span | undefined {
  const field = row.fields?.find(({ start, end }) => mark.start < end && mark.end > start);
  const columns = shownOf(state.columns);
  const at = columns.findIndex(({ name }) => name === field?.name);
  const start = columns.slice(0, at).reduce((sum, { width }) => sum + width, 0);
  const within = (column: number): number =>
    start + Math.min(columns[at]!.width, Math.max(0, column - field!.start) + 1);
  return at < 0 ? undefined : { start: within(mark.start), end: within(mark.end) };
}

/** Scrolls sideways to a line's first mark, unless that shows already. With `side`, to the nearest that is beyond that edge. */
export async function showMark(tab: Tab, pane: Pane, ref: LineRef, side?: string): Promise<void> {
  await pane.settled();
  const laid = laidRowOf(pane.frame, ref);
  if (!laid || !pane.viewport) return;
  const { metrics, width, wraps } = pane.viewport;
  const placeOf = (mark: Span): Span | undefined => {
    const inCharacters = laid.isLong ? mark : laid.row.fields && placeInTable(tab, laid, mark);
    if (inCharacters)
      return { start: inCharacters.start * metrics.charWidth, end: inCharacters.end * metrics.charWidth };
    const xOf = (column: number): number => (wraps ? 0 : widthOfText(laid.text.slice(0, column), metrics));
    return laid.row.fields ? undefined : { start: xOf(mark.start), end: xOf(mark.end) };
  };
  const beyond =
    side === 'right'
      ? laid.row.marks.find((each) => (placeOf(each)?.start ?? 0) + metrics.charWidth > pane.left + width)
      : undefined;
  const mark = beyond ?? (await firstMarkIn(tab, laid));
  const place = mark && placeOf(mark);
  if (!place || !isSameLine(tab.state.current, ref)) return;
  const covered = pane.left > 0 && laid.row.entry ? PINNED * metrics.charWidth : 0;
  const leadIn = Math.min(LEAD_IN * metrics.charWidth, Math.max(PINNED * metrics.charWidth, width / 2));
  const fitsAtStart = laid.isLong ? place.start < 2 * leadIn : place.end <= width;
  if (laid.isLong || place.start < pane.left + covered || place.end > pane.left + width)
    pane.scrollSidewaysTo(fitsAtStart ? 0 : place.start - leadIn, laid.isLong);
}
