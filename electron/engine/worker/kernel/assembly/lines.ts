import { before, equalBits, equalUnits, splatUnit } from './simd';

/** The address of the first code unit that equals `value`, or -1. */
export function findUnit(start: usize, end: usize, value: i32, unitBytes: i32): i32 {
  const wanted = splatUnit(value, unitBytes);
  for (let at = start; at < end; at += 16) {
    const bits = i8x16.bitmask(inline.always(equalUnits(v128.load(at), wanted, unitBytes)));
    if (bits == 0) continue;
    const found = at + ctz(bits);
    return found + unitBytes <= end ? <i32>found : -1;
  }
  return -1;
}

/** The first of four bytes, or `end`. */
export function findAny(from: usize, end: usize, first: u32, second: u32, third: u32, fourth: u32): usize {
  for (let at = from; at < end; at += 16) {
    const bytes = v128.load(at);
    const bits = i8x16.bitmask(
      v128.or(
        v128.or(i8x16.eq(bytes, i8x16.splat(<i8>first)), i8x16.eq(bytes, i8x16.splat(<i8>second))),
        v128.or(i8x16.eq(bytes, i8x16.splat(<i8>third)), i8x16.eq(bytes, i8x16.splat(<i8>fourth))),
      ),
    );
    if (bits != 0) return min(end, at + ctz(bits));
  }
  return end;
}

/** The terminator at or after `inside`. Text always ends with one. */
export function lineEnd(inside: usize, terminator: v128): usize {
  let at = inside;
  while (true) {
    const bits = inline.always(equalBits(at, terminator));
    if (bits != 0) return at + <usize>ctz(bits);
    at += 64;
  }
}

/** Where the line whose terminator is at `end` starts. */
export function lineStart(textStart: usize, end: usize, terminator: i32): usize {
  const wanted = i8x16.splat(<i8>terminator);
  for (let at = end; at > textStart; at -= 16) {
    const bits = i8x16.bitmask(i8x16.eq(v128.load(at - 16), wanted));
    if (bits != 0) return max(textStart, at + 16 - <usize>clz(bits));
  }
  return textStart;
}

/** Writes the address of every terminator to `out`, and returns how many there are. */
export function listLineEnds(start: usize, end: usize, terminator: i32, out: usize): i32 {
  const wanted = i8x16.splat(<i8>terminator);
  let next = out;
  let at = start;
  for (; at + 64 <= end; at += 64) {
    let bits = inline.always(equalBits(at, wanted));
    // Whether there is a first cannot be predicted, so it is written either way.
    store<u32>(next, at + <usize>ctz(bits));
    next += 4 * <usize>(bits != 0);
    for (bits &= bits - 1; bits != 0; bits &= bits - 1) {
      store<u32>(next, at + <usize>ctz(bits));
      next += 4;
    }
  }
  for (; at < end; at += 16) {
    for (let bits = before(i8x16.bitmask(i8x16.eq(v128.load(at), wanted)), at, end); bits; bits &= bits - 1) {
      store<u32>(next, at + ctz(bits));
      next += 4;
    }
  }
  return <i32>((next - out) >> 2);
}
