import type { Span } from '../../../../shared/rows';
import type { PlainText } from '../text/plain-text';
import { LineSet } from './line-set';
import type { LineText } from './line-text';
import { leftmostLongest, type TermMatcher } from './term-matcher';

/** Gathers sets into their union without allocating. */
export class Union {
  private result = new LineSet();
  private spare = new LineSet();

  of<T>(items: T[], select: (item: T) => LineSet): LineSet {
    if (items.length === 1) return select(items[0]!);
    this.result.reset(0);
    for (const item of items) {
      const lines = select(item);
      if (lines.size > 0)
        [this.result, this.spare] = [this.spare.fillWithUnion(this.result, lines), this.result];
    }
    return this.result;
  }
}

/** Matches wherever one of several terms does. */
export class AnyTerm implements TermMatcher {
  readonly reach: number;
  private readonly union = new Union();
  /** Each term's next match in the line last searched. Without it, a line costs its matches squared. */
  private upcoming?: { line: LineText; from: number; spans: (Span | undefined)[] };

  constructor(private readonly terms: TermMatcher[]) {
    this.reach = Math.max(...terms.map((term) => term.reach));
  }

  select(text: PlainText, within?: LineSet): LineSet {
    return this.union.of(this.terms, (term) => term.select(text, within));
  }

  find(line: LineText, from: number): Span | undefined {
    const known =
      this.upcoming?.line === line && this.upcoming.from <= from ? this.upcoming.spans : undefined;
    const spans = this.terms.map((term, index) =>
      known && (known[index]?.start ?? Infinity) >= from ? known[index] : term.find(line, from),
    );
    this.upcoming = { line, from, spans };
    return leftmostLongest(spans);
  }

  dispose(): void {
    for (const term of this.terms) term.dispose();
  }
}
