import { equalBits } from './simd';

const QUOTE = 0x22;
const SPACE = 0x20;
const BACKSLASH = 0x5c;

function startsCell(quote: usize, lineStart: usize, delimiter: u32): bool {
  let at = quote;
  while (at > lineStart && load<u8>(at - 1) == SPACE && delimiter != SPACE) at--;
  return at == lineStart || <u32>load<u8>(at - 1) == delimiter;
}

/** Within quotes, so the opening one ends the search. */
function isEscaped(quote: usize): bool {
  let at = quote;
  while (load<u8>(at - 1) == BACKSLASH) at--;
  return ((quote - at) & 1) == 1;
}

/** Lists the ends of the lines of a table that end within quotes. The grammar is that of fields/delimited.ts. */
export function listOpenLines(
  start: usize,
  end: usize,
  terminator: i32,
  delimiter: u32,
  hasEscapes: bool,
  out: usize,
): i32 {
  let count = 0;
  let lineStart = start;
  let isInside = false;
  let doubled: usize = 0;
  for (let step = start; step < end; step += 64) {
    const quotes = inline.always(equalBits(step, i8x16.splat(<i8>QUOTE)));
    for (
      let bits = quotes | inline.always(equalBits(step, i8x16.splat(<i8>terminator)));
      bits != 0;
      bits &= bits - 1
    ) {
      const at = step + <usize>ctz(bits);
      if (at >= end) break;
      if (load<u8>(at) != QUOTE) {
        if (isInside) store<u32>(out + (count++ << 2), at);
        isInside = false;
        lineStart = at + 1;
      } else if (!isInside) {
        isInside = inline.always(startsCell(at, lineStart, delimiter));
      } else if (at != doubled && !(hasEscapes && isEscaped(at))) {
        if (load<u8>(at + 1) == QUOTE) doubled = at + 1;
        else isInside = false;
      }
    }
  }
  return count;
}

/** A bit for each place from an odd set bit up to the next. */
function betweenPairs(bits: u64): u64 {
  let between = bits ^ (bits << 1);
  between ^= between << 2;
  between ^= between << 4;
  between ^= between << 8;
  between ^= between << 16;
  return between ^ (between << 32);
}

/**
 * Whether quotes simply come in pairs on their lines, each at the start of a cell or doubled. Then no line is open,
 * which this finds with no branch for each quote. It knows of no backslash.
 */
export function areQuotesPaired(start: usize, end: usize, terminator: i32, delimiter: u32): bool {
  let carried: u64 = 0;
  let followsEdge: u64 = 1;
  for (let step = start; step < end; step += 64) {
    const inText = end - step >= 64 ? u64.MAX_VALUE : (u64(1) << u64(end - step)) - 1;
    const quotes = inline.always(equalBits(step, i8x16.splat(<i8>QUOTE)));
    const ends = inline.always(equalBits(step, i8x16.splat(<i8>terminator)));
    const edges = quotes | ends | inline.always(equalBits(step, i8x16.splat(<i8>delimiter)));
    const inside = inline.always(betweenPairs(quotes)) ^ carried;
    if (inside & inText & (ends | (quotes & ~((edges << 1) | followsEdge)))) return false;
    carried = 0 - (inside >> 63);
    followsEdge = edges >> 63;
  }
  return true;
}
