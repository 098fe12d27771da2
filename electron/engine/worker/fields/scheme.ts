import type { FieldOptions } from '../../../../shared/fields';
import type { DateOrder } from '../../../../shared/time/options';

export interface FieldOrder {
  field: string;
  order: DateOrder;
  isGuess: boolean;
}

/** A guess that the reader should know of, as the words that follow the file's name. */
export interface Doubt {
  kind: 'header' | 'field';
  text: string;
}

interface Common {
  /** Of dates such as 03/04/2026. The first holds for the fields that are not listed. */
  dateOrders?: FieldOrder[];
  /** Absent when the file does not show which mark it uses. */
  decimal?: FieldOptions['decimal'];
  /** A known format that is plain text too: a number names one of its words, and plain `--json` prints those. */
  hasWords?: boolean;
  /** A line that starts with this, outside quotes, is no record, and is not malformed either. */
  comment?: string;
  /** The line that declares the fields, unless the first lines already show that they change. */
  declaration?: string;
  /** The name of a known format. */
  label?: string;
  doubts?: Doubt[];
}

export interface Table extends Common {
  kind: 'table';
  delimiter: string;
  /** A name for each column: the header's, or its position. */
  names: string[];
  /** Counted from 0. Absent when there is no header. */
  headerLine?: number;
  /** The lines of the header and of all above it. */
  leadingLines: number;
  /** A line that starts with this is no record either, unless it could be a row: see comments.ts. */
  noteMark?: string;
  /** With `noteMark`: a lone `#word` is a comment, and not a short row. */
  hasWordComments?: boolean;
  /** Within quotes, a backslash escapes a quote or a backslash. */
  hasBackslashEscapes?: boolean;
}

/** The values that follow what a pattern matches. */
export interface Tail {
  /** Their names, in order. */
  columns: string[];
  /** If set, it parts them, and a line with another number of them is malformed. Else `key=value` may be among them. */
  delimiter?: string;
}

export interface Pattern extends Common {
  kind: 'pattern';
  source: string;
  /** Of the groups, and of what the tail has. A group `a$` stands in for `a`. */
  names: string[];
  tail?: Tail;
}

/** What may stand around a line's object: any text before it, or the brackets and commas of one array. */
export type JsonWrap = 'prefix' | 'array';

/** How one file's lines are split into fields. */
export type Scheme =
  | Table
  | Pattern
  /** Here `names` are only those that the start of the file has. */
  | (Common & { kind: 'jsonl' | 'logfmt' | 'text'; names: string[]; wrap?: JsonWrap });

/** Where a name stands among others: as it is, then in any case, then as a position from 1. -1 if nowhere. */
export function indexOfName(names: string[], name: string, caseSensitive: boolean): number {
  let index = names.indexOf(name);
  if (index < 0 && !caseSensitive)
    index = names.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  return index < 0 && /^[1-9]\d{0,8}$/.test(name) ? Number(name) - 1 : index;
}

const TABLE_NAMES: Record<string, string> = { ',': 'CSV', '\t': 'TSV' };
const OTHER_NAMES = {
  pattern: 'Split by a regex',
  jsonl: 'JSON Lines',
  logfmt: 'logfmt',
  text: 'Split at white space',
};

export function describeScheme(scheme: Scheme): string {
  if (scheme.label) return scheme.label;
  if (scheme.kind !== 'table') return OTHER_NAMES[scheme.kind];
  const name = TABLE_NAMES[scheme.delimiter] ?? `Split at "${scheme.delimiter}"`;
  return `${name}, ${scheme.headerLine === undefined ? 'no header' : 'with a header'}`;
}

/** A column with no name, or with that of an earlier one, is named by its position. */
export function namesFrom(cells: string[]): string[] {
  return cells.map((name, index) => (name && cells.indexOf(name) === index ? name : String(index + 1)));
}
