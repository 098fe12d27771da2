import type { Field } from '../../../../shared/fields';
import { MAX_COLUMNS, ROW_TEXT_LIMIT } from '../../../../shared/limits';
import type { LineExcerpt, Mark, RowEntry, Span } from '../../../../shared/rows';
import { finishesWithin } from '../../base/in-time';
import type { Findings } from '../../base/snapshot';
import { withAccess, type Access } from '../block/access';
import type { Block } from '../block/block';
import { matchingLinesOf, rowsOfBlock, type BlockRows } from '../block/block-rows';
import { readStretch, type Stretch } from '../block/excerpt';
import { matcherFor, type QueryKey } from '../block/matcher-cache';
import { marksOf } from '../block/select';
import { Stamps } from '../block/stamps';
import type { Scheme } from '../fields/scheme';
import { splitterFor } from '../fields/split';
import { FieldTerm } from '../match/field-term';
import { LineText } from '../match/line-text';
import type { Matcher } from '../match/matcher';
import { readPlanned, type Planned } from './planned';

export interface RowsInput extends Planned {
  /** Rows to pass over in the first block. */
  skip: number;
  count: number;
  /** Where the excerpts of long lines start. */
  column: number;
  marking?: QueryKey;
  /** For the field terms of that query. */
  markingScheme?: Scheme;
  withFields?: boolean;
  /** A row need not have all the terms to be marked, as it is only a part of its entry. */
  marksEveryTerm?: boolean;
  withEntries?: boolean;
  /** For each plan, an offset by which its last line has ended. */
  endsBy: number[];
}

export interface FileRow extends LineExcerpt {
  /** Counted from 0. */
  line: number;
  isContext: boolean;
  fields?: Field[];
  entry?: RowEntry;
}

/** A regular expression that needs longer than this for one screen gets no marks. */
const MARKING_MILLISECONDS = 200;

let runaway: QueryKey | undefined;

function marksIn(
  matcher: Matcher,
  { text, offset, length }: Stretch,
  row: FileRow,
  everyTerm: boolean,
): Mark[] {
  const line = new LineText(text);
  const isWhole = offset === 0 && text.length === length;
  if (
    isWhole &&
    !everyTerm &&
    !matcher.usesFacts &&
    !matcher.decide((term) => term.find(line, 0) !== undefined)
  )
    return [];
  if (!isWhole && matcher.terms.some((term) => term instanceof FieldTerm)) return [];
  const marks: Mark[] = [];
  // Starting a row's length early finds a mark that reaches in, and keeps the work bounded.
  for (const { start, end, term } of matcher.marks(
    line,
    Math.max(offset > 0 ? 1 : 0, row.from - offset - ROW_TEXT_LIMIT),
  )) {
    if (offset + start >= row.from + row.text.length) break;
    if (offset + end > row.from) marks.push({ start: offset + start, end: offset + end, term });
  }
  return marks;
}

function addMarks(
  rows: [FileRow, Stretch][],
  { marking, markingScheme, marksEveryTerm = false }: RowsInput,
  access: Access,
): void {
  const matcher = matcherFor(marking!, access, markingScheme);
  const mark = (): void => {
    for (const [row, stretch] of rows)
      if (!row.isContext) row.marks = marksIn(matcher, stretch, row, marksEveryTerm);
  };
  if (matcher.terms.every((term) => term.reach < Infinity)) mark();
  else if (marking !== runaway && !finishesWithin(MARKING_MILLISECONDS, mark)) runaway = marking;
}

/** More of a value than a cell has room for. */
const CELL_LIMIT = 500;

function addFields(rows: [FileRow, Stretch][], scheme: Scheme): void {
  const split = splitterFor(scheme);
  const add = (): void => {
    for (const [row, { text, length }] of rows) {
      const fields =
        text.length === length
          ? split(text)
              ?.slice(0, MAX_COLUMNS)
              .filter((field) => field !== undefined)
          : undefined;
      row.fields = fields?.map((field) => ({
        ...field,
        value: field.value.slice(0, CELL_LIMIT),
        isCut: field.value.length > CELL_LIMIT,
      }));
    }
  };
  if (scheme.kind === 'pattern') finishesWithin(MARKING_MILLISECONDS, add);
  else add();
}

function entriesOf(block: Block, ordinals: number[]): RowEntry[] {
  const stamps = new Stamps(block, block.timeHint, block.records);
  return ordinals.map((ordinal) => stamps.describe(ordinal, block.firstLine));
}

function inCharacters({ stamp, levelWord, ...entry }: RowEntry, { text, offset }: Stretch): RowEntry {
  if (offset > 0) return entry;
  const bytes = Buffer.from(text.slice(0, Math.max(stamp?.end ?? 0, levelWord?.end ?? 0)));
  const convert = (span?: Span): Span | undefined =>
    span && {
      start: bytes.toString('utf8', 0, span.start).length,
      end: bytes.toString('utf8', 0, span.end).length,
    };
  return { ...entry, stamp: convert(stamp), levelWord: convert(levelWord) };
}

/** Reads the rows for one screen, with their marks. */
export function rows(input: RowsInput, checkCancelled: () => void): { rows: FileRow[]; findings: Findings } {
  return withAccess(input, checkCancelled, (access) => {
    const found: [FileRow, Stretch][] = [];
    let { skip } = input;
    let index = 0;
    for (const [block, plan] of readPlanned(access, input.plans)) {
      const visible = (rows: BlockRows): number[] =>
        rows.shown.slice(skip, skip + input.count - found.length);
      const inBlock = rowsOfBlock(block, plan, input.rule);
      const [{ shown }, matches] = [inBlock, matchingLinesOf(inBlock)];
      const entries = input.withEntries ? entriesOf(block, visible(inBlock)) : [];
      const matching = shown === matches ? undefined : new Set(matches);
      for (const [at, ordinal] of visible(inBlock).entries()) {
        const stretch = readStretch(block, ordinal, input.column);
        const length =
          stretch.length ??
          Math.ceil((input.endsBy[index]! - block.longLine!.start) / access.codec.unitBytes);
        const from = length > ROW_TEXT_LIMIT ? input.column : 0;
        const text = stretch.text.slice(from - stretch.offset, from - stretch.offset + ROW_TEXT_LIMIT);
        const isContext = matching?.has(ordinal) === false;
        const row = {
          line: plan.firstLine + ordinal,
          text,
          from,
          length,
          marks: [],
          styles: stretch.styles,
          isContext,
          entry: entries[at] && inCharacters(entries[at], stretch),
        };
        found.push([row, stretch]);
      }
      skip = 0;
      index++;
    }
    if (input.marking !== undefined) addMarks(found, input, access);
    if (input.withFields && input.scheme) addFields(found, input.scheme);
    return { rows: found.map(([row]) => row), findings: access.findings };
  });
}

/** The rows and matches of one block, by their place in it. */
export function blockRows({ rule, plans, ...subject }: Planned, checkCancelled: () => void): BlockRows {
  return withAccess(subject, checkCancelled, (access) => {
    const [block, plan] = readPlanned(access, plans).next().value!;
    return rowsOfBlock(block, plan, rule);
  });
}

/** The first mark in a line, however far along it is. */
export function firstMark(
  input: Planned & { line: number; marking: QueryKey },
  checkCancelled: () => void,
): Span | undefined {
  return withAccess(input, checkCancelled, (access) => {
    const [block, plan] = readPlanned(access, input.plans).next().value!;
    const matcher = matcherFor(input.marking, access);
    const [mark] = marksOf(block, input.line - plan.firstLine, matcher);
    return mark;
  });
}
