import {
  branchesOver,
  unicodeForms,
  type FieldTest,
  type Query,
  type Term,
} from '../../../../shared/query/query';
import { allowsUnicodeMode } from '../../../../shared/query/regex-syntax';
import type { Scheme } from '../fields/scheme';
import { kernel } from '../kernel/kernel';
import { caseVariants } from '../match/case-variants';
import { NOT_IN_BYTES } from '../match/compile-term';
import { literalsRequiredBy } from '../match/field-term';
import { requiredLiterals } from '../match/required-literals';
import { HIDING_BITS, UNESCAPED_RUNS } from './escapes';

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

function needOfField(test: FieldTest, scheme: Scheme, caseSensitive: boolean): Need | undefined {
  const literals = literalsRequiredBy(test, scheme);
  if (!literals?.includes('\\'))
    return literals && anyOf(literals.map((text) => needOfLiteral(text, caseSensitive)));
  const runs = test.value.normalize('NFC').match(UNESCAPED_RUNS) ?? [];
  return anyOf([allOf(runs.map((run) => needOfLiteral(run, caseSensitive))), { all: HIDING_BITS }]);
}

/**
 * A line that matches meets each of these, and an entry has some line for each. With a `scheme`, field terms count too,
 * but only in the first clause that has any: a later one would keep that clause from meeting its misfits.
 */
export function needsOf(query: Query, scheme?: Scheme): Need[] {
  const { clauses, caseSensitive, invert, branches } = query;
  const firstWithFields = branches
    ? undefined
    : clauses.find((clause) => clause.some(({ kind }) => kind === 'field'));
  const needOfClause = (clause: Term[]): Need | undefined => {
    if (clause.flatMap((term) => literalsOf(term) ?? []).length > MAX_LITERALS) return undefined;
    const needs = clause.flatMap((term) => {
      if (term.kind === 'field' && scheme && clause === firstWithFields && !term.negated)
        return [needOfField(term, scheme, caseSensitive)];
      const matchesCase = caseSensitive && !(term.kind === 'regex' && term.ignoresCase);
      return (literalsOf(term) ?? ['']).map((text) => needOfLiteral(text, matchesCase));
    });
    return anyOf(needs);
  };
  return invert ? [] : clauses.map(needOfClause).filter((need) => need !== undefined);
}

/** Of one line, which has to pass a whole branch too. */
export function needOf(query: Query, scheme?: Scheme): Need | undefined {
  const last = query.clauses.at(-1) ?? [];
  const needOfClauses = (clauses: Term[][]): Need | undefined =>
    allOf(needsOf({ ...query, clauses }, scheme));
  if (!query.branches || last.flatMap((term) => literalsOf(term) ?? []).length > MAX_LITERALS)
    return needOfClauses(query.clauses);
  return allOf([
    needOfClauses(query.clauses.slice(0, -1)),
    anyOf(branchesOver(query, last).map(needOfClauses)),
  ]);
}
