import { branchesOver, type Query } from '../../../../shared/query/query';
import type { Mark } from '../../../../shared/rows';
import type { Scheme } from '../fields/scheme';
import type { PlainText } from '../text/plain-text';
import type { TimeContext } from '../time/typed-time';
import type { Sample } from './anchors';
import { Union } from './any-term';
import { Branches } from './branches';
import { compileTerm } from './compile-term';
import { FieldTerm } from './field-term';
import { LineSet } from './line-set';
import type { LineText } from './line-text';
import { leftmostLongest, type MatchOptions, type TermMatcher } from './term-matcher';

interface Alternative {
  term: TermMatcher;
  negated: boolean;
}

/** Cheap clauses that keep few lines go first, so that the others see only what is left. */
function costOf(clause: Alternative[]): number {
  return Math.max(...clause.map(({ term, negated }) => (term.reach === Infinity ? 2 : Number(negated))));
}

/** A query compiled for this thread. It both selects and marks lines, so the two cannot disagree. */
export class Matcher {
  readonly options: MatchOptions;
  readonly terms: TermMatcher[];
  readonly positiveTerms: TermMatcher[];
  readonly usesFacts: boolean;
  private readonly clauses: Alternative[][];
  private readonly branches?: Branches;
  private readonly invert: boolean;
  private readonly union = new Union();
  private readonly complement = new LineSet();
  private readonly kept = new LineSet();

  constructor(query: Query, sample: Sample, scheme?: Scheme, timeContext?: TimeContext) {
    const { caseSensitive, wholeWord } = query;
    const options = (this.options = { caseSensitive, wholeWord, sample, scheme, timeContext, findings: {} });
    const clauses = query.clauses.map((clause) =>
      clause.map((term) => ({ term: compileTerm(term, options), negated: term.negated })),
    );
    const alternatives = clauses.flat();
    this.terms = alternatives.map(({ term }) => term);
    this.usesFacts = this.terms.some((term) => term instanceof FieldTerm && term.isBuiltIn);
    this.positiveTerms = query.invert
      ? []
      : alternatives.flatMap(({ term, negated }) => (negated ? [] : [term]));
    if (query.branches) this.branches = new Branches(branchesOver(query, clauses.pop()));
    this.clauses = clauses.sort((a, b) => costOf(a) - costOf(b));
    this.invert = query.invert;
  }

  /** The matching lines. The next call reuses the set. */
  select(text: PlainText): LineSet {
    let within: LineSet | undefined;
    for (const clause of this.clauses) {
      const passed = this.union.of(clause, (alternative) =>
        this.selectAlternative(alternative, text, within),
      );
      within = this.clauses.length > 1 ? this.kept.copy(passed) : passed;
      if (within.size === 0) break;
    }
    if (this.branches) within = this.branches.select(text, within);
    if (!within) return this.kept.fillWithAll(text);
    if (!this.invert) return within;
    if (within === this.complement) within = this.kept.copy(within);
    return this.complement.fillWithAll(text).keep(within, false);
  }

  /** Whether a line matches, given which terms it contains. */
  decide(contains: (term: TermMatcher) => boolean): boolean {
    return (
      (this.clauses.every((clause) => clause.some(({ term, negated }) => contains(term) !== negated)) &&
        (this.branches?.decide(contains) ?? true)) !== this.invert
    );
  }

  /** Occurrences of the positive terms from `from` on: leftmost first, never empty, never overlapping. */
  *marks(line: LineText, from = 0): Generator<Mark, undefined> {
    const findMark = (term: number, start: number): Mark | undefined => {
      for (let at = start; at < line.text.length;) {
        const span = this.positiveTerms[term]!.find(line, at);
        if (!span || span.end > span.start) return span && { start: span.start, end: span.end, term };
        at = span.end + ((line.text.codePointAt(span.end) ?? 0) > 0xffff ? 2 : 1);
      }
      return undefined;
    };
    const upcoming = this.positiveTerms.map((_, term) => findMark(term, from));
    for (let mark = leftmostLongest(upcoming); mark; mark = leftmostLongest(upcoming)) {
      yield mark;
      for (const other of upcoming) {
        if (other && other.start < mark.end) upcoming[other.term] = findMark(other.term, mark.end);
      }
    }
  }

  dispose(): void {
    for (const term of this.terms) term.dispose();
  }

  private selectAlternative({ term, negated }: Alternative, text: PlainText, within?: LineSet): LineSet {
    const containing = term.select(text, within);
    if (!negated) return containing;
    return (within ? this.complement.copy(within) : this.complement.fillWithAll(text)).keep(
      containing,
      false,
    );
  }
}
