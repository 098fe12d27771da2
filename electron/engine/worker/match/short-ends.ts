import type { AST } from '@eslint-community/regexpp';
import { alternativesOf } from './regex-tree';

/** The repeats of single characters with which the elements begin, up to the first that cannot be empty. */
function outerRepeats(elements: AST.Element[]): AST.Quantifier[] {
  const repeats: AST.Quantifier[] = [];
  for (const element of elements) {
    if (element.type !== 'Quantifier' || !element.element.type.startsWith('Character')) break;
    repeats.push(element);
    if (element.min > 0) break;
  }
  return repeats;
}

/**
 * A pattern that matches the same lines, with the repeats at its ends taken as seldom as they allow. V8 would run
 * a leading `.*` or `\w+` again from every place, in time that grows with the square of the line.
 */
export function withShortEnds(pattern: string, unicodeMode: boolean): string {
  const repeats = (alternativesOf(pattern, unicodeMode) ?? []).flatMap(({ elements }) => [
    ...outerRepeats(elements),
    ...outerRepeats(elements.toReversed()),
  ]);
  return [...new Set(repeats)]
    .sort((a, b) => b.start - a.start)
    .reduce(
      (text, { element, min, end }) =>
        `${text.slice(0, element.end)}{${Math.min(min, Number.MAX_SAFE_INTEGER)}}${text.slice(end)}`,
      pattern,
    );
}
