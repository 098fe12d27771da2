import { createContext, Script } from 'node:vm';
import { ROW_TEXT_LIMIT } from '../../../shared/limits';
import type { LineExcerpt, Mark, Span } from '../../../shared/rows';
import { readStretch, type Stretch } from '../block/excerpt';
import { withReading, type Reading } from '../block/reading';
import { rowsOfBlock, type BlockRows } from '../block/select';
import { LineText } from '../match/line-text';
import { LongLineSearch } from '../match/long-line';
import type { Matcher } from '../match/matcher';
import { matcherFor, type QueryKey } from '../match/matcher-cache';
import { codeOf } from '../source/errors';
import type { Findings } from '../source/source';
import { readPlanned, type Planned } from './planned';

export interface RowsInput extends Planned {
  /** Rows to pass over in the first block. */
  skip: number;
  count: number;
  /** Where the excerpts of long lines start. */
  column: number;
  marking?: QueryKey;
  /** For each plan, an offset by which its last line has ended. */
  endsBy: number[];
}

export interface FileRow extends LineExcerpt {
  /** Counted from 0. */
  line: number;
  isContext: boolean;
}

/** A regular expression that needs longer than this for one screen gets no marks. */
const MARKING_MILLISECONDS = 200;

let runaway: QueryKey | undefined;
let timed: { context: { work?: () => void }; script: Script } | undefined;

/** Only `vm` can interrupt a regular expression from within its own thread. */
function finishesInTime(work: () => void): boolean {
  timed ??= { context: createContext(), script: new Script('work()') };
  timed.context.work = work;
  try {
    timed.script.runInContext(timed.context, { timeout: MARKING_MILLISECONDS });
    return true;
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    timed.context.work = undefined;
  }
}

function marksIn(matcher: Matcher, { text, offset, length }: Stretch, row: FileRow): Mark[] {
  const line = new LineText(text);
  const isWhole = offset === 0 && text.length === length;
  if (isWhole && !matcher.decide((term) => term.find(line, 0) !== undefined)) return [];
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

function addMarks(rows: [FileRow, Stretch][], marking: QueryKey, reading: Reading): void {
  const matcher = matcherFor(marking, reading);
  const mark = (): void => {
    for (const [row, stretch] of rows) if (!row.isContext) row.marks = marksIn(matcher, stretch, row);
  };
  if (matcher.terms.every((term) => term.reach < Infinity)) mark();
  else if (marking !== runaway && !finishesInTime(mark)) runaway = marking;
}

/** Reads the rows for one screen, with their marks. */
export function rows(input: RowsInput, checkCancelled: () => void): { rows: FileRow[]; findings: Findings } {
  return withReading(input.source, checkCancelled, (reading) => {
    const found: [FileRow, Stretch][] = [];
    let { skip } = input;
    let index = 0;
    for (const [block, plan] of readPlanned(reading, input.plans)) {
      const { shown, matches } = rowsOfBlock(block, plan, input.selection);
      const matching = shown === matches ? undefined : new Set(matches);
      for (const ordinal of shown.slice(skip, skip + input.count - found.length)) {
        const stretch = readStretch(block, ordinal, input.column);
        const length =
          stretch.length ??
          Math.ceil((input.endsBy[index]! - block.longLine!.start) / reading.codec.unitBytes);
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
        };
        found.push([row, input.marking === undefined ? { ...stretch, text: '' } : stretch]);
      }
      skip = 0;
      index++;
    }
    if (input.marking !== undefined) addMarks(found, input.marking, reading);
    return { rows: found.map(([row]) => row), findings: reading.findings };
  });
}

/** The rows and matches of one block, by their place in it. */
export function blockRows({ source, selection, plans }: Planned, checkCancelled: () => void): BlockRows {
  return withReading(source, checkCancelled, (reading) => {
    const [block, plan] = readPlanned(reading, plans).next().value!;
    return rowsOfBlock(block, plan, selection);
  });
}

/** The first mark in a line, however far along it is. */
export function firstMark(
  input: Planned & { line: number; marking: QueryKey },
  checkCancelled: () => void,
): Span | undefined {
  return withReading(input.source, checkCancelled, (reading) => {
    const [block, plan] = readPlanned(reading, input.plans).next().value!;
    const matcher = matcherFor(input.marking, reading);
    const ordinal = input.line - plan.firstLine;
    const [mark] =
      ordinal < block.heldLines
        ? matcher.marks(new LineText(block.lineText(ordinal)))
        : new LongLineSearch(matcher, block.longLine!).marks();
    return mark;
  });
}
