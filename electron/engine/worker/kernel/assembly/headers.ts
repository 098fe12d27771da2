// The headers that have been met, each with its level. A log has few, once all digits are taken as one.
import { levelEnd, levelStart, slotEnd } from './level';
import { isLike, LIKENESS_BYTES, LIKENESS_LENGTH, takeLikeness } from './likeness';

@unmanaged
export class Header {
  /** It holds in this one alone. */
  era: u32;
  level: i32;
  /** Of the level's word, from the header's start. */
  from: usize;
  to: usize;
}

const HEADERS = 64;
const HEADER_BYTES = 128;
const headers = memory.data(HEADERS * HEADER_BYTES, 16);
let era: u32 = 0;
/** Two bytes from here tell the levels apart, and so choose a header's place. */
let telling: usize = 0;

export function forgetHeaders(): void {
  era++;
  telling = 0;
}

function placeFor(start: usize): usize {
  return headers + ((<u32>load<u16>(start + telling) * 0x9e3779b1) >> 26) * HEADER_BYTES;
}

export function headerLike(start: usize): Header | null {
  const place = inline.always(placeFor(start));
  const header = changetype<Header>(place + LIKENESS_BYTES);
  return header.era == era && inline.always(isLike(place, start)) ? header : null;
}

/** Of the header that was read last. */
export function keepHeader(start: usize, level: i32): void {
  if (slotEnd <= start || slotEnd - start > LIKENESS_LENGTH) return;
  if (!telling) telling = levelStart - start;
  const place = placeFor(start);
  const header = changetype<Header>(place + LIKENESS_BYTES);
  takeLikeness(place, start, slotEnd - start, true);
  header.era = era;
  header.level = level;
  header.from = levelStart - start;
  header.to = levelEnd - start;
}
