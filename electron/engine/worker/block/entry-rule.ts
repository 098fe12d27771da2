import { isComment } from '../fields/comments';
import {
  grammarOf,
  isEmptyRow,
  joinRecord,
  type Grammar,
  type Joined,
  type NextLine,
} from '../fields/delimited';
import type { EntryRef } from '../fields/entry-ref';
import type { Scheme } from '../fields/scheme';
import { heap, kernel } from '../kernel/kernel';
import { LineSet } from '../match/line-set';
import type { PlainText } from '../text/plain-text';

/**
 * Which lines of a file belong together as one entry. Without a rule, each line is one. A new kind of entry
 * needs a rule here and a `Grouping` for it; counting, rows and output go by `Entries` alone.
 */
export interface EntryRule extends Grammar {
  /** A line break inside quotes does not end the entry. */
  kind: 'quoted';
  /** The lines at the start of the file that belong to no entry. */
  leadingLines: number;
}

export function entryRuleOf(scheme: Scheme): EntryRule | undefined {
  if (scheme.kind !== 'table') return undefined;
  return { kind: 'quoted', leadingLines: scheme.leadingLines, ...grammarOf(scheme) };
}

/** A rule, as code. */
export interface Grouping {
  /** Every line that may start an entry of several lines. */
  mayRunOn(text: PlainText, allLines: LineSet): LineSet | undefined;
  /** The entry that starts with a line. */
  join(first: string, following: Iterable<NextLine>): Joined;
  /** A blank entry is not counted. A comment is one. */
  isBlank(entry: EntryRef): boolean;
  /** A glance at how the lines start, which spares asking of each. */
  mayHaveBlanks(text: PlainText, allLines: LineSet): boolean;
}

const QUOTE = 0x22;
const NO_BREAK_LEAD = 0xc2;
const openLines = new LineSet();

export function groupingFor(rule: EntryRule): Grouping {
  const { delimiter, comment, noteMark, hasBackslashEscapes = false } = rule;
  const mark = (comment ?? noteMark)?.charCodeAt(0);
  const code = delimiter.charCodeAt(0);
  return {
    mayRunOn(text, allLines) {
      if (kernel.findUnit(text.start, text.end, QUOTE, 1) < 0) return undefined;
      if (code > 0x7f) return allLines;
      if (!hasBackslashEscapes && kernel.areQuotesPaired(text.start, text.end, text.terminator, code))
        return undefined;
      return openLines.fillFromKernel(text, (out) =>
        kernel.listOpenLines(text.start, text.end, text.terminator, code, Number(hasBackslashEscapes), out),
      );
    },
    join: (first, following) => joinRecord(first, following, rule),
    mayHaveBlanks(text, { ends, size }) {
      const { bytes } = heap;
      for (let line = 0, start = text.start; line < size; start = ends[line++]! + 1) {
        // Empty cells and an opening quote may come first.
        while (bytes[start] === code || bytes[start] === QUOTE) start++;
        const first = bytes[start]!;
        if (
          first <= QUOTE ||
          first === NO_BREAK_LEAD ||
          first === text.terminator ||
          first === mark ||
          code > 0x7f
        )
          return true;
      }
      return false;
    },
    isBlank({ text, bytes, start, end }) {
      const isMarked = (text === undefined ? bytes[start] : text.charCodeAt(0)) === mark;
      if (isMarked && isComment(text ?? bytes.toString('utf8', start, end), rule)) return true;
      for (let at = start; at < end && text === undefined; at++) {
        if (bytes[at]! > QUOTE && bytes[at]! < 0x80 && bytes[at] !== code) return false;
      }
      return isEmptyRow(text ?? bytes.toString('utf8', start, end), delimiter);
    },
  };
}
