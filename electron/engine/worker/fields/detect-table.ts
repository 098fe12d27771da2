import type { FieldOptions } from '../../../../shared/fields';
import { plural } from '../../../../shared/format';
import { likelyMarkIn, markOf } from './comments';
import { splitCells } from './delimited';
import { apparentHeader, chooseHeader, type HeaderChoice, type SampleRow } from './header';
import { weighHeader } from './header-evidence';
import { markShownBy } from './numbers';
import { shareOf } from './sample';
import { namesFrom, type Doubt, type Table } from './scheme';
import { DELIMITERS, Trial, tryDelimiter } from './trial';

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*$/i;

const SETTLES = '--header or --no-header settles that';

/** The delimiter that a spreadsheet's first line names. */
export const separatorIn = (lines: string[]): string | undefined => SEPARATOR_LINE.exec(lines[0] ?? '')?.[1];

const isMarked = ({ cells }: SampleRow): boolean => markOf(cells[0]!) !== undefined;
const wideShareOf = (rows: SampleRow[]): number => shareOf(rows, ({ cells }) => cells.length > 1);

/** A header may be written as the last comment above the rows: `# x,y`. */
function commentedHeader(trial: Trial, choice: HeaderChoice, isCertain: boolean): SampleRow | undefined {
  const { rows, lines, columns, grammar } = trial;
  const line = trial.comments().findLast((each) => each < (rows[0]?.line ?? 0));
  if (line === undefined || choice.at > 0) return undefined;
  const cells = splitCells(lines[line]!, grammar.delimiter)?.map(({ value }) => value);
  if (cells?.length !== columns) return undefined;
  const all = rows.map((row) => row.cells);
  const own = weighHeader(all[0]!, all.slice(1));
  if (own.isHeader && (!own.isWeak || own.familiar > 0 || !trial.isLikeRow(line))) return undefined;
  return weighHeader(cells, all).isHeader || (isCertain && trial.isLikeRow(line))
    ? { line, lines: 1, cells }
    : undefined;
}

function doubtsAbout(
  trial: Trial,
  choice: HeaderChoice,
  header: SampleRow | undefined,
  isTold: boolean,
): Doubt[] {
  const doubts: Doubt[] = [];
  const row = header ?? trial.rows[choice.at];
  if (choice.isWeak && row && (choice.isHeader || !header)) {
    const text = `line ${row.line + 1} was taken for ${header ? 'a header' : 'a row and not a header'}, which is a guess; ${SETTLES}`;
    doubts.push({ kind: 'header', text });
  }
  const comments = trial.comments();
  const top = header?.line ?? -1;
  const titles = trial.rows.filter(({ line }) => line < top);
  const notes = comments.filter((line) => line < top);
  const count = titles.reduce((sum, { lines }) => sum + lines, notes.length);
  if (titles.length > 0 || (count > 0 && !isTold)) {
    const first = Math.min(titles[0]?.line ?? top, notes[0] ?? top);
    const lines = plural(count, titles.length > 0 ? 'line' : 'comment line');
    const advice = titles.length > 0 ? '--no-header reads them as rows' : SETTLES;
    const text = `passed over ${lines}, from line ${first + 1}, above the header on line ${top + 1}; ${advice}`;
    doubts.push({ kind: 'header', text });
  }
  const unsure = comments.find((line) => line > top && trial.isLikeRow(line));
  if (unsure !== undefined)
    doubts.push({
      kind: 'field',
      text: `lines that start with "${trial.grammar.comment}" were taken for comments, though line ${unsure + 1} has cells as a row does`,
    });
  return doubts;
}

export function decimalIn(rows: string[][]): FieldOptions['decimal'] {
  const marks = new Set(rows.flatMap((cells) => cells.map(markShownBy)).filter(Boolean));
  return marks.size === 1 ? [...marks][0] : undefined;
}

function tableOf(trial: Trial, guess: HeaderChoice, { header: hasHeader, decimal }: FieldOptions): Table {
  const { rows, columns, from } = trial;
  const { delimiter, comment, noteMark = '#', hasWordComments, hasBackslashEscapes } = trial.grammar;
  const choice =
    hasHeader === undefined
      ? guess
      : hasHeader
        ? chooseHeader(rows, columns, true)
        : { at: 0, isHeader: false, isWeak: false };
  const header =
    hasHeader === false
      ? undefined
      : (commentedHeader(trial, choice, hasHeader === true) ??
        (choice.isHeader ? rows[choice.at] : undefined));
  const body = rows.filter(({ line }) => line > (header?.line ?? -1));
  const names = namesFrom(header?.cells ?? Array<string>(columns).fill(''));
  const doubts = doubtsAbout(trial, choice, header, hasHeader !== undefined);
  return {
    kind: 'table',
    delimiter,
    names,
    headerLine: header?.line,
    leadingLines: header ? header.line + header.lines : from,
    decimal: decimal ?? decimalIn(body.map(({ cells }) => cells)),
    comment,
    // Comments may come later than any sample.
    noteMark:
      trial.grammar.noteMark ??
      (names.length > 1 && wideShareOf(rows) >= 0.5 && delimiter !== noteMark ? noteMark : undefined),
    hasWordComments,
    hasBackslashEscapes,
    doubts: doubts.length > 0 ? doubts : undefined,
  };
}

interface Candidate {
  trial: Trial;
  guess: HeaderChoice;
  fit: number;
}

function candidateOf(trial: Trial): Candidate {
  const guess = chooseHeader(trial.rows, trial.columns, false);
  const { at, isHeader, isOneColumn } = guess;
  const rows = trial.rows.slice(isHeader ? at : 0);
  const restsOnOneLine =
    (rows.length > 2 || isOneColumn === true) && rows.filter(({ cells }) => cells.length > 1).length === 1;
  // Prose has a line like a header somewhere, so one that had to be searched for does not excuse the lines above it.
  const isPlain =
    isHeader &&
    (at === 0 || at === apparentHeader(trial.rows, trial.columns) || trial.rows.slice(0, at).every(isMarked));
  const fit = restsOnOneLine || (isOneColumn && isHeader) ? 0 : trial.fit(isPlain ? at : undefined);
  return { trial, guess, fit };
}

/** A script, or a log that is mostly comments, may have even lines between them. A table shows more than that. */
function outweighsComments({ trial, guess }: Candidate): boolean {
  const { lines, from, rows, grammar } = trial;
  const { delimiter } = grammar;
  if (trial.comments().length === 0) return true;
  const isData = ({ line, cells }: SampleRow): boolean =>
    cells.filter(Boolean).length > 1 &&
    (!/\s/.test(lines[line]!) || cells.some((cell) => /^-?\d+(?:[.,]\d+)?$|^\d{4}-\d\d-\d\d/.test(cell)));
  const hasNames = guess.isHeader && !guess.isWeak && rows[guess.at]!.cells.filter(Boolean).length > 1;
  if ((hasNames || shareOf(rows, isData) >= 0.5) && shareOf(rows.slice(guess.at + 1), isMarked) <= 0.5)
    return true;
  const whole = new Trial(lines, from, { delimiter, columns: 0 });
  return whole.isConvincing(whole.fit(apparentHeader(whole.rows, whole.columns)));
}

/**
 * `expected` is the delimiter that the file's name or the user's choice suggests. It makes any file a table, unless
 * it `isLoose`.
 */
export function detectTable(
  lines: string[],
  options: FieldOptions,
  expected?: string,
  isLoose = false,
): Table | undefined {
  const declared = separatorIn(lines);
  const given = options.delimiter ?? (options.format === 'tsv' ? '\t' : declared);
  const mark = likelyMarkIn(lines);
  const tryWith = (delimiter: string): Candidate =>
    candidateOf(tryDelimiter(lines, Number(declared !== undefined), delimiter, mark));
  const isLikely = ({ trial, fit, guess }: Candidate): boolean =>
    expected && (!isLoose || trial.grammar.delimiter === expected)
      ? fit >= 0.5
      : (trial.isConvincing(fit) || (fit > 0 && trial.hasOneOddLine)) &&
        outweighsComments({ trial, fit, guess });
  const scoreOf = ({ trial, fit }: Candidate): number =>
    fit + (trial.grammar.delimiter === expected ? 0.05 : 0) + Math.min(trial.columns, 10) / 1000;
  const best = given
    ? tryWith(given)
    : (DELIMITERS.filter((delimiter) => lines.some((line) => line.includes(delimiter)))
        .map(tryWith)
        .filter(isLikely)
        .sort((a, b) => scoreOf(b) - scoreOf(a))[0] ??
      (expected && !isLoose ? tryWith(expected) : undefined));
  return best && tableOf(best.trial, best.guess, options);
}
