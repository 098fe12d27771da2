import type { Field } from './fields';

/** A stretch of a line in UTF-16 units from the start of that line; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface Mark extends Span {
  /** Which of the query's positive terms matched, or `FOUND_TERM`. */
  term: number;
}

/** Stands for all the terms of Find. */
export const FOUND_TERM = -1;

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

/** A field as the page gets it. */
export interface ShownField extends Field {
  /** Only the start of the value is here. */
  isCut?: boolean;
  /** The value without its colour codes and its final line break, if it has any. */
  shown?: string;
  /** In what is shown. */
  marks?: Mark[];
}

/** The only way to name a line. It stays the same whatever happens to other files. */
export interface LineRef {
  /** `FileEntry.id`. A file that is truncated or replaced gets a new one; a renamed one does not. */
  fileId: number;
  /** In its file, from 0. */
  line: number;
}

export function isSameLine(a: LineRef | undefined, b: LineRef | undefined): boolean {
  return a !== undefined && a.fileId === b?.fileId && a.line === b.line;
}

/** A line, and the row that it was at one moment. Rows move when the rows before them change. */
export interface RowRef {
  ref: LineRef;
  row: number;
}

/** Without a column, the whole line. */
export interface TextPoint {
  ref: LineRef;
  column?: number;
}

export interface Row extends LineExcerpt {
  ref: LineRef;
  /** Set when the document has several files. */
  path?: string;
  /** In a merged view: `FileEntry.place`. */
  filePlace?: number;
  /** Shown only because it is near a match. */
  isContext?: boolean;
  /** For the table view. Absent for a line that is malformed or no record. */
  fields?: ShownField[];
  /** In a log. */
  entry?: RowEntry;
}

/** The entry that a row is part of. */
export interface RowEntry {
  /** Its place in `LEVELS`. */
  level: number;
  /** These are unknown until the count has got this far. */
  time?: number;
  firstLine?: number;
  lines?: number;
  /** Where they stand in this row, if it is the entry's first. */
  stamp?: Span;
  levelWord?: Span;
}

/** A line's whole entry, for the detail pane. */
export interface Detail {
  /** Cut one unit past the limit, which shows that it goes on. */
  text: string;
  firstLine: number;
  lines: number;
  marks: Mark[];
  /** The part of the text that has fields. */
  record?: Span & { fields: ShownField[] };
}

/** All of it is of one moment. */
export interface RowsAnswer {
  /** The number of the first of `rows`. */
  first: number;
  rows: Row[];
  rowCount: number;
  /** For each line to locate, how many rows come before it. Nothing if its file is gone or left out. */
  located: (number | undefined)[];
}

/** Where a line stands in a view. */
export interface Rank {
  rowsBefore: number;
  matchesBefore: number;
  isMatch: boolean;
}
