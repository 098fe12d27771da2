import { branchesOver, unicodeForms, type Query, type Term } from '../../../../shared/query/query';
import { allowsUnicodeMode } from '../../../../shared/query/regex-syntax';
import { kernel } from '../kernel/kernel';
import { caseVariants } from '../match/case-variants';
import { NOT_IN_BYTES } from '../match/compile-term';
import { requiredLiterals } from '../match/required-literals';

/** Bits that the signature of a block has if any line of it matches. Without a need, any block may match. */
export type Need = number | { all: Need[] } | { any: Need[] };

const RUN = 4;
/** Each literal costs its own rows, and past this many they cost about as much as the blocks. */
const MAX_LITERALS = 64;
const MAX_RUNS = 48;
const MAX_SPELLINGS = 4;

function allOf(needs: (Need | undefined)[]): Need | undefined {
  const all = needs.filter((need) => need !== undefined);
  return all.length > 0 ? { all } : undefined;
}

function anyOf(needs: (Need | undefined)[]): Need | undefined {
  return needs.includes(undefined) ? undefined : { any: needs as Need[] };
}

/** Each character comes as the symbols that it may have. */
function needOfRun(characters: number[][]): Need | undefined {
  const spellings = characters.reduce(
    (starts, symbols, place) =>
      starts.flatMap((start) => symbols.map((symbol) => start | (symbol << (8 * place)))),
    [0],
  );
  return spellings.length > 0 && spellings.length <= MAX_SPELLINGS
    ? anyOf(spellings.map((run) => kernel.bitOf(run)))
    : undefined;
}

function needOfLiteral(literal: string, caseSensitive: boolean): Need | undefined {
  const characters = Array.from(literal, (character) => {
    const variants = NOT_IN_BYTES.test(character)
      ? []
      : caseSensitive
        ? [character]
        : caseVariants(character);
    return [...new Set(variants.map((variant) => kernel.symbolOf(variant.codePointAt(0)!)))];
  });
  const runs: (Need | undefined)[] = [];
  const step = Math.ceil(characters.length / MAX_RUNS);
  for (let at = 0; at + RUN <= characters.length; at += step)
    runs.push(needOfRun(characters.slice(at, at + RUN)));
  return allOf(runs);
}

/** Every line that passes the term contains one of these. */
function literalsOf(term: Term): string[] | undefined {
  if (term.negated || term.kind === 'field') return undefined;
  if (term.kind === 'regex') return requiredLiterals(term.pattern, allowsUnicodeMode(term.pattern));
  return (term.kind === 'list' ? term.keywords : [term.text]).flatMap(unicodeForms);
}

export function needOf(query: Query): Need | undefined {
  const { clauses, caseSensitive, invert } = query;
  const needOfClause = (clause: Term[]): Need | undefined => {
    const literals = clause.flatMap((term) => {
      const matchesCase = caseSensitive && !(term.kind === 'regex' && term.ignoresCase);
      return (literalsOf(term) ?? ['']).map((text) => ({ text, matchesCase }));
    });
    return literals.length > MAX_LITERALS
      ? undefined
      : anyOf(literals.map(({ text, matchesCase }) => needOfLiteral(text, matchesCase)));
  };
  const needOfClauses = (all: Term[][]): Need | undefined => allOf(all.map(needOfClause));
  if (invert) return undefined;
  const last = clauses.at(-1) ?? [];
  if (!query.branches || last.flatMap((term) => literalsOf(term) ?? []).length > MAX_LITERALS)
    return needOfClauses(clauses);
  return allOf([needOfClauses(clauses.slice(0, -1)), anyOf(branchesOver(query, last).map(needOfClauses))]);
}
