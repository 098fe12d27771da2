import type { Field } from '../../../../shared/fields';
import { MAX_RECORD_CHARACTERS, MAX_RECORD_LINES } from '../../../../shared/limits';

// The grammar of a table. A quote opens only at the start of a cell, after any spaces; kernel/assembly/quotes.ts
// and locate.ts follow the same rules on bytes.

export type Cell = Omit<Field, 'name'>;

const isPadding = (character: string | undefined): boolean =>
  character === ' ' || character === '\t' || character === '\xa0';

function afterSpaces(text: string, from: number, delimiter: string): number {
  let at = from;
  while (text[at] === ' ' && delimiter !== ' ') at++;
  return at;
}

/** Of a quoted stretch that goes on at `from`. -1 if it does not close. */
function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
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

/** Nothing for a record with an unclosed quote. Between tabs, where logs have stray quotes, that is text. */
export function splitCells(text: string, delimiter: string): Cell[] | undefined {
  const cells: Cell[] = [];
  for (let from = 0; from <= text.length;) {
    const start = afterSpaces(text, from, delimiter);
    const close = text[start] === '"' ? closingQuote(text, start + 1) : undefined;
    if (close === -1 && delimiter !== '\t') return undefined;
    const end = endOfCell(text, Math.max(start, close ?? 0), delimiter);
    const cell = trimmed(text, start, end);
    const isQuoted = close === cell.end - 1;
    cells.push(
      isQuoted
        ? { value: text.slice(start + 1, close).replaceAll('""', '"'), start: start + 1, end: close }
        : cell,
    );
    from = end + 1;
  }
  return cells;
}

function endsInQuotes(text: string, first: number, delimiter: string): boolean {
  for (let from = first; from <= text.length;) {
    const start = afterSpaces(text, from, delimiter);
    const close = text[start] === '"' ? closingQuote(text, start + 1) : start;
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
export function joinRecord(
  first: string,
  following: Iterable<NextLine>,
  delimiter: string,
  columns: number,
): Joined {
  const alone = { text: first, lines: 1 };
  if (!endsInQuotes(first, 0, delimiter)) return alone;
  const isFullRow = (line: string): boolean =>
    delimiter === '\t' && columns > 1 && line.split('\t').length >= columns;
  let { text, lines } = alone;
  for (const next of following) {
    text += next.joint + next.text;
    if (++lines > MAX_RECORD_LINES || text.length - first.length > MAX_RECORD_CHARACTERS) return alone;
    if (lines === 2 && isFullRow(first) && isFullRow(next.text)) return alone;
    const close = closingQuote(next.text, 0);
    if (close < 0) continue;
    const end = endOfCell(next.text, close, delimiter);
    if (trimmed(next.text, close, end).end !== close + 1) return alone;
    if (!endsInQuotes(next.text, end + 1, delimiter)) return { text, lines };
  }
  return { ...alone, ranOut: true };
}

/** The records of lines that are all in memory, each with the place of its first line. Empty rows are left out. */
export function* recordsOf(
  lines: string[],
  from: number,
  delimiter: string,
  columns = 0,
): Generator<Joined & { line: number }> {
  function* following(line: number): Generator<NextLine> {
    for (let next = line + 1; next < lines.length; next++) yield { joint: '\n', text: lines[next]! };
  }
  for (let line = from; line < lines.length;) {
    const record = joinRecord(lines[line]!, following(line), delimiter, columns);
    if (!isEmptyRow(record.text, delimiter)) yield { ...record, line };
    line += record.lines;
  }
}
