import { MAX_COLUMNS, ROW_TEXT_LIMIT } from '../../../../shared/limits';
import type { LineExcerpt, RowEntry, ShownField, Span } from '../../../../shared/rows';
import { finishesInTime } from '../../base/in-time';
import type { Findings } from '../../base/snapshot';
import { withAccess } from '../block/access';
import type { Block } from '../block/block';
import { matchingLinesOf, rowsOfBlock, type BlockRows } from '../block/block-rows';
import { readStretch, type Stretch } from '../block/excerpt';
import { matcherFor, type QueryKey } from '../block/matcher-cache';
import { marksOf } from '../block/select';
import { Stamps } from '../block/stamps';
import type { Scheme } from '../fields/scheme';
import { showField } from '../fields/shown-field';
import { splitterFor } from '../fields/split';
import { readPlanned, rowsOfPlanned, type Planned } from './planned';
import { addMarks, type Markings } from './row-marks';

export interface RowsInput extends Planned, Markings {
  /** Rows to pass over in the first block. */
  skip: number;
  count: number;
  /** Where the excerpts of long lines start. */
  column: number;
  withFields?: boolean;
  withEntries?: boolean;
  /** For each plan, an offset by which its last line has ended. */
  endsBy: number[];
}

export interface FileRow extends LineExcerpt {
  /** Counted from 0. */
  line: number;
  isContext: boolean;
  fields?: ShownField[];
  entry?: RowEntry;
}

/** More of a value than a cell has room for. */
const CELL_LIMIT = 500;

function addFields(rows: [FileRow, Stretch][], scheme: Scheme, rawEscapes: boolean): void {
  const split = splitterFor(scheme);
  const add = (): void => {
    for (const [row, { text, length }] of rows) {
      const fields =
        text.length === length
          ? split(text)
              ?.slice(0, MAX_COLUMNS)
              .filter((field) => field !== undefined)
          : undefined;
      row.fields = fields?.map((field) =>
        showField(field, { text, marks: row.marks }, CELL_LIMIT, rawEscapes),
      );
    }
  };
  if (scheme.kind === 'pattern') finishesInTime(add);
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
    addMarks(found, input, access);
    if (input.withFields && input.scheme) addFields(found, input.scheme, input.snapshot.format.rawEscapes);
    return { rows: found.map(([row]) => row), findings: access.findings };
  });
}

/** The rows and matches of one block, by their place in it. */
export function blockRows(planned: Planned, checkCancelled: () => void): BlockRows {
  return rowsOfPlanned(planned, checkCancelled)[0]!;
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
