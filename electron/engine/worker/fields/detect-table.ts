import type { FieldOptions } from '../../../../shared/fields';
import { recordsOf, splitCells } from './delimited';
import { markShownBy } from './numbers';
import type { Table } from './scheme';

interface SampleRow {
  line: number;
  lines: number;
  cells: string[];
}

const DELIMITERS = ['\t', ',', ';', '|'];
const MAX_TITLE_ROWS = 20;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*$/i;
/** A time that runs on into a message, or whose milliseconds follow a comma, is the start of a log line. */
const LOG_START = /^[^,;|\t]*\d:\d\d:\d\d(?:,\d{3}[ \]]|\S*(?: \S+)*? [[(]?[A-Za-z]{4})/;

function shareOf<T>(items: T[], test: (item: T) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

/** A file's start, read with one delimiter. */
class Trial {
  readonly rows: SampleRow[];
  readonly columns: number;

  constructor(
    private readonly lines: string[],
    private readonly from: number,
    readonly delimiter: string,
  ) {
    this.rows = Array.from(recordsOf(lines, from, { delimiter, columns: 0 }), ({ line, lines: count, text }) => ({
      line,
      lines: count,
      cells: splitCells(text, delimiter)?.map(({ value }) => value) ?? [text],
    }));
    const counts = new Map<number, number>();
    for (const { cells } of this.rows)
      if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
    this.columns = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 1;
  }

  /** How well the delimiter explains the lines. 0 means not at all. */
  get fit(): number {
    if (this.columns === 1) return 0;
    const header = this.findHeader();
    const rows = this.rows.slice(header ?? 0);
    const even = shareOf(rows, ({ cells }) => cells.length === this.columns);
    const split = shareOf(rows, ({ cells }) => cells.slice(0, -1).some(Boolean));
    // Decimal commas are as regular as the semicolons between them, but leave those inside cells.
    const hidesOther =
      this.delimiter === ',' && shareOf(rows, ({ cells }) => cells.some((cell) => /[;\t]/.test(cell))) > 0.9;
    return (even + split) / 2 + (header === undefined ? 0 : 0.2) - (hidesOther ? 0.15 : 0);
  }

  /** With nothing but its content to say that it is a table. */
  get isConvincing(): boolean {
    const { rows, delimiter, columns } = this;
    // Tabs that only indent, as in a stack trace, split nothing.
    if (delimiter === '\t')
      return this.fit >= 0.7 && shareOf(rows, ({ cells }) => cells.slice(0, -1).some(Boolean)) > 0.5;
    const texts = rows.map(({ line }) => this.lines[line]!);
    const isProse =
      shareOf(texts, (text) => text.includes(`${delimiter} `)) > 0.5 &&
      (columns === 2 || this.fit < 1) &&
      shareOf(rows, ({ cells }) => cells.some((cell) => /^[\d.-]+$/.test(cell))) < 0.5;
    return (
      rows.length >= 2 &&
      this.fit >= 0.9 &&
      !isProse &&
      shareOf(texts, (text) => LOG_START.test(text.slice(0, 200))) < 0.5
    );
  }

  toTable({ header: hasHeader, decimal }: FieldOptions): Table {
    const at = hasHeader === false ? undefined : this.findHeader(hasHeader);
    const header = at === undefined ? undefined : this.rows[at];
    const cells = header?.cells ?? Array<string>(this.columns).fill('');
    const marks = new Set(
      this.rows
        .slice((at ?? -1) + 1)
        .flatMap((row) => row.cells.map(markShownBy))
        .filter(Boolean),
    );
    return {
      kind: 'table',
      delimiter: this.delimiter,
      names: cells.map((name, index) => (name && cells.indexOf(name) === index ? name : String(index + 1))),
      headerLine: header?.line,
      leadingLines: header ? header.line + header.lines : this.from,
      decimal: decimal ?? (marks.size === 1 ? [...marks][0] : undefined),
    };
  }

  /** Rows with few cells above it are titles. Without a header nothing is a title, so no line is lost to a guess. */
  private findHeader(isCertain = false): number | undefined {
    const { rows, columns } = this;
    const filled = (at: number): number =>
      rows[at]?.cells.filter((cell, index) => cell || index === 0).length ?? 0;
    let at = rows.findIndex((_, index) => filled(index) >= Math.max(Math.min(2, columns), 0.6 * columns));
    if (at < 0 || at > MAX_TITLE_ROWS) return isCertain && rows.length > 0 ? 0 : undefined;
    if (
      filled(at) < columns &&
      filled(at + 1) === columns &&
      this.namesColumns(at + 1) &&
      this.hasTypedColumn(at + 2)
    )
      at++;
    return isCertain || this.namesColumns(at) ? at : undefined;
  }

  private hasTypedColumn(from: number): boolean {
    return shareOf(this.rows.slice(from), ({ cells }) => cells.some((cell) => /^\d/.test(cell))) > 0.8;
  }

  /** No cell of the row looks like those below it. */
  private namesColumns(at: number): boolean {
    const { cells } = this.rows[at]!;
    const below = this.rows.slice(at + 1).filter((row) => row.cells.join() !== cells.join());
    const shape = (cell = ''): string => cell.replace(/\d+/g, '9');
    const isYear = (index: number): boolean =>
      /^(19|20)\d\d$/.test(cells[index]!) &&
      [-1, 1].some((step) => Number(cells[index + step]) === Number(cells[index]) + step);
    // With nothing to compare it with, a time of day shows a line of a log.
    if (below.length === 0 && cells.some((cell) => /\d:\d\d:\d\d/.test(cell))) return false;
    return cells.every((cell, index) => {
      if (cell === '' || isYear(index)) return true;
      const isAlike = (row: SampleRow): boolean =>
        row.cells[index] === cell || (/\d/.test(cell) && shape(row.cells[index]) === shape(cell));
      return (
        !/^[-+$€£]?\d[^a-z]*$|^\d{4}-\d\d|@.+\.|:\/\//i.test(cell) &&
        cell.length <= 120 &&
        !below.some(isAlike)
      );
    });
  }
}

/** `expected` is the delimiter that the file's name or the user's choice suggests. It makes any file a table. */
export function detectTable(lines: string[], options: FieldOptions, expected?: string): Table | undefined {
  const declared = SEPARATOR_LINE.exec(lines[0] ?? '')?.[1];
  const given = options.delimiter ?? (options.format === 'tsv' ? '\t' : declared);
  const from = Number(declared !== undefined);
  if (given) return new Trial(lines, from, given).toTable(options);
  const trials = DELIMITERS.map((delimiter) => new Trial(lines, from, delimiter))
    .filter((trial) => (expected ? trial.fit >= 0.5 : trial.isConvincing))
    .map((trial) => ({
      trial,
      score: trial.fit + (trial.delimiter === expected ? 0.05 : 0) + Math.min(trial.columns, 10) / 1000,
    }));
  const best = trials.sort((a, b) => b.score - a.score)[0]?.trial;
  return (best ?? (expected ? new Trial(lines, from, expected) : undefined))?.toTable(options);
}
