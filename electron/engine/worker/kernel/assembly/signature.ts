// A text's signature has one bit set for each run of four characters in it. Remembered indexes hold these
// bits, so any change here needs a new FORMAT_VERSION in remember/manifest.ts.

import { SIGNATURE_BITS } from '../flags';

const FACTOR: u32 = 0x9e3779b1;
const FOLD_BITS: u32 = 0x20202020;
/** Leaves a number below `SIGNATURE_BITS`. */
const SHIFT: u32 = 18;
/** The signature being made, as a byte for each bit. */
const SEEN = memory.data(SIGNATURE_BITS, 16);
const BITS_BYTES = 1024;
const BITS = memory.data(BITS_BYTES, 16);

/**
 * A character as one byte. The two cases of most letters share theirs. That only helps speed: a query asks
 * for the symbols of every spelling.
 */
export function symbolOf(codePoint: u32): u32 {
  if (codePoint < 0x80) return codePoint | 0x20;
  if (codePoint == 0x17f) return 0x73;
  if (codePoint == 0x212a) return 0x6b;
  let folded = codePoint;
  if (codePoint - 0xc0 < 0x20 || codePoint - 0x391 < 0x19 || codePoint - 0x410 < 0x20) folded += 0x20;
  else if (codePoint - 0x100 < 0x150 || codePoint >> 8 == 0x1e) folded |= 1;
  const mixed = folded + (folded >> 6) * 11;
  return 0xa0 | (mixed & 0x1f) | ((mixed & 0x20) << 1);
}

/** For four symbols, the first in the lowest byte. */
export function bitOf(symbols: u32): u32 {
  return ((symbols | FOLD_BITS) * FACTOR) >> SHIFT;
}

/** Writes a byte for each character, and returns where they end. Bad UTF-8 never swallows a good character. */
export function toSymbols(start: usize, end: usize, outStart: usize): usize {
  let out = outStart;
  for (let at = start; at < end;) {
    const bytes = v128.load(at);
    const ascii = min<usize>(ctz(i8x16.bitmask(bytes) | 0x10000), end - at);
    v128.store(out, bytes);
    at += ascii;
    out += ascii;
    while (at < end && load<u8>(at) >= 0x80) {
      const lead: u32 = load<u8>(at++);
      const length = clz<u32>(~(lead << 24));
      let codePoint = lead & (0x7f >> min<u32>(length, 7));
      for (let left = length - 1; left > 0 && at < end && load<u8>(at) >> 6 == 2; left--)
        codePoint = (codePoint << 6) | (load<u8>(at++) & 0x3f);
      store<u8>(out++, symbolOf(codePoint));
    }
  }
  return out;
}

function bitsOf(at: usize): v128 {
  const symbols = v128.or(v128.load(at), i32x4.splat(FOLD_BITS));
  return i32x4.shr_u(i32x4.mul(symbols, i32x4.splat(FACTOR)), SHIFT);
}

/** A fixed address saves an addition for every byte. */
function note(bit: u32): void {
  store<u8>(bit, 0xff, SEEN);
}

function noteEight(bits: usize): void {
  note(load<u16>(bits));
  note(load<u16>(bits, 2));
  note(load<u16>(bits, 4));
  note(load<u16>(bits, 6));
  note(load<u16>(bits, 8));
  note(load<u16>(bits, 10));
  note(load<u16>(bits, 12));
  note(load<u16>(bits, 14));
}

/** Adds each run of four symbols to the signature. ASCII is its own symbols. */
export function sign(start: usize, end: usize): void {
  let at = start;
  while (at + 19 <= end) {
    let next = BITS;
    for (; at + 19 <= end && next < BITS + BITS_BYTES; at += 16, next += 32) {
      v128.store(next, i16x8.narrow_i32x4_u(inline.always(bitsOf(at)), inline.always(bitsOf(at + 1))));
      v128.store(
        next,
        i16x8.narrow_i32x4_u(inline.always(bitsOf(at + 2)), inline.always(bitsOf(at + 3))),
        16,
      );
    }
    for (let bits = BITS; bits < next; bits += 32) {
      inline.always(noteEight(bits));
      inline.always(noteEight(bits + 16));
    }
  }
  for (; at + 4 <= end; at++) note(bitOf(load<u32>(at)));
}

/** Fills the signature, or empties it. */
export function fillSignature(isFull: bool): void {
  memory.fill(SEEN, isFull ? 0xff : 0, SIGNATURE_BITS);
}

/** Copies the signature into one bit of each byte of `plane`. */
export function mergeSignature(plane: usize, place: i32): void {
  const bit = i8x16.shl(i8x16.splat(1), place);
  for (let at: usize = 0; at < <usize>SIGNATURE_BITS; at += 16) {
    v128.store(plane + at, v128.or(v128.load(plane + at), v128.and(v128.load(SEEN + at), bit)));
  }
}

/** Moves the plane of eight blocks into one byte of each row of a table, and clears it. */
export function spreadPlane(plane: usize, column: usize, rowBytes: usize): void {
  for (let bit: usize = 0; bit < <usize>SIGNATURE_BITS; bit++)
    store<u8>(column + bit * rowBytes, load<u8>(plane + bit));
  memory.fill(plane, 0, SIGNATURE_BITS);
}
