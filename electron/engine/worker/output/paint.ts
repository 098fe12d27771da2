import type { Span } from '../../../../shared/rows';
import type { Block } from '../block/block';
import { matcherFor } from '../block/matcher-cache';
import { marksOf } from '../block/select';
import type { Matcher } from '../match/matcher';
import { COLOURS, inColour, type Colouring } from './style';

const splitsPair = (text: string, at: number): boolean => (text.codePointAt(at - 1) ?? 0) > 0xffff;

/** The text with its marks in colour. They count from `offset` units before it. No colour runs over a line's end. */
export function paint(text: string, marks: Iterable<Span>, offset = 0): string {
  let painted = '';
  let done = 0;
  for (const mark of marks) {
    // Outside Unicode mode, a regex can match half a character.
    const start = Math.max(done, mark.start - offset - Number(splitsPair(text, mark.start - offset)));
    const end = Math.min(text.length, mark.end - offset + Number(splitsPair(text, mark.end - offset)));
    if (end <= start) continue;
    painted +=
      text.slice(done, start) +
      text.slice(start, end).replace(/[^\r\n]+/g, (run) => inColour(COLOURS.match, run));
    done = end;
  }
  return painted + text.slice(done);
}

/** Colours the rows of one block, which it is given in order. */
export class Painter {
  private readonly matcher: Matcher;
  /** A matching record that is printed line by line, as it is with context. `at` is how far that has got. */
  private record?: { text: string; marks: Span[]; at: number; lastOrdinal: number };

  constructor(
    private readonly block: Block,
    { query }: Colouring,
  ) {
    this.matcher = matcherFor(query, block.access);
  }

  /** `shown` is the row's text, with or without placeholders. */
  paint(shown: string, ordinal: number, isMatch: boolean): string {
    const { block, matcher } = this;
    const { entryRule, joinsEntries } = block.access;
    const joined = isMatch && entryRule && !joinsEntries ? block.entries.joined.get(ordinal) : undefined;
    if (joined) {
      const marks = [...marksOf(block, ordinal, matcher)];
      this.record = { text: joined.text, marks, at: 0, lastOrdinal: ordinal + joined.lines - 1 };
    }
    const { record } = this;
    if (!record || ordinal > record.lastOrdinal)
      return isMatch ? paint(shown, marksOf(block, ordinal, matcher)) : shown;
    const offset = record.text.indexOf(block.lineText(ordinal), record.at);
    record.at = offset + shown.length;
    return paint(shown, record.marks, offset);
  }
}
