import type { PlainText } from '../text/plain-text';
import { Union } from './any-term';
import { LineSet } from './line-set';
import type { TermMatcher } from './term-matcher';

type Clause = { term: TermMatcher; negated: boolean }[];

/** Passes the lines that pass every clause of any one branch. Each term is tried once. */
export class Branches {
  private readonly ofBranches = new Union();
  private readonly ofTerms = new Union();
  private readonly passed = new LineSet();
  private readonly complement = new LineSet();

  constructor(private readonly branches: Clause[][]) {}

  /** The next call reuses the set. */
  select(text: PlainText, within?: LineSet): LineSet {
    return this.ofBranches.of(this.branches, (clauses) => {
      let left = within;
      for (const clause of clauses) {
        if (left?.size !== 0) left = this.passed.copy(this.selectClause(clause, text, left));
      }
      return left!;
    });
  }

  decide(contains: (term: TermMatcher) => boolean): boolean {
    return this.branches.some((clauses) =>
      clauses.every((clause) => clause.some(({ term, negated }) => contains(term) !== negated)),
    );
  }

  private selectClause(clause: Clause, text: PlainText, within?: LineSet): LineSet {
    return this.ofTerms.of(clause, ({ term, negated }) => {
      const containing = term.select(text, within);
      if (!negated) return containing;
      return (within ? this.complement.copy(within) : this.complement.fillWithAll(text)).keep(
        containing,
        false,
      );
    });
  }
}
