import { isMarkedValue, markOf } from './comments';
import { standsApart, weighHeader, type Weighed } from './header-evidence';
import { shareOf } from './sample';

// Which of a table's first rows is its header. Without one nothing is a title, so no line is lost to a guess.

export interface SampleRow {
  line: number;
  lines: number;
  cells: string[];
}

export interface HeaderChoice {
  /** The row that was weighed. */
  at: number;
  isHeader: boolean;
  isWeak: boolean;
  /** The rows that have the delimiter are odd ones in a single column. */
  isOneColumn?: boolean;
}

const MAX_TITLE_ROWS = 20;

const cellsOf = (rows: SampleRow[], from: number): string[][] => rows.slice(from).map(({ cells }) => cells);
const filledIn = (row?: SampleRow): number =>
  row?.cells.filter((cell, index) => cell || index === 0).length ?? 0;
const isApart = (rows: SampleRow[], at: number): boolean =>
  standsApart(rows[at]!.cells, cellsOf(rows, at + 1));

/** Rows with few cells above it may be titles. -1 if there is none. */
function firstFullRow(rows: SampleRow[], columns: number): number {
  const at = rows.findIndex((row) => filledIn(row) >= Math.max(Math.min(2, columns), 0.6 * columns));
  const next = rows.findIndex((row, index) => index > at && filledIn(row) >= columns);
  // Several such rows are more likely a table, unless each has a label or an empty line sets them apart.
  const above = rows.slice(at, Math.max(at, next));
  const areTitles =
    above.length === 1 ||
    above.every(({ cells }) => cells[0]!.endsWith(':')) ||
    (above.every(({ cells }) => cells.length < columns) &&
      rows[next]!.line > above.at(-1)!.line + above.at(-1)!.lines);
  const isAboveHeader =
    at >= 0 &&
    filledIn(rows[at]) < columns &&
    areTitles &&
    next <= Math.max(at + 1, MAX_TITLE_ROWS) &&
    filledIn(rows[next]) === columns &&
    isApart(rows, next) &&
    shareOf(rows.slice(next + 1), ({ cells }) => cells.some((cell) => /^\d/.test(cell))) > 0.8;
  return isAboveHeader ? next : at;
}

/** The header at first sight, with nothing weighed. */
export function apparentHeader(rows: SampleRow[], columns: number): number | undefined {
  const at = firstFullRow(rows, columns);
  return at >= 0 && at <= MAX_TITLE_ROWS && isApart(rows, at) ? at : undefined;
}

class Chooser {
  private readonly weighed = new Map<number, Weighed>();

  constructor(
    private readonly rows: SampleRow[],
    private readonly columns: number,
    private readonly isCertain: boolean,
  ) {}

  choose(): HeaderChoice {
    const unmarked = this.belowMarkedRows();
    if (unmarked !== undefined) return this.choiceOf(unmarked);
    const full = firstFullRow(this.rows, this.columns);
    if (full <= 0) return this.choiceOf(0, full === 0);
    if (!this.startsTable(full)) {
      const isOneColumn = filledIn(this.rows[0]) === 1;
      return {
        ...this.choiceOf(0, shareOf(this.rows, ({ cells }) => cells.length > 1) < 0.5 || this.isNamed(0)),
        isOneColumn,
      };
    }
    const narrow = this.narrowHeaderAbove(full);
    if (narrow !== undefined) return this.choiceOf(narrow);
    return full <= MAX_TITLE_ROWS || (this.isSure(full) && this.weigh(full).familiar > 0)
      ? this.choiceOf(full)
      : this.choiceOf(0, false);
  }

  private weigh(at: number): Weighed {
    const { rows, weighed } = this;
    if (!weighed.has(at)) weighed.set(at, weighHeader(rows[at]!.cells, cellsOf(rows, at + 1)));
    return weighed.get(at)!;
  }

  private choiceOf(at: number, mayBeHeader = true): HeaderChoice {
    if (this.isCertain || !mayBeHeader) return { at, isHeader: this.isCertain, isWeak: false };
    const { isHeader, isWeak } = this.weigh(at);
    return { at, isHeader, isWeak };
  }

  private isSure(at: number): boolean {
    return this.weigh(at).isHeader && !this.weigh(at).isWeak;
  }

  /** Most of its cells are familiar names. A title that has one among its words does not count. */
  private isNamed(at: number): boolean {
    const { cells } = this.rows[at]!;
    return this.weigh(at).familiar > cells.length / 2 && (cells.length > 1 || !cells[0]!.includes(' '));
  }

  private followsGap(at: number): boolean {
    const { line, lines } = this.rows[at - 1]!;
    return this.rows[at]!.line > line + lines;
  }

  /** Lines such as `#exported,2026` look like rows, but a plain header below them shows that they are not. */
  private belowMarkedRows(): number | undefined {
    const at = this.rows.findIndex(({ cells }) => !markOf(cells[0]!) || isMarkedValue(cells[0]!));
    if (at <= 0 || filledIn(this.rows[at]) < this.columns || !this.isSure(at)) return undefined;
    const { familiar, contrasts } = this.weigh(at);
    return familiar > 0 || contrasts > 1 ? at : undefined;
  }

  /** Rather than being an odd line among rows that do not have the delimiter. */
  private startsTable(at: number): boolean {
    const { rows } = this;
    const isWide = ({ cells }: SampleRow): boolean => cells.length > 1;
    const wide = rows.slice(at).filter(isWide).length;
    const share = wide / (rows.length - at);
    if (shareOf(rows.slice(0, at), isWide) > 0.5) return true;
    if (this.isSure(at) && wide > 1) return share > 0.5 || this.weigh(at).familiar > 0;
    if (this.followsGap(at)) return share > 0.5;
    if (at === rows.length - 1) return this.weigh(at).familiar > 0 && at <= 2 && !this.isNamed(0);
    return wide > 1 && wide >= at && share > 2 / 3 && !this.isNamed(0);
  }

  /** Rows may be longer than their header, so the first of the usual length need not be it. */
  private narrowHeaderAbove(full: number): number | undefined {
    const { rows, isCertain } = this;
    const at = rows.findIndex((row) => filledIn(row) > 1);
    if (at === full || this.isSure(full)) return undefined;
    const { isHeader, familiar, contrasts } = this.weigh(full);
    const hasRows = rows[at + 1]!.cells.length === rows[at]!.cells.length;
    if (!isHeader && familiar + contrasts === 0)
      return isCertain || (this.isSure(at) && (hasRows || this.isNamed(at))) ? at : undefined;
    if (this.followsGap(full) || familiar > 0) return undefined;
    return this.isNamed(at) || (hasRows && (isCertain || this.isSure(at))) ? at : undefined;
  }
}

/** With `isCertain`, the user has said that there is a header. */
export function chooseHeader(rows: SampleRow[], columns: number, isCertain: boolean): HeaderChoice {
  if (rows.length === 0) return { at: 0, isHeader: false, isWeak: false };
  return new Chooser(rows, columns, isCertain).choose();
}
