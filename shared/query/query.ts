export type Term = { negated: boolean } & (
  { kind: 'literal'; text: string } | RegexTest | { kind: 'list'; keywords: string[] } | FieldTest
);

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=' | '~';

interface RegexTest {
  kind: 'regex';
  /** As V8 takes it. */
  pattern: string;
  /** Where that is not how it was typed. */
  typed?: string;
  /** Whatever the query says. */
  ignoresCase?: boolean;
}

/** In a field term's value, each of these signs also stands for its blank, which cannot always be typed. */
export const BLANK_SIGNS: Record<string, string> = { ' ': '␠', '\t': '␉', '\n': '␊', '\r': '␍' };

export interface FieldTest {
  kind: 'field';
  name: string;
  operator: Operator;
  value: string;
  /** Quotes make `=` and `!=` compare text, even where it looks like a number. */
  isQuoted: boolean;
}

/** Alternatives: a line passes when it satisfies any of them. */
export type Clause = Term[];

/** A line matches when it passes every clause; `invert` then turns the answer round. */
export interface Query {
  clauses: Clause[];
  /**
   * For alternatives that have several clauses. The last clause then has the terms of them all, and so holds for any
   * line that matches one. Each branch is one alternative's clauses, as places in that last; a line must pass a branch too.
   */
  branches?: number[][][];
  caseSensitive: boolean;
  wholeWord: boolean;
  invert: boolean;
}

/** The branches, with what stands at each of their places in `last`. */
export function branchesOver<T>({ branches = [] }: Query, last: T[] = []): T[][][] {
  return branches.map((branch) => branch.map((clause) => clause.map((place) => last[place]!)));
}

/** The terms that are marked in rows and counted as occurrences, in the order they were typed. */
export function positiveTerms(query: Query): Term[] {
  return query.invert ? [] : query.clauses.flat().filter((term) => !term.negated);
}

export function fieldsNamedIn(query: Query): string[] {
  return query.clauses.flat().flatMap((term) => (term.kind === 'field' ? [term.name] : []));
}

export function usesRegex(query: Query): boolean {
  return query.clauses.some((clause) => clause.some((term) => term.kind === 'regex'));
}

/** A literal as typed, composed and decomposed, without repeats. */
export function unicodeForms(text: string): string[] {
  return [...new Set([text, text.normalize('NFC'), text.normalize('NFD')])];
}
