import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { isSameLine, type LineRef, type Row } from '../../../shared/rows';
import type { Work } from '../threads/executor';
import { rankInFile } from './order/order';
import { orderOf } from './order/order-of';
import { firstMarkIn, readRows, readRun } from './rows';
import type { View } from './view';

// Rows that are quoted elsewhere, each with its time.

const WINDOW = { column: 0, withEntries: true };
/** Rows slide while an earlier file of a set grows. */
const ATTEMPTS = 5;
const LEAD_IN = 500;

/** `lines` is a view of all lines. A line that starts one of `records` stands for all of it. */
export async function rowsAtLines(
  { lines, records }: { lines: View; records?: View },
  refs: LineRef[],
  work: Work,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (const ref of refs) {
    const file = lines.document.fileOf(ref);
    if (!file || ref.line >= file.lineCount) continue;
    const rank = records && (await rankInFile(records, file, ref.line, work));
    const [view, first] = rank?.isMatch ? [records!, rank.rowsBefore] : [lines, ref.line];
    rows.push(...(await readRun(view, { file, first, count: 1 }, WINDOW, work)));
  }
  return rows;
}

/** Of a line that is too long to quote, the stretch with its first match. */
export async function aroundItsMark(row: Row, lines: View, matches: View, work: Work): Promise<Row> {
  const file = lines.document.fileOf(row.ref);
  const mark = row.length > row.text.length && file && (await firstMarkIn(matches, row.ref, work));
  if (!mark || mark.end <= row.text.length) return row;
  const column = Math.max(0, mark.start - LEAD_IN);
  const [moved] = await readRun(lines, { file, first: row.ref.line, count: 1 }, { column }, work);
  return moved?.from ? { ...row, text: moved.text, from: moved.from } : row;
}

export async function rowsBetween(
  view: View,
  ends: [LineRef, LineRef] | undefined,
  limit: number,
  work: Work,
): Promise<Row[]> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const places = ends
      ? (await orderOf(view).ranksOf(ends, work)).map((rank) => rank?.rowsBefore ?? NaN)
      : [0, view.totals().rows - 1];
    const [first, last] = ends ? [Math.min(...places), Math.max(...places)] : (places as [number, number]);
    if (Number.isNaN(first)) break;
    if (last - first >= limit)
      throw new UserError(
        `At most ${formatCount(limit)} lines can be shared. Select fewer, or save them instead.`,
      );
    const rows = await readRows(view, { ...WINDOW, first, count: last - first + 1 }, work);
    const isEnd = (ref: LineRef): boolean => [rows[0], rows.at(-1)].some((row) => isSameLine(row?.ref, ref));
    if (!ends || ends.every(isEnd)) return rows;
  }
  throw new UserError('The selected lines are no longer there');
}
