import { isSameLine, type Span, type TextPoint } from '../../shared/rows';
import { rowOfEnd, type Frame } from './frame';
import type { PaneKind } from './pane';

/** Kept as lines of files and not in the DOM, so it outlives the rows that show it. */
export interface Selection {
  pane: PaneKind;
  /** Where it was begun, and where it has been taken to. Absent for all lines, however many they come to be. */
  ends?: [start: TextPoint, head: TextPoint];
}

/** Whether it is more than the row that a click chose. */
export const isExtended = ({ ends }: Selection): boolean => !ends || ends[0] !== ends[1];

/** What is selected of the frame's nth row: all of it as a row, some of its text, or nothing. */
export function selectionIn(
  selection: Selection | undefined,
  frame: Frame,
  index: number,
): 'row' | Span | undefined {
  if (!selection?.ends) return selection && 'row';
  const [start, head] = selection.ends;
  // Only the rows say which of two lines comes first.
  const [startRow = NaN, headRow = NaN] = selection.ends.map(({ ref }) => rowOfEnd(frame, ref));
  const isForward = isSameLine(start.ref, head.ref)
    ? (start.column ?? 0) <= (head.column ?? 0)
    : startRow <= headRow;
  const [first, last] = isForward ? [start, head] : [head, start];
  const ref = frame.rows[index]?.row.ref;
  const [isFirst, isLast] = [isSameLine(ref, first.ref), isSameLine(ref, last.ref)];
  const row = frame.first + index;
  const isBetween = row >= Math.min(startRow, headRow) && row < Math.max(startRow, headRow);
  if (!isFirst && !isLast && !isBetween) return undefined;
  if (first.column === undefined || last.column === undefined) return 'row';
  return { start: isFirst ? first.column : 0, end: isLast ? last.column : Infinity };
}
