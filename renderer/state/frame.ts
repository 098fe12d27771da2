import { isSameLine, type LineRef, type Row, type RowRef } from '../../shared/rows';
import type { SortSpec } from '../../shared/view-spec';
import type { LaidRow } from './layout';

/** So many of a view's first rows are in this order. */
export interface SortedRows {
  sort: SortSpec;
  rows: number;
}

/** One complete picture. It stays on screen until the next is complete, so no blank area ever shows. */
export interface Frame {
  first: number;
  offset: number;
  left: number;
  rows: LaidRow[];
  /** The row before the first, which tells whether that follows a gap. */
  previous?: Row;
  /** The rows of the selection's ends, which may be far off screen. */
  located: RowRef[];
  sorted?: SortedRows;
}

/** The order that all the rows on screen are in. */
export function sortShownBy({ sorted, first, rows }: Frame): SortSpec | undefined {
  return sorted && first + rows.length <= sorted.rows ? sorted.sort : undefined;
}

export function laidRowOf({ rows }: Frame, ref: LineRef | undefined): LaidRow | undefined {
  return rows.find(({ row }) => isSameLine(row.ref, ref));
}

/** The current row: the chosen one if it is in view, else the first that shows whole. */
export function rowAtHand(frame: Frame, chosen: LineRef | undefined): LaidRow | undefined {
  return laidRowOf(frame, chosen) ?? frame.rows[Math.sign(frame.offset)] ?? frame.rows[0];
}

/** The row that shows a line, if one does. */
export function visibleRowOf({ first, rows }: Frame, ref: LineRef | undefined): number | undefined {
  const index = rows.findIndex(({ row }) => isSameLine(row.ref, ref));
  return index < 0 ? undefined : first + index;
}

/** The row of one end of the selection, on screen or off. */
export function rowOfEnd(frame: Frame, ref: LineRef): number | undefined {
  return visibleRowOf(frame, ref) ?? frame.located.find((end) => isSameLine(end.ref, ref))?.row;
}

/** Whether a row starts a group of context. Where files are merged, other files' rows within a group are no gap. */
export function followsGap({ rows, previous }: Frame, index: number, isMerged: boolean): boolean {
  const { ref } = rows[index]!.row;
  const above = [previous ?? [], rows.slice(0, index).map(({ row }) => row)].flat();
  const last = isMerged ? above.findLast((row) => row.ref.fileId === ref.fileId) : above.at(-1);
  if (!last) return above.length > 0 && !previous && ref.line > 0;
  return !isSameLine(last.ref, { ...ref, line: ref.line - 1 });
}
