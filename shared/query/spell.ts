import type { FilterSpec } from '../view-spec';
import { tokensOf } from './keywords';
import { escapeRegex } from './regex-syntax';

const quote = (text: string): string => `"${text.replaceAll('"', '\\"')}"`;

/** In a pattern, `\"` already is a quote. */
function spellRegex(pattern: string): string {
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
  // The filter box takes one line, and a backslash cannot stand before a closing quote.
  const [usable = ''] = /^[^\r\n]*/.exec(
    value.endsWith('\\') && /[\s"]/.test(value) ? value.replace(/\\+$/, '') : value,
  )!;
  const isBare = /^(?:[1-9]\d*|[^\s"\d+.-]\S*|[^\s"]*\\)$/.test(usable);
  return `${spellFieldName(name)}${usable === value ? '=' : '~'}${isBare ? usable : quote(usable)}`;
}

/** A term for the records whose field contains this text. */
export function spellFieldPart(name: string, part: string): string {
  return `${spellFieldName(name)}~${/^[^\s"]\S*$/.test(part) ? part : quote(part.replace(/\\+$/, ''))}`;
}

/** The filter with one more term, in keywords whichever mode it was in. */
export function withTerm(
  { query, mode, alternatives }: FilterSpec,
  term: string,
): Pick<FilterSpec, 'query' | 'mode' | 'alternatives'> {
  const inKeywords = (text: string): string =>
    mode === 'keywords' || !text ? text : mode === 'text' ? spellLiteral(text) : spellRegex(text);
  const typed = inKeywords(query);
  // What is half typed at the end must not swallow the new term.
  const last = [...tokensOf(typed)].findLast((token) => token.term);
  const whole = typed.slice(0, last?.end ?? 0);
  const isOpen = last && [...tokensOf(`${whole} x`)].at(-1)!.start <= last.start;
  return {
    mode: 'keywords',
    query: `${whole}${isOpen ? '"' : ''} ${term}`.trimStart(),
    alternatives: alternatives?.map(inKeywords),
  };
}
