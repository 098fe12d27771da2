import { tokensOf } from '../../../shared/query/keywords';
import { meantBy } from '../../../shared/query/meant';
import { withKeywords } from '../../../shared/query/spell';
import type { Notice } from '../../../shared/status';
import { allLinesUnder, type FilterSpec } from '../../../shared/view-spec';

// Finds out which part of a filter leaves nothing, by trying filters that differ from it.

/** Whether a filter keeps any line. Nothing if that cannot be found out, or not soon enough. */
export type Trial = (filter: FilterSpec) => Promise<boolean | undefined>;

/** Each costs a trial or two. */
const MOST_CLAUSES = 8;
const LONGEST_NAME = 80;

export const hint = (message: string, path = ''): Notice => ({ kind: 'hint', path, message, isError: false });

/** Offers a filter whose query is another. */
export function withQuery(cause: string, typed: FilterSpec, query: string, path = ''): Notice {
  const filter = { ...withKeywords(typed), query };
  const where = typed.mode === 'keywords' ? '' : 'as keywords, ';
  return {
    ...hint(`${path && `${path}: `}${cause}; ${where}try ${query}`, path),
    offer: { cause, label: query, isQuery: true, filter },
  };
}

/** A part of a filter other than its query, and how each front does without it. */
interface Restriction {
  isSet: unknown;
  without: Partial<FilterSpec>;
  cause: string;
  label: string;
  advice: string;
}

function restrictionsOf(filter: FilterSpec, isLog: boolean, hasSeveralTerms: boolean): Restriction[] {
  const { since, until, level, range, invert, anyOf, noneOf, alternatives, query } = filter;
  const asksMore = query !== '' || anyOf.length > 0 || alternatives !== undefined;
  const none = asksMore ? 'there are matches, but none' : 'there are lines, but none';
  const each = (
    isSet: unknown,
    without: Partial<FilterSpec>,
    cause: string,
    label: string,
    advice: string,
  ): Restriction => ({ isSet, without, cause, label, advice });
  return [
    each(
      since ?? until,
      { since: undefined, until: undefined },
      `${none} in the range of time`,
      'Remove the range of time',
      'without --since and --until',
    ),
    each(
      level,
      { level: undefined },
      `${none} of level ${level} or worse`,
      'Show every level',
      'without --level',
    ),
    each(
      range,
      { range: undefined },
      `${none} in the range of lines`,
      'Remove the range of lines',
      'without --range',
    ),
    each(
      invert,
      { invert: false },
      'the query is inverted, and that leaves nothing',
      'Turn Invert off',
      'without -v',
    ),
    each(
      filter.caseSensitive && asksMore && !invert,
      { caseSensitive: false },
      `${none} in this case`,
      'Ignore case',
      '-i',
    ),
    each(
      filter.wholeWord && asksMore && !invert,
      { wholeWord: false },
      `${none} as whole words`,
      'Match within words too',
      'without -w',
    ),
    each(
      noneOf.length,
      { noneOf: [] },
      'the list of keywords to drop takes all that is left',
      'Remove that list',
      'without --none-of',
    ),
    each(
      anyOf.length,
      { anyOf: [] },
      'the list of keywords to keep leaves nothing',
      'Remove that list',
      'without --any-of',
    ),
    each(
      alternatives?.length && query,
      { alternatives: undefined },
      'the alternatives leave nothing',
      'Remove the alternatives',
      'without -e',
    ),
    each(
      isLog && hasSeveralTerms && !invert && !filter.entries && !range && !filter.unique,
      { entries: true },
      'the terms are on different lines of an entry',
      'Match whole entries',
      '--entries',
    ),
  ].filter(({ isSet }) => isSet);
}

/** The clauses of a query in keywords, as they were typed. */
function typedClauses(query: string): string[] {
  const spans: { start: number; end: number }[] = [];
  let joinsLast = false;
  for (const { term, start, end } of tokensOf(query)) {
    if (term && joinsLast && spans.length > 0) spans.at(-1)!.end = end;
    else if (term) spans.push({ start, end });
    joinsLast = !term;
  }
  return spans.map(({ start, end }) => query.slice(start, end));
}

function named(clause: string): string {
  const text = clause.length > LONGEST_NAME ? `${clause.slice(0, LONGEST_NAME)}…` : clause;
  return text.includes('"') ? text : `"${text}"`;
}

/** `tried` is the filter that each reading is tried in. */
async function byMeaning(filter: FilterSpec, tried: FilterSpec, keeps: Trial): Promise<Notice | undefined> {
  let untried: Notice | undefined;
  for (const { query, cause, isPlain } of filter.invert ? [] : meantBy(filter)) {
    const outcome = await keeps({ ...withKeywords(tried), query });
    if (outcome) return withQuery(cause, filter, query);
    if (outcome === undefined && isPlain) untried ??= withQuery(cause, filter, query);
  }
  return untried;
}

async function byRestriction(
  filter: FilterSpec,
  restrictions: Restriction[],
  keeps: Trial,
): Promise<Notice | undefined> {
  for (const { without, cause, label, advice } of restrictions) {
    const other = { ...filter, ...without };
    if (await keeps(other))
      return { ...hint(`${cause}; try ${advice}`), offer: { cause, label, filter: other } };
  }
  return undefined;
}

async function byClause(filter: FilterSpec, clauses: string[], keeps: Trial): Promise<Notice | undefined> {
  const { caseSensitive, wholeWord, entries } = filter;
  const rest = (at: number): string => clauses.toSpliced(at, 1).join(' ');
  const isNegated = (clause: string): boolean => [...tokensOf(clause)].every(({ term }) => term?.negated);
  const unit = entries ? 'entry' : 'line';
  const barren: string[] = [];
  for (const query of clauses)
    if ((await keeps({ ...allLinesUnder(filter), caseSensitive, wholeWord, entries, query })) === false)
      barren.push(query);
  if (barren.length > 0) {
    const [dropping, missing] = [barren.find(isNegated), barren.filter((clause) => !isNegated(clause))];
    const cause =
      missing.length > 0
        ? `no ${unit} matches ${missing.map(named).join(' or ')}`
        : `${named(dropping!)} drops every ${unit}`;
    const query = clauses.filter((clause) => !barren.includes(clause)).join(' ');
    return query && (await keeps({ ...withKeywords(filter), query })) !== false
      ? withQuery(cause, filter, query)
      : hint(cause);
  }
  // The last that was typed is the likeliest to be one too many.
  for (let at = clauses.length - 1; at >= 0 && clauses.length > 1; at--) {
    if (!(await keeps({ ...withKeywords(filter), query: rest(at) }))) continue;
    const cause = isNegated(clauses[at]!)
      ? `${named(clauses[at]!)} drops every ${unit} that the rest keeps`
      : `no ${unit} matches both ${named(clauses[at]!)} and the rest`;
    return withQuery(cause, filter, rest(at));
  }
  return undefined;
}

/** For a filter that keeps nothing. Only what a trial has shown is given as a cause. */
export async function diagnose(
  filter: FilterSpec,
  isLog: boolean,
  keeps: Trial,
): Promise<Notice | undefined> {
  const clauses = filter.invert ? [] : typedClauses(withKeywords(filter).query);
  const restrictions = restrictionsOf(filter, isLog, clauses.length > 1);
  const narrowing = restrictions.filter(({ without }) => !without.entries);
  const isObvious = clauses.length < 2 && !(filter.since ?? filter.until ?? filter.level ?? filter.range);
  const all: Restriction = {
    isSet: true,
    without: Object.assign({}, ...narrowing.map(({ without }) => without)) as Partial<FilterSpec>,
    cause: 'the options together leave nothing',
    label: 'Keep only the query',
    advice: 'the query alone',
  };
  return (
    (await byMeaning(filter, filter, keeps)) ??
    (await byRestriction(filter, restrictions, keeps)) ??
    (narrowing.length > 0 ? await byMeaning(filter, { ...filter, ...all.without }, keeps) : undefined) ??
    (isObvious || clauses.length > MOST_CLAUSES ? undefined : await byClause(filter, clauses, keeps)) ??
    (narrowing.length > 1 ? byRestriction(filter, [all], keeps) : undefined)
  );
}
