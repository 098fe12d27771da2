// Most lines start much as an earlier one did, and what was worked out for that one then holds again. A likeness has,
// for each of some bytes, the least value that it may have and how much more.

export const LIKENESS_LENGTH: usize = 48;
export const LIKENESS_BYTES: usize = 2 * LIKENESS_LENGTH;
const PLACES = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

/** Of exactly these bytes, whatever follows them. With `anyDigits`, any digit may stand for another. */
export function takeLikeness(likeness: usize, start: usize, length: usize, anyDigits: bool): void {
  const zero = i8x16.splat(0x30);
  const nine = i8x16.splat(9);
  for (let at: usize = 0; at < LIKENESS_LENGTH; at += 16) {
    const bytes = v128.load(start + at);
    const isFree = v128.and(i8x16.le_u(i8x16.sub(bytes, zero), nine), i8x16.splat(-(<i8>anyDigits)));
    const isPast = i8x16.ge_s(v128.load(PLACES), i8x16.splat(<i8>(length - at)));
    v128.store(likeness + at, v128.bitselect(zero, bytes, isFree));
    v128.store(likeness + at, v128.or(isPast, v128.and(isFree, nine)), LIKENESS_LENGTH);
  }
}

export function allowDigit(likeness: usize, place: usize, most: u8): void {
  store<u8>(likeness + place, 0x30);
  store<u8>(likeness + place, most, LIKENESS_LENGTH);
}

function excess(likeness: usize, start: usize): v128 {
  return i8x16.sub_sat_u(
    i8x16.sub(v128.load(start), v128.load(likeness)),
    v128.load(likeness, LIKENESS_LENGTH),
  );
}

export function isLike(likeness: usize, start: usize): bool {
  const first = v128.or(
    inline.always(excess(likeness, start)),
    inline.always(excess(likeness + 16, start + 16)),
  );
  return !v128.any_true(v128.or(first, inline.always(excess(likeness + 32, start + 32))));
}
