import { isProse } from './comments';
import { isEmptyRow, isWellQuoted, recordsOf, splitCells, type Grammar } from './delimited';
import type { SampleRow } from './header';
import { shareOf } from './sample';

export const DELIMITERS: string[] = ['\t', ',', ';', '|'];
/** A time that runs on into a message, or whose milliseconds follow a comma, is the start of a log line. */
const LOG_START = /^[^,;|\t]*\d:\d\d:\d\d(?:,\d{3}[ \]]|\S*(?: \S+)*? [[(]?[A-Za-z]{4})/;

const isSplit = ({ cells }: SampleRow): boolean => cells.slice(0, -1).some(Boolean);

/** A file's start, read with one grammar. */
export class Trial {
  readonly rows: SampleRow[];
  readonly columns: number;

  constructor(
    readonly lines: string[],
    readonly from: number,
    readonly grammar: Grammar,
  ) {
    const { delimiter, hasBackslashEscapes } = grammar;
    this.rows = Array.from(recordsOf(lines, from, grammar), ({ line, lines: count, text }) => ({
      line,
      lines: count,
      cells: splitCells(text, delimiter, hasBackslashEscapes)?.map(({ value }) => value) ?? [text],
    }));
    const counts = new Map<number, number>();
    for (const { cells } of this.rows)
      if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
    this.columns = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 1;
  }

  /** The lines that were left out as comments. */
  comments(): number[] {
    const { lines, rows, grammar } = this;
    const found: number[] = [];
    for (let line = this.from, next = 0; line < lines.length; line++) {
      if (rows[next]?.line === line) line += rows[next++]!.lines - 1;
      else if (!isEmptyRow(lines[line]!, grammar.delimiter)) found.push(line);
    }
    return found;
  }

  /** Whether a line has the cells of a row, and not merely as many commas. */
  isLikeRow(line: number): boolean {
    const { delimiter } = this.grammar;
    const text = this.lines[line]!;
    return text.includes(delimiter) && !isProse(text, delimiter);
  }

  /** How well the delimiter explains the lines from the header on. 0 means not at all. */
  fit(header?: number): number {
    if (this.columns === 1) return 0;
    const rows = this.rows.slice(header ?? 0);
    const even = shareOf(rows, ({ cells }) => cells.length === this.columns);
    // Decimal commas are as regular as the semicolons between them, but leave those inside cells.
    const hidesOther =
      this.grammar.delimiter === ',' &&
      shareOf(rows, ({ cells }) => cells.some((cell) => /[;\t]/.test(cell))) > 0.9;
    return (even + shareOf(rows, isSplit)) / 2 + (header === undefined ? 0 : 0.2) - (hidesOther ? 0.15 : 0);
  }

  /** With nothing but its content to say that it is a table. */
  isConvincing(fit: number): boolean {
    const { rows, columns } = this;
    const { delimiter } = this.grammar;
    // Tabs that only indent, as in a stack trace, split nothing.
    if (delimiter === '\t') return fit >= 0.7 && shareOf(rows, isSplit) > 0.5;
    if (rows.length < 2 || fit < 0.9) return false;
    const texts = rows.map(({ line }) => this.lines[line]!);
    const hasSentences =
      shareOf(texts, (text) => text.includes(`${delimiter} `)) > 0.5 &&
      (columns === 2 || fit < 1) &&
      shareOf(rows, ({ cells }) => cells.some((cell) => /^[\d.-]+$/.test(cell))) < 0.5;
    return !hasSentences && shareOf(texts, (text) => LOG_START.test(text.slice(0, 200))) < 0.5;
  }

  /** One line is all that keeps it from being a table, and the others have no words to be split into. */
  get hasOneOddLine(): boolean {
    const even = this.rows.filter(({ cells }) => cells.length === this.columns);
    return (
      this.columns > 1 &&
      even.length >= 3 &&
      even.length === this.rows.length - 1 &&
      even.every((row) => isSplit(row) && !/\s/.test(this.lines[row.line]!))
    );
  }
}

/** Whether more lines make sense if `\"` is a quote than if it ends a cell, as in `"C:\dir\"`. */
function showsBackslashEscapes(lines: string[], delimiter: string): boolean {
  const votes = lines
    .filter((line) => line.includes('\\"'))
    .map(
      (line) => Number(isWellQuoted(line, delimiter, true)) - Number(isWellQuoted(line, delimiter, false)),
    );
  return votes.reduce((sum, vote) => sum + vote, 0) > 0;
}

/** Reads the lines with a delimiter, and with the comments and escapes that they show under it. */
export function tryDelimiter(lines: string[], from: number, delimiter: string, mark: string): Trial {
  const hasBackslashEscapes = showsBackslashEscapes(lines, delimiter) || undefined;
  const tryWith = (rule: Partial<Grammar>): Trial =>
    new Trial(lines, from, { delimiter, columns: 0, hasBackslashEscapes, ...rule });
  if (mark === delimiter || !lines.some((line) => line.startsWith(mark))) return tryWith({});
  const comment = `${mark} `;
  const notes = {
    noteMark: mark,
    hasWordComments: (lines[from]?.startsWith(mark) && !lines[from].includes(delimiter)) || undefined,
  };
  const trial = tryWith({ comment, ...notes });
  const { rows, columns } = trial;
  const first = rows[0]?.line ?? 0;
  const spaced = trial.comments().filter((line) => lines[line]!.startsWith(comment));
  if (rows.length > 0 && shareOf(rows, ({ cells }) => cells.length > 1) < 0.5) {
    // In one column any line could be a row, unless the file starts with comments or the column has numbers.
    const isShown =
      spaced.some((line) => !trial.isLikeRow(line)) &&
      (spaced[0]! < first || shareOf(rows, ({ cells }) => /^[\d.-]+$/.test(cells[0]!)) > 0.5);
    if (!isShown || columns === 1) return tryWith(isShown ? { comment } : {});
  }
  // `# of items,5` is a row, unless other lines show that the file has such comments.
  const likeRows = spaced.filter(
    (line) => trial.isLikeRow(line) && (line >= first || lines[line]!.split(delimiter).length === columns),
  );
  const among = likeRows.filter((line) => line >= first).length;
  const isShown = spaced.length > likeRows.length && (among === 0 || among < rows.length);
  return isShown ? trial : tryWith({ ...notes, columns });
}
