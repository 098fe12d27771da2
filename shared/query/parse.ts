import { UserError } from '../errors';
import { resolvePattern } from '../fields';
import { formatCount } from '../format';
import { MAX_KEYWORD_CHARACTERS, MAX_KEYWORDS, MAX_QUERY_LENGTH, MAX_QUERY_TERMS } from '../limits';
import type { FilterSpec, QueryMode } from '../view-spec';
import { parseKeywords } from './keywords';
import type { Clause, Query, Term } from './query';
import { readRegex } from './typed-regex';

function refuseAbove(amount: number, limit: number, subject: string, unit: string): void {
  if (amount > limit) throw new UserError(`${subject} can have at most ${formatCount(limit)} ${unit}`);
}

function withRegexRead(term: Term): Term {
  if (term.kind !== 'regex') return term;
  const regex = readRegex(term.pattern);
  return regex.pattern === term.pattern ? term : { ...term, ...regex, typed: term.pattern };
}

function typedClauses(query: string, mode: QueryMode): Clause[] {
  refuseAbove(query.length, MAX_QUERY_LENGTH, 'A query', 'characters');
  if (query === '') return [];
  if (mode === 'keywords') return parseKeywords(query).map((clause) => clause.map(withRegexRead));
  if (mode === 'text') return [[{ kind: 'literal', text: query, negated: false }]];
  return [[withRegexRead({ kind: 'regex', pattern: query, negated: false })]];
}

/** No line has any of no keywords. */
const EVERY_LINE: Term = { kind: 'list', keywords: [], negated: true };

/** Multiplied out into plain clauses, alternatives would grow exponentially. */
function alternativesOf({ alternatives = [], mode }: FilterSpec): {
  clause: Clause;
  branches?: number[][][];
} {
  const clause: Clause = [];
  const branches = alternatives.map((text) => {
    const typed = typedClauses(text, mode);
    return (typed.length > 0 ? typed : [[EVERY_LINE]]).map((terms) =>
      terms.map((term) => clause.push(term) - 1),
    );
  });
  return { clause, branches: branches.some((branch) => branch.length > 1) ? branches : undefined };
}

export function splitKeywordList(text: string): string[] {
  return text.split(/\r\n?|\n/).filter((keyword) => keyword.trim() !== '');
}

/** A list to keep that has only empty entries keeps nothing, as with `grep -f` and an empty file. */
function listClauses(entries: string[], negated: boolean): Clause[] {
  const keywords = entries.filter(Boolean);
  refuseAbove(keywords.length, MAX_KEYWORDS, 'A keyword list', 'entries');
  const characters = keywords.reduce((sum, keyword) => sum + keyword.length, 0);
  refuseAbove(characters, MAX_KEYWORD_CHARACTERS, 'A keyword list', 'characters');
  return (negated ? keywords : entries).length > 0 ? [[{ kind: 'list', keywords, negated }]] : [];
}

/** Throws a `UserError` for a bad regular expression or a query past the limits. */
export function parseQuery(filter: FilterSpec): Query {
  const { clause, branches } = alternativesOf(filter);
  const clauses = [
    ...typedClauses(filter.query, filter.mode),
    ...listClauses(filter.anyOf, false),
    ...listClauses(filter.noneOf, true),
    ...(clause.length > 0 ? [clause] : []),
  ];
  const terms = clauses.flat();
  refuseAbove(terms.length, MAX_QUERY_TERMS, 'A query', 'terms; use a keyword list for more');
  if (filter.fields?.pattern) resolvePattern(filter.fields.pattern);
  const { caseSensitive, wholeWord } = filter;
  // An empty query keeps every line, whatever the switches say.
  return { clauses, branches, caseSensitive, wholeWord, invert: filter.invert && clauses.length > 0 };
}
