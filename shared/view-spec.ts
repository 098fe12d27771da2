import type { FieldOptions } from './fields';
import type { Level } from './time/levels';
import type { TimeOptions } from './time/options';

export const QUERY_MODES = ['keywords', 'text', 'regex'] as const;
export type QueryMode = (typeof QUERY_MODES)[number];

/** Line numbers within a file, inclusive. A negative number counts from the end: -1 is the last line. */
export interface LineRange {
  from?: number;
  to?: number;
}

export interface SortSpec {
  by: string;
  descending?: boolean;
}

/** Which lines a view keeps. */
export interface FilterSpec {
  query: string;
  /** More queries in the same mode, of which a line must match one as well. */
  alternatives?: string[];
  mode: QueryMode;
  caseSensitive: boolean;
  wholeWord: boolean;
  invert: boolean;
  anyOf: string[];
  noneOf: string[];
  /** Context lines on each side of a match. */
  before: number;
  after: number;
  range?: LineRange;
  /** Keeps the first line of each distinct text, or of each value of a field. */
  unique?: { by?: string };
  fields?: FieldOptions;
  /** Fields are in use even if no term names one, as in the table view. A table is then read by records. */
  asRecords?: boolean;
  /** Typed times. They keep whole entries, as the level does. */
  since?: string;
  until?: string;
  /** This one or worse. */
  level?: Level;
  /** The query is tried on whole entries, and matches and context count those. */
  entries?: boolean;
  /** The files' entries are interleaved by time. */
  merge?: boolean;
  /** The matches are in the order of a field's values, and have no context. */
  sort?: SortSpec;
}

/** What Find looks for, in the filter's mode. */
export interface FindSpec extends Pick<FilterSpec, 'query' | 'caseSensitive' | 'wholeWord'> {
  /** In all the lines, and not only among the filter's rows. */
  isEverywhere: boolean;
}

/** How bytes become lines of text. What is left out is detected. */
export interface ReadOptions {
  encoding?: string;
  separator?: string;
  rawEscapes?: boolean;
  time?: TimeOptions;
}

/** One view, as the window and the terminal both describe it. */
export interface ViewSpec {
  paths: string[];
  read: ReadOptions;
  filter: FilterSpec;
  line?: number;
  follows?: boolean;
  /** Which files of a folder. */
  globs?: string[];
  /** Archives inside a folder or an archive are folders too. */
  searchesArchives?: boolean;
  /** The most that one packed file may come to, in place of the usual limit. */
  maxUnpacked?: number;
  /** Paths of a set that are left out. */
  excluded?: string[];
  /** Where pipes and archives are copied to. */
  spoolFolder?: string;
  /** Neither reads nor writes a remembered index. */
  noCache?: boolean;
}

export const NO_FILTER: FilterSpec = {
  query: '',
  mode: 'keywords',
  caseSensitive: false,
  wholeWord: false,
  invert: false,
  anyOf: [],
  noneOf: [],
  before: 0,
  after: 0,
};

/** Every line, or every record where the filter shows a table. */
export function allLinesUnder({ fields, asRecords, merge }: FilterSpec): FilterSpec {
  return { ...NO_FILTER, fields, asRecords, merge };
}

/** The lines that Find would find, were there no filter. */
export function filterToFind({ query, caseSensitive, wholeWord }: FindSpec, filter: FilterSpec): FilterSpec {
  return { ...allLinesUnder(filter), mode: filter.mode, query, caseSensitive, wholeWord };
}
