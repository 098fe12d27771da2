import { ROW_TEXT_LIMIT } from '../../../../shared/limits';
import type { Mark } from '../../../../shared/rows';
import { finishesInTime } from '../../base/in-time';
import type { Access } from '../block/access';
import type { Stretch } from '../block/excerpt';
import { matcherFor, type QueryKey } from '../block/matcher-cache';
import type { Scheme } from '../fields/scheme';
import { FieldTerm } from '../match/field-term';
import { LineText } from '../match/line-text';
import type { Matcher } from '../match/matcher';
import type { TimeContext } from '../time/typed-time';

export interface Marking {
  marking?: QueryKey;
  /** For the field terms of that query. */
  markingScheme?: Scheme;
  markingContext?: TimeContext;
  /** A row need not have all the terms to be marked, as it is only a part of its entry. */
  marksEveryTerm?: boolean;
}

export interface Markable {
  text: string;
  /** Where `text` starts in its line. */
  from: number;
  marks: Mark[];
  isContext?: boolean;
}

let runaway: QueryKey | undefined;

function marksIn(
  matcher: Matcher,
  { text, offset, length }: Stretch,
  row: Markable,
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

export function addMarks(
  rows: [Markable, Stretch][],
  { marking, markingScheme, markingContext, marksEveryTerm = false }: Marking,
  access: Access,
): void {
  const matcher = matcherFor(marking!, access, markingScheme, markingContext);
  const mark = (): void => {
    for (const [row, stretch] of rows)
      if (!row.isContext) row.marks = marksIn(matcher, stretch, row, marksEveryTerm);
  };
  if (matcher.terms.every((term) => term.reach < Infinity)) mark();
  else if (marking !== runaway && !finishesInTime(mark)) runaway = marking;
}
