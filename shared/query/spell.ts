import type { FilterSpec } from '../view-spec';
import { tokensOf } from './keywords';
import { BLANK_SIGNS } from './query';
import { escapeRegex } from './regex-syntax';

const quote = (text: string): string => `"${text.replaceAll('"', '\\"')}"`;

/** In a pattern, `\"` already is a quote. */
export function spellRegex(pattern: string): string {
  return `re:"${pattern.replace(/\\.|"/gs, (found) => (found === '"' ? '\\"' : found))}"`;
}

/** A keyword term that finds exactly this text. */
export function spellLiteral(text: string): string {
  if (/^(?!OR$|re:)[^\s"@-]\S*$/.test(text)) return text;
  // A backslash before the closing quote would take its place.
  return text.endsWith('\\') ? spellRegex(escapeRegex(text)) : quote(text);
}

export function spellFieldName(name: string): string {
  return `@${/^[^\s"=!<>~]+$/.test(name) ? name : quote(name)}`;
}

/** A term for the records whose field has exactly this value. */
export function spellFieldValue(name: string, value: string): string {
  // The filter box takes one line, and a backslash cannot stand before a closing quote, so then no blank may need one.
  const usable = value.replace(
    value.endsWith('\\') ? /[ \t\r\n]/g : /[\r\n]/g,
    (blank) => BLANK_SIGNS[blank]!,
  );
  const isBare = /^(?:[1-9]\d*|[^\s"\d+.-]\S*|[^\s"]\S*\\|\\)$/.test(usable);
  if (!isBare && usable.endsWith('\\')) return spellFieldPart(name, usable);
  return `${spellFieldName(name)}=${isBare ? usable : quote(usable)}`;
}

/** A term for the records whose field contains this text. */
export function spellFieldPart(name: string, part: string): string {
  const usable = part.replace(/[\r\n]/g, (blank) => BLANK_SIGNS[blank]!);
  return `${spellFieldName(name)}~${/^[^\s"]\S*$/.test(usable) ? usable : quote(usable.replace(/\\+$/, ''))}`;
}

const oppositeOf = (term: string): string => (term.startsWith('-') ? term.slice(1) : `-${term}`);

/** To narrow what an inverted query keeps, each of its clauses has to take in the lines that lack the term. */
function orElseNot(query: string, term: string): string {
  const tokens = [...tokensOf(query)];
  const ends = tokens.filter((token, at) => token.term && (tokens[at + 1]?.term ?? at === tokens.length - 1));
  return ends
    .map(({ end }, at) => `${query.slice(ends[at - 1]?.end ?? 0, end)} OR ${oppositeOf(term)}`)
    .join('');
}

/** The same filter in keywords, whichever mode it was in. */
export function withKeywords(filter: FilterSpec): FilterSpec {
  const { query, mode, alternatives } = filter;
  const inKeywords = (text: string): string =>
    mode === 'keywords' || !text ? text : mode === 'text' ? spellLiteral(text) : spellRegex(text);
  return {
    ...filter,
    mode: 'keywords',
    query: inKeywords(query),
    alternatives: alternatives?.map(inKeywords),
  };
}

/** The filter with one more term, in keywords. Not for an inverted one with a keyword list. */
export function withTerm(
  filter: FilterSpec,
  term: string,
): Pick<FilterSpec, 'query' | 'mode' | 'alternatives' | 'invert'> {
  const { query: typed, alternatives, invert } = withKeywords(filter);
  // What is half typed at the end must not swallow the new term.
  const last = [...tokensOf(typed)].findLast((token) => token.term);
  const whole = typed.slice(0, last?.end ?? 0);
  const isOpen = last && [...tokensOf(`${whole} x`)].at(-1)!.start <= last.start;
  const closed = whole + (isOpen ? '"' : '');
  const staysInverted = invert && (last !== undefined || alternatives !== undefined);
  return {
    mode: 'keywords',
    query: staysInverted ? orElseNot(closed, term) : `${closed} ${term}`.trimStart(),
    invert: staysInverted,
    alternatives: alternatives && [...alternatives, ...(staysInverted ? [oppositeOf(term)] : [])],
  };
}
