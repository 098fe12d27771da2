import { TEMPLATE_FIELD } from '../templates';
import type { FilterSpec } from '../view-spec';
import { tokensOf, type Token } from './keywords';
import type { Term } from './query';

// The terms that the list of templates puts into a filter, and takes out again.

export const partField = (part: number): string => `${TEMPLATE_FIELD}.${part}`;

/** No template has a backslash. */
export const spellTemplate = (text: string): string => `@${TEMPLATE_FIELD}="${text.replaceAll('"', '\\"')}"`;

export const isOnTemplate = (term?: Term): boolean =>
  term?.kind === 'field' && term.name.split('.')[0] === TEMPLATE_FIELD;

/** Those that stand by themselves, so that the rest means the same without them. */
function templateTokensOf({ query, mode, invert }: FilterSpec): (Token & { term: Term })[] {
  const tokens = mode === 'keywords' && !invert ? [...tokensOf(query)] : [];
  const isJoined = (at: number): boolean =>
    [tokens[at - 1], tokens[at + 1]].some((token) => token && !token.term);
  return tokens.flatMap(({ term, ...span }, at) =>
    term && isOnTemplate(term) && !isJoined(at) ? { ...span, term } : [],
  );
}

/** The templates that the filter keeps to, or those that it hides. */
export function templatesIn(filter: FilterSpec, which: 'chosen' | 'hidden'): string[] {
  return templateTokensOf(filter).flatMap(({ term }) =>
    term.kind === 'field' &&
    term.name === TEMPLATE_FIELD &&
    term.operator === '=' &&
    term.negated === (which === 'hidden')
      ? term.value
      : [],
  );
}

/** The values of a chosen template's parts go with it. */
export function withoutTemplates(filter: FilterSpec, which: 'chosen' | 'hidden'): FilterSpec {
  const isHidden = ({ term }: { term: Term }): boolean =>
    term.negated && term.kind === 'field' && term.name === TEMPLATE_FIELD;
  const query = templateTokensOf(filter)
    .filter((token) => isHidden(token) === (which === 'hidden'))
    .reduceRight(
      (text, { start, end }) => `${text.slice(0, start)}${text.slice(end).trimStart()}`.trimEnd(),
      filter.query,
    );
  return { ...filter, query };
}
