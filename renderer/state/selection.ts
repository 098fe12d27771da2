import type { Span } from '../../shared/rows';
import type { PaneKind } from './pane';

/** Stands for the last line, however many there come to be. */
export const LAST_POSITION = Number.MAX_SAFE_INTEGER - 1;

/** A place in the document. Without a column, a whole line. */
export interface Point {
  position: number;
  column?: number;
}

/** Kept as places in the document and not in the DOM, so it outlives the rows that show it. */
export interface Selection {
  pane: PaneKind;
  anchor: Point;
  head: Point;
}

export function inOrder({ anchor, head }: Selection): [first: Point, last: Point] {
  const isForward =
    anchor.position < head.position ||
    (anchor.position === head.position && (anchor.column ?? 0) <= (head.column ?? 0));
  return isForward ? [anchor, head] : [head, anchor];
}

/** What is selected of one line: all of it as a row, some of its text, or nothing. */
export function selectionIn(selection: Selection | undefined, position: number): 'row' | Span | undefined {
  if (!selection) return undefined;
  const [first, last] = inOrder(selection);
  if (position < first.position || position > last.position) return undefined;
  if (first.column === undefined || last.column === undefined) return 'row';
  return {
    start: position === first.position ? first.column : 0,
    end: position === last.position ? last.column : Infinity,
  };
}
