import { ROW_TEXT_LIMIT } from '../../../../shared/limits';
import { FOUND_TERM, type Mark } from '../../../../shared/rows';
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
  query: QueryKey;
  /** For the field terms of that query. */
  scheme?: Scheme;
  context?: TimeContext;
  /** A row need not have all the terms to be marked, as it is only a part of its entry. */
  marksEveryTerm?: boolean;
}

export interface Markings {
  marking?: Marking;
  /** Of Find. Its marks lie over the others, and also on context. */
  finding?: Marking;
}

export interface Markable {
  text: string;
  /** Where `text` starts in its line. */
  from: number;
  marks: Mark[];
  isContext?: boolean;
}

const runaways: Partial<Record<keyof Markings, QueryKey>> = {};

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

/** Both lists are in order, and so is the result. */
function layOver(under: Mark[], over: Mark[]): Mark[] {
  let next = 0;
  const pieces = under.flatMap((mark) => {
    const left: Mark[] = [];
    let { start } = mark;
    while (next < over.length && over[next]!.end <= start) next++;
    for (let at = next; at < over.length && over[at]!.start < mark.end; start = over[at++]!.end)
      if (start < over[at]!.start) left.push({ ...mark, start, end: over[at]!.start });
    return start < mark.end ? [...left, { ...mark, start }] : left;
  });
  return [...pieces, ...over.map((mark) => ({ ...mark, term: FOUND_TERM }))].sort(
    (a, b) => a.start - b.start,
  );
}

export function addMarks(rows: [Markable, Stretch][], markings: Markings, access: Access): void {
  for (const role of ['marking', 'finding'] as const) {
    if (!markings[role]) continue;
    const { query, scheme, context, marksEveryTerm = false } = markings[role];
    const matcher = matcherFor(query, access, scheme, context);
    const mark = (): void => {
      for (const [row, stretch] of rows) {
        if (role === 'finding') row.marks = layOver(row.marks, marksIn(matcher, stretch, row, false));
        else if (!row.isContext) row.marks = marksIn(matcher, stretch, row, marksEveryTerm);
      }
    };
    if (matcher.terms.every((term) => term.reach < Infinity)) mark();
    else if (query !== runaways[role] && !finishesInTime(mark)) runaways[role] = query;
  }
}
