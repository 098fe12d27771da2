import type { Span } from '../../../../shared/rows';
import type { Findings } from '../../base/snapshot';
import type { LineFacts } from '../fields/built-in';
import type { Scheme } from '../fields/scheme';
import type { PlainText } from '../text/plain-text';
import type { TimeContext } from '../time/typed-time';
import type { Sample } from './anchors';
import type { LineSet } from './line-set';
import type { LineText } from './line-text';
import type { MetMisfits } from './met-misfits';

export interface MatchOptions {
  caseSensitive: boolean;
  wholeWord: boolean;
  sample: Sample;
  scheme?: Scheme;
  /** Those of the task that is using the matcher. */
  findings: Findings;
  /** Set while lines are being counted. */
  misfits?: MetMisfits;
  timeContext?: TimeContext;
  /** For the built-in fields: the block that is being searched, and the line that `find` is given. */
  line?: { facts: LineFacts; ordinal: number };
}

export interface TermMatcher {
  /** The longest match there can be, in UTF-16 units; `Infinity` for a regular expression. */
  readonly reach: number;
  /** The lines that contain the term, of those in `within` if given. The next call reuses the set. */
  select(text: PlainText, within?: LineSet): LineSet;
  /** The leftmost match that starts at or after `from`. */
  find(line: LineText, from: number): Span | undefined;
  /** Frees kernel memory. */
  dispose(): void;
}

/** The leftmost of the spans, and of those the longest. */
export function leftmostLongest<T extends Span>(spans: (T | undefined)[]): T | undefined {
  let best: T | undefined;
  for (const span of spans) {
    if (span && (!best || span.start < best.start || (span.start === best.start && span.end > best.end))) {
      best = span;
    }
  }
  return best;
}
