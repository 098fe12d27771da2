import { TEMPLATE_FIELD } from '../templates';
import type { FilterSpec } from '../view-spec';
import { tokensOf } from './keywords';
import { parseQuery } from './parse';
import type { Term } from './query';

// The terms that the list of templates puts into a filter, and takes out again.

type Use = 'chosen' | 'hidden';

export const partField = (part: number): string => `${TEMPLATE_FIELD}.${part}`;

/** No template has a backslash. */
export const spellTemplate = (text: string): string => `@${TEMPLATE_FIELD}="${text.replaceAll('"', '\\"')}"`;

const isOnTemplate = (term: Term): boolean =>
  term.kind === 'field' && term.name.split('.')[0] === TEMPLATE_FIELD;

/** Whether an entry may match as a whole though none of its lines does, or the other way round. */
export function spansLines(filter: FilterSpec): boolean {
  const { clauses, branches, invert } = parseQuery(filter);
  const others = clauses.filter((clause) => !clause.every(isOnTemplate));
  return (
    invert || branches !== undefined || others.length > 1 || others.flat().some(({ negated }) => negated)
  );
}

/** Those that narrow the rest, as `withTerm` has put them. One on a part has no `text`, and goes with the chosen template. */
function templateTermsOf({
  query,
  mode,
  invert,
}: FilterSpec): { start: number; end: number; use: Use; text?: string }[] {
  const tokens = mode === 'keywords' ? [...tokensOf(query)] : [];
  const isOr = (at: number): boolean => tokens[at] !== undefined && !tokens[at].term;
  return tokens.flatMap(({ term, start, end }, at) => {
    if (
      term?.kind !== 'field' ||
      !isOnTemplate(term) ||
      (term.name === TEMPLATE_FIELD && term.operator !== '=') ||
      (invert ? !isOr(at - 1) : isOr(at - 1) || isOr(at + 1))
    )
      return [];
    const text = term.name === TEMPLATE_FIELD ? term.value : undefined;
    const use: Use = term.negated !== invert && text !== undefined ? 'hidden' : 'chosen';
    return { start: invert ? tokens[at - 1]!.start : start, end, use, text };
  });
}

/** The templates that the filter keeps to, or those that it hides. */
export function templatesIn(filter: FilterSpec, wanted: Use): string[] {
  return [
    ...new Set(templateTermsOf(filter).flatMap(({ use, text }) => (use === wanted ? (text ?? []) : []))),
  ];
}

/** All those of that use, or `only` one. */
export function withoutTemplates(filter: FilterSpec, wanted: Use, only?: string): FilterSpec {
  const query = templateTermsOf(filter)
    .filter(({ use, text }) => use === wanted && (only ?? text) === text)
    .reduceRight(
      (rest, { start, end }) => `${rest.slice(0, start)}${rest.slice(end).trimStart()}`.trimEnd(),
      filter.query,
    );
  return { ...filter, query };
}
