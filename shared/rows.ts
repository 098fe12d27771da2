import type { Field } from './fields';

/** A stretch of a line in UTF-16 units from the start of that line; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Mark extends Span {
  /** Which of the query's positive terms matched. */
  term: number;
}

/** An index into the 256-colour palette, or `#rrggbb`. */
export type AnsiColor = number | string;

export interface AnsiStyle {
  foreground?: AnsiColor;
  background?: AnsiColor;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
  inverse?: boolean;
}

export interface StyledSpan extends Span {
  style: AnsiStyle;
}

/** The part of a line that is sent to the screen. */
export interface LineExcerpt {
  text: string;
  /** Where `text` starts in the line. */
  from: number;
  /** Of the whole line. Until the end of a very long line has been read, this is an upper bound. */
  length: number;
  marks: Mark[];
  styles: StyledSpan[];
}

/** A line: its file, and its place there counted from 0. */
export interface LineRef {
  fileId: number;
  line: number;
}

export interface Row extends LineExcerpt {
  /** The line's number in its own file, from 1. */
  line: number;
  /** The line's place among all lines of the document, from 0. */
  position: number;
  /** Set when the document has several files. */
  file?: string;
  /** Shown only because it is near a match. */
  isContext?: boolean;
  /** For the table view. Absent for a line that is malformed or no record. */
  fields?: Field[];
}

/** Where a line stands in a view. */
export interface Rank {
  rowsBefore: number;
  matchesBefore: number;
  isMatch: boolean;
}
