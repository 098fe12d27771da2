import type { Mark } from '../../../../shared/rows';
import { LineText } from './line-text';
import type { Matcher } from './matcher';
import type { TermMatcher } from './term-matcher';

/** A line too long to load, as plain text that can be read more than once. */
export interface StreamedLine {
  pieces(): Iterable<string>;
  /** The part of it that a regular expression sees. */
  head(): string;
}

/** Matches that start between `from` and `to` in `line` have all the text around them that they need. */
interface Window {
  line: LineText;
  /** Of the window's start, in the whole line. */
  offset: number;
  from: number;
  to: number;
}

/** One character on each side decides whether a match is a whole word. */
const NEIGHBOUR = 2;

function* slidingWindows(pieces: Iterable<string>, reach: number): Generator<Window> {
  let text = '';
  let offset = 0;
  let from = 0;
  for (const piece of pieces) {
    text += piece;
    const to = text.length - reach - NEIGHBOUR;
    if (to <= from) continue;
    yield { line: new LineText(text), offset, from, to };
    from = Math.min(to, NEIGHBOUR);
    offset += to - from;
    text = text.slice(to - from);
  }
  yield { line: new LineText(text), offset, from, to: Infinity };
}

/** Searches a streamed line: literals through all of it, regular expressions up to their limit. */
export class LongLineSearch {
  private head?: string;

  constructor(
    private readonly matcher: Matcher,
    private readonly line: StreamedLine,
  ) {}

  matches(): boolean {
    return this.matcher.decide(this.termsFound());
  }

  termsFound(): (term: TermMatcher) => boolean {
    const missing = new Set(this.matcher.terms.filter((term) => term.reach < Infinity));
    if (missing.size > 0) {
      for (const { line, from, to } of this.windows([...missing])) {
        for (const term of missing) if ((term.find(line, from)?.start ?? Infinity) < to) missing.delete(term);
        if (missing.size === 0) break;
      }
    }
    return (term) =>
      term.reach < Infinity ? !missing.has(term) : term.find(new LineText(this.readHead()), 0) !== undefined;
  }

  *marks(): Generator<Mark> {
    const terms = this.matcher.positiveTerms;
    if (terms.length === 0) return;
    if (terms.some((term) => term.reach === Infinity))
      return yield* this.matcher.marks(new LineText(this.readHead()));
    let markedUpTo = 0;
    for (const { line, offset, from, to } of this.windows(terms)) {
      for (const { start, end, term } of this.matcher.marks(line, Math.max(from, markedUpTo - offset))) {
        if (start >= to) break;
        markedUpTo = offset + end;
        yield { start: offset + start, end: markedUpTo, term };
      }
    }
  }

  private windows(terms: TermMatcher[]): Generator<Window> {
    return slidingWindows(this.line.pieces(), Math.max(...terms.map((term) => term.reach)));
  }

  private readHead(): string {
    return (this.head ??= this.line.head());
  }
}
