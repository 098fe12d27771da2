import type { Span } from '../../../../shared/rows';
import { HAS_ODD_CASE } from '../kernel/flags';
import { kernel } from '../kernel/kernel';
import { lineStartOf, type PlainText } from '../text/plain-text';
import { writeKeywordProgram } from './keyword-program';
import { LineSet } from './line-set';
import type { LineText } from './line-text';
import { writeLiteralProgram, type FixedNeedle } from './literal-program';
import type { MatchOptions, TermMatcher } from './term-matcher';

/** Below one line in this many bytes, visiting the lines beats scanning the whole text. */
const SPARSE_BYTES_PER_LINE = 2048;

/** A term that the kernel finds alone. */
abstract class KernelTerm implements TermMatcher {
  private readonly found = new LineSet();

  constructor(
    protected readonly program: number,
    readonly reach: number,
  ) {}

  protected abstract findStart(from: number, textStart: number, end: number): number;
  protected abstract endOfMatch(start: number): number;
  protected abstract listLines(text: PlainText, out: number): number;

  select(text: PlainText, within?: LineSet): LineSet {
    const { found } = this;
    if (!within || within.size * SPARSE_BYTES_PER_LINE > text.end - text.start) {
      found.fillFromKernel(text, (out) => this.listLines(text, out));
      return within ? found.keep(within, true) : found;
    }
    found.reset(within.size);
    for (let index = 0; index < within.size; index++) {
      const end = within.ends[index]!;
      const start = lineStartOf(text, end);
      if (this.findStart(start, start, end) >= 0) found.add(end);
    }
    return found;
  }

  find(line: LineText, from: number): Span | undefined {
    const start = this.findStart(line.addressOf(from), line.utf8.start, line.utf8.end);
    return start < 0 ? undefined : { start: line.indexOf(start), end: line.indexOf(this.endOfMatch(start)) };
  }

  dispose(): void {
    kernel.release(this.program);
  }
}

/** Any of many literals, in any spelling. */
export class KeywordsTerm extends KernelTerm {
  constructor(keywords: string[], options: MatchOptions) {
    super(
      writeKeywordProgram(keywords, options),
      keywords.reduce((longest, keyword) => Math.max(longest, keyword.length), 0),
    );
  }

  protected findStart(from: number, textStart: number, end: number): number {
    return kernel.findKeyword(this.program, from, textStart, end);
  }

  protected endOfMatch(): number {
    return kernel.keywordEnd();
  }

  protected listLines(text: PlainText, out: number): number {
    return kernel.selectKeywords(this.program, text.start, text.end, text.terminator, out);
  }
}

/** One literal on the SIMD path. Text with oddly cased letters goes to the trie, which knows them all. */
export class LiteralTerm extends KernelTerm {
  private readonly byteLength: number;
  private general?: KeywordsTerm;

  constructor(
    private readonly literal: string,
    private readonly needle: FixedNeedle,
    private readonly options: MatchOptions,
  ) {
    const { address, length } = writeLiteralProgram(needle, options);
    super(address, literal.length);
    this.byteLength = length;
  }

  override select(text: PlainText, within?: LineSet): LineSet {
    const general = this.generalFor(text);
    return general ? general.select(text, within) : super.select(text, within);
  }

  override find(line: LineText, from: number): Span | undefined {
    const general = this.generalFor(line.utf8);
    return general ? general.find(line, from) : super.find(line, from);
  }

  override dispose(): void {
    super.dispose();
    this.general?.dispose();
  }

  protected findStart(from: number, textStart: number, end: number): number {
    return kernel.findLiteral(this.program, from, textStart, end);
  }

  protected endOfMatch(start: number): number {
    return start + this.byteLength;
  }

  protected listLines(text: PlainText, out: number): number {
    return kernel.selectLiteral(this.program, text.start, text.end, text.terminator, out);
  }

  private generalFor(text: PlainText): KeywordsTerm | undefined {
    if (!this.needle.omitsOddCase || !(text.flags & HAS_ODD_CASE)) return undefined;
    return (this.general ??= new KeywordsTerm([this.literal], this.options));
  }
}
