import { allowsUnicodeMode } from '../../../../shared/query/regex-syntax';
import type { Span } from '../../../../shared/rows';
import { HAS_NON_ASCII } from '../kernel/flags';
import { heap } from '../kernel/kernel';
import { plainWordCharacter, WORD_CHARACTER } from '../kernel/word-characters';
import { lineStartOf, textEndOf, type PlainText } from '../text/plain-text';
import { LineSet } from './line-set';
import type { LineText } from './line-text';
import { withShortEnds } from './short-ends';
import type { MatchOptions, TermMatcher } from './term-matcher';

/** Above one line in this many bytes, one string for the whole text beats a string for each line. */
const DENSE_BYTES_PER_LINE = 1024;
const SCOUTED_LENGTH = 200;

/**
 * What this thread is trying just now, if `regex` is set. It stays when the thread is interrupted. Without `text`,
 * the line is in the kernel's memory from `start` to `end`: noting numbers for each line costs less than a string.
 */
export const trying = {
  regex: undefined as RegExp | undefined,
  pattern: '',
  text: undefined as string | undefined,
  from: 0,
  start: 0,
  end: 0,
};

function compile(pattern: string, { caseSensitive, wholeWord }: MatchOptions): RegExp {
  const unicodeMode = allowsUnicodeMode(pattern);
  // With `s`, a dot also matches a CR inside a line.
  const flags = `s${unicodeMode ? 'u' : ''}${caseSensitive ? '' : 'i'}`;
  if (!wholeWord) return new RegExp(pattern, flags);
  const word = unicodeMode ? WORD_CHARACTER : plainWordCharacter();
  return new RegExp(`(?<!${word})(?:${pattern})(?!${word})`, flags);
}

/** A regular expression, run by V8 on the lines that its prefilter lets through. */
export class RegexTerm implements TermMatcher {
  private readonly tester: RegExp;
  private readonly finder: RegExp;
  /** The tester, from a place on. */
  private readonly scout?: RegExp;
  private readonly all = new LineSet();
  private readonly found = new LineSet();

  constructor(
    private readonly pattern: string,
    options: MatchOptions,
    private readonly prefilter?: TermMatcher,
    readonly reach = Infinity,
  ) {
    const whole = compile(pattern, options);
    this.finder = new RegExp(whole, `${whole.flags}g`);
    this.tester = options.wholeWord ? whole : new RegExp(withShortEnds(pattern, whole.unicode), whole.flags);
    if (this.tester.source !== whole.source) this.scout = new RegExp(this.tester, this.finder.flags);
  }

  select(text: PlainText, within?: LineSet): LineSet {
    const candidates = this.prefilter?.select(text, within) ?? within ?? this.all.fillWithAll(text);
    const found = this.found.reset(candidates.size);
    const encoding = text.flags & HAS_NON_ASCII ? 'utf8' : 'latin1';
    const isDense = candidates.size * DENSE_BYTES_PER_LINE > text.end - text.start;
    const whole = isDense && encoding === 'latin1' ? heap.bytes.toString(encoding, text.start, text.end) : '';
    this.begin(this.tester, undefined, 0);
    for (let index = 0; index < candidates.size; index++) {
      const terminatorAt = candidates.ends[index]!;
      const start = lineStartOf(text, terminatorAt);
      const end = textEndOf(text, start, terminatorAt);
      const line = whole
        ? whole.slice(start - text.start, end - text.start)
        : heap.bytes.toString(encoding, start, end);
      trying.start = start;
      trying.end = end;
      if (this.tester.test(line)) found.add(terminatorAt);
    }
    trying.regex = undefined;
    return found;
  }

  find(line: LineText, from: number): Span | undefined {
    // With a repeat at its start, the finder takes the square of a line's length to find nothing.
    if (this.scout && line.text.length - from > SCOUTED_LENGTH && !this.search(this.scout, line.text, from))
      return undefined;
    const match = this.search(this.finder, line.text, from);
    return match ? { start: match.index, end: match.index + match[0].length } : undefined;
  }

  dispose(): void {
    this.prefilter?.dispose();
  }

  private begin(regex: RegExp, text: string | undefined, from: number): void {
    trying.pattern = this.pattern;
    trying.text = text;
    trying.start = trying.end = 0;
    trying.from = regex.lastIndex = from;
    trying.regex = regex;
  }

  private search(regex: RegExp, text: string, from: number): RegExpExecArray | null {
    this.begin(regex, text, from);
    const match = regex.exec(text);
    trying.regex = undefined;
    return match;
  }
}
