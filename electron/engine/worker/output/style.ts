import type { QueryKey } from '../block/matcher-cache';
import type { Scheme } from '../fields/scheme';

/** Whose matches are coloured. */
export interface Colouring {
  query: QueryKey;
  /** For its field terms. */
  scheme?: Scheme;
  /** Some lines are printed that are no part of a match. */
  hasContext: boolean;
}

export interface ColumnStyle {
  names: string[];
  format: 'tsv' | 'csv' | 'json';
  caseSensitive: boolean;
  /** The lines that only go on from an entry's first are left out. */
  skipsContinuations: boolean;
}

/** Lines as the reader sees them: UTF-8, LF, no escape sequences. */
export interface TextStyle {
  kind: 'text';
  lineNumbers: boolean;
  /** Stands before each line, where there are several files. */
  path?: string;
  /** Control characters become their placeholders. */
  placeholders: boolean;
  /** Colours the prefixes too. */
  colouring?: Colouring;
  /** Puts `--` between groups of context. */
  marksGaps: boolean;
  /** Each record as an object of its fields, in place of its text. */
  asJson?: boolean;
  /** Only these fields of each record. */
  columns?: ColumnStyle;
}

/** Lines as they are in the file. */
export interface OriginalStyle {
  kind: 'original';
  /** For files that differ in encoding. */
  asUtf8: boolean;
  /** Joins the lines, in place of their own terminators. */
  separator?: string;
  /** A table's records follow its header. */
  keepsHeader?: boolean;
}

export type OutputStyle = TextStyle | OriginalStyle;

export const GAP = '--\n';

/** Those of grep. */
export const COLOURS = { match: '01;31', path: '35', line: '32', sign: '36' };

export const inColour = (colour: string, text: string): string => `\x1b[${colour}m${text}\x1b[m`;

/** As grep writes it: `path:12:` before a match, `path-12-` before context. `line` counts from 0. */
export function prefixOf(
  { path, lineNumbers, colouring }: TextStyle,
  line: number,
  isMatch: boolean,
): string {
  const sign = isMatch ? ':' : '-';
  if (colouring) {
    const part = (colour: string, text: string): string =>
      inColour(colour, text) + inColour(COLOURS.sign, sign);
    return (
      (path === undefined ? '' : part(COLOURS.path, path)) +
      (lineNumbers ? part(COLOURS.line, `${line + 1}`) : '')
    );
  }
  return (path === undefined ? '' : path + sign) + (lineNumbers ? `${line + 1}${sign}` : '');
}
