import type { Span } from '../../../../shared/rows';
import type { Access } from '../block/access';
import { matcherFor } from '../block/matcher-cache';
import { LongLine } from '../block/streamed-line';
import { LongLineSearch } from '../match/long-line';
import type { Colouring } from './style';

/** The marks of this many pieces are found in one search. They take 64 MiB at most. */
const PIECES_AT_ONCE = 512;

/** Which units of a streamed line are marked, for its pieces to hand on to each other. */
export interface LongMarks {
  /** The line's offset in the file. */
  lineStart: number;
  /** The units that are covered, and how many have been written. */
  from: number;
  to: number;
  written: number;
  /** One for each unit. In shared memory, so that it is not copied from thread to thread. */
  bits: Uint8Array;
}

export function noLongMarks(lineStart: number): LongMarks {
  return { lineStart, from: 0, to: 0, written: 0, bits: new Uint8Array(0) };
}

function search(
  whole: Access,
  { lineStart, written: from }: LongMarks,
  length: number,
  colouring: Colouring,
): LongMarks {
  // What only the colours come across must not change the answer's notices.
  const access = { ...whole, findings: {} };
  const line = new LongLine(access, lineStart);
  const matcher = matcherFor(colouring.query, access, colouring.scheme);
  const searching = new LongLineSearch(matcher, line);
  const isContext = colouring.hasContext && !matcher.usesFacts && !searching.matches();
  if (isContext || matcher.positiveTerms.length === 0) return { ...noLongMarks(lineStart), to: Infinity };
  // No line has more units than bytes.
  const units = Math.max(
    length,
    Math.min(line.measure().end - lineStart, PIECES_AT_ONCE * access.snapshot.layout.longLineBytes),
  );
  const bits = new Uint8Array(new SharedArrayBuffer(Math.ceil(units / 8)));
  for (const { start, end } of searching.marks()) {
    if (start >= from + units) break;
    for (let at = Math.max(0, start - from); at < Math.min(units, end - from); at++)
      bits[at >> 3]! |= 1 << (at & 7);
  }
  return { lineStart, from, to: from + units, written: from, bits };
}

/** The marks in the next `length` units of the line, counted from the first of those. */
export function nextMarks(
  access: Access,
  known: LongMarks,
  length: number,
  colouring: Colouring,
): { marks: Span[]; rest: LongMarks } {
  const current = known.written + length > known.to ? search(access, known, length, colouring) : known;
  const { bits, from, written } = current;
  const isMarked = (at: number): boolean =>
    (bits[(written - from + at) >> 3]! & (1 << ((written - from + at) & 7))) !== 0;
  const marks: Span[] = [];
  for (let at = 0; at < length && bits.length > 0; at++) {
    const start = at;
    while (at < length && isMarked(at)) at++;
    if (at > start) marks.push({ start, end: at });
  }
  return { marks, rest: { ...current, written: written + length } };
}
