import type { Field } from '../../../../shared/fields';
import { MAX_RECORD_CHARACTERS, MAX_RECORD_LINES } from '../../../../shared/limits';
import { isComment, type CommentRule } from './comments';
import type { Table } from './scheme';

// The grammar of a table. A quote opens only at the start of a cell, after any spaces; kernel/assembly/quotes.ts
// and cells.ts follow the same rules on bytes.

export type Cell = Omit<Field, 'name'>;

/** All that decides which lines of a table make a record. */
export type Grammar = CommentRule & Pick<Table, 'hasBackslashEscapes'>;

export function grammarOf(table: Table): Grammar {
  const { delimiter, names, comment, noteMark, hasWordComments, hasBackslashEscapes } = table;
  return { delimiter, columns: names.length, comment, noteMark, hasWordComments, hasBackslashEscapes };
}

const isPadding = (character: string | undefined): boolean =>
  character === ' ' || character === '\t' || character === '\xa0';

function afterSpaces(text: string, from: number, delimiter: string): number {
  let at = from;
  while (text[at] === ' ' && delimiter !== ' ') at++;
  return at;
}

function isEscaped(text: string, quote: number): boolean {
  let at = quote;
  while (text[at - 1] === '\\') at--;
  return (quote - at) % 2 === 1;
}

/** Of a quoted stretch that goes on at `from`. -1 if it does not close. */
function closingQuote(text: string, from: number, hasEscapes = false): number {
  for (let at = text.indexOf('"', from); at >= 0; at = text.indexOf('"', at + 1)) {
    if (hasEscapes && isEscaped(text, at)) continue;
    if (text[at + 1] !== '"') return at;
    at++;
  }
  return -1;
}

function endOfCell(text: string, from: number, delimiter: string): number {
  const at = text.indexOf(delimiter, from);
  return at < 0 ? text.length : at;
}

function trimmed(text: string, from: number, to: number): Cell {
  let [start, end] = [from, to];
  while (start < end && isPadding(text[start])) start++;
  while (start < end && isPadding(text[end - 1])) end--;
  return { value: text.slice(start, end), start, end };
}

/** Whether only padding stands between a closing quote and the end of its cell. */
function endsCell(text: string, close: number, delimiter: string): boolean {
  let at = close + 1;
  while (text[at] !== delimiter && isPadding(text[at])) at++;
  return close >= 0 && (at === text.length || text[at] === delimiter);
}

const unquote = (text: string, hasEscapes: boolean): string =>
  hasEscapes ? text.replace(/\\(["\\])|"(")/g, '$1$2') : text.replaceAll('""', '"');

/** Nothing for a record with an unclosed quote. Between tabs, where logs have stray quotes, that is text. */
export function splitCells(text: string, delimiter: string, hasBackslashEscapes = false): Cell[] | undefined {
  const cells: Cell[] = [];
  for (let from = 0; from <= text.length;) {
    const start = afterSpaces(text, from, delimiter);
    let hasEscapes = hasBackslashEscapes;
    let close = text[start] === '"' ? closingQuote(text, start + 1, hasEscapes) : undefined;
    if (close !== undefined && delimiter !== '\t' && !endsCell(text, close, delimiter)) {
      // The first rows need not show what a backslash means, so a cell that only closes the other way is read so.
      const other = closingQuote(text, start + 1, !hasEscapes);
      if (endsCell(text, other, delimiter)) [close, hasEscapes] = [other, !hasEscapes];
      else if (close < 0) return undefined;
    }
    const end = endOfCell(text, Math.max(start, close ?? 0), delimiter);
    const cell = trimmed(text, start, end);
    cells.push(
      close === cell.end - 1
        ? { value: unquote(text.slice(start + 1, close), hasEscapes), start: start + 1, end: close }
        : cell,
    );
    from = end + 1;
  }
  return cells;
}

/** Whether each quote that opens a cell also ends it, and no other cell has one. */
export function isWellQuoted(text: string, delimiter: string, hasEscapes: boolean): boolean {
  for (let from = 0; from <= text.length;) {
    const start = afterSpaces(text, from, delimiter);
    const isQuoted = text[start] === '"';
    const close = isQuoted ? closingQuote(text, start + 1, hasEscapes) : start;
    from = endOfCell(text, close, delimiter) + 1;
    if (isQuoted ? !endsCell(text, close, delimiter) : text.slice(start, from).includes('"')) return false;
  }
  return true;
}

function endsInQuotes(text: string, first: number, { delimiter, hasBackslashEscapes }: Grammar): boolean {
  for (let from = first; from <= text.length;) {
    const start = afterSpaces(text, from, delimiter);
    const close = text[start] === '"' ? closingQuote(text, start + 1, hasBackslashEscapes) : start;
    if (close < 0) return true;
    from = endOfCell(text, close, delimiter) + 1;
  }
  return false;
}

export function isEmptyRow(text: string, delimiter: string): boolean {
  return splitCells(text, delimiter)?.every(({ value }) => value === '') ?? false;
}

/** A line after a record's first, with the line end that stands before it. */
export interface NextLine {
  joint: string;
  text: string;
}

export interface Joined {
  text: string;
  lines: number;
  /** The lines ran out with the quote still open, so more of them could change the record. */
  ranOut?: boolean;
}

/**
 * The record that starts with a line. A quote that does not close properly within the limits takes no other
 * line with it, so one stray quote cannot swallow the file.
 */
export function joinRecord(first: string, following: Iterable<NextLine>, grammar: Grammar): Joined {
  const { delimiter, columns, hasBackslashEscapes } = grammar;
  const alone = { text: first, lines: 1 };
  if (isComment(first, grammar) || !endsInQuotes(first, 0, grammar)) return alone;
  const isFullRow = (line: string): boolean =>
    delimiter === '\t' && columns > 1 && line.split('\t').length >= columns;
  let { text, lines } = alone;
  for (const next of following) {
    text += next.joint + next.text;
    if (++lines > MAX_RECORD_LINES || text.length - first.length > MAX_RECORD_CHARACTERS) return alone;
    if (lines === 2 && isFullRow(first) && isFullRow(next.text)) return alone;
    const close = closingQuote(next.text, 0, hasBackslashEscapes);
    if (close < 0) continue;
    if (!endsCell(next.text, close, delimiter)) return alone;
    const end = endOfCell(next.text, close, delimiter);
    if (!endsInQuotes(next.text, end + 1, grammar)) return { text, lines };
  }
  return { ...alone, ranOut: true };
}

/** The records of lines that are all in memory, each with the place of its first line. Empty rows and comments are left out. */
export function* recordsOf(
  lines: string[],
  from: number,
  grammar: Grammar,
): Generator<Joined & { line: number }> {
  function* following(line: number): Generator<NextLine> {
    for (let next = line + 1; next < lines.length; next++) yield { joint: '\n', text: lines[next]! };
  }
  for (let line = from; line < lines.length;) {
    const record = joinRecord(lines[line]!, following(line), grammar);
    if (!isComment(record.text, grammar) && !isEmptyRow(record.text, grammar.delimiter))
      yield { ...record, line };
    line += record.lines;
  }
}
