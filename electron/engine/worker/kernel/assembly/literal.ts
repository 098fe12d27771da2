// One needle of a fixed length. match/literal-program.ts writes the program:
//   i32 length, wholeWord, firstAnchor, secondAnchor, checkCount, paddedLength
//   u8 masks[paddedLength], u8 values[paddedLength]: a byte fits when (byte | mask) == value
//   checks, for characters that a mask admits too freely: i32 offset, bitMask, four accepted values
//   u8 isUsed[256]: whether a byte fits anywhere in the needle

import { lineEnd } from './lines';
import { bits64 } from './simd';
import { endsWord, startsWord } from './words';

const HEADER_BYTES: usize = 24;
const CHECK_BYTES: usize = 24;

function isMatch(program: usize, at: usize, textStart: usize): bool {
  const paddedLength = load<u32>(program, 20);
  const masks = program + HEADER_BYTES;
  const values = masks + paddedLength;
  for (let offset: usize = 0; offset < paddedLength; offset += 16) {
    const folded = v128.or(v128.load(at + offset), v128.load(masks + offset));
    if (v128.any_true(v128.xor(folded, v128.load(values + offset)))) return false;
  }
  let check = values + paddedLength;
  for (let left = load<i32>(program, 16); left > 0; left--) {
    const character = load<i32>(at + load<u32>(check)) & load<i32>(check, 4);
    if (!v128.any_true(i32x4.eq(i32x4.splat(character), v128.load(check, 8)))) return false;
    check += CHECK_BYTES;
  }
  return load<i32>(program, 4) == 0 || (startsWord(at, textStart) && endsWord(at + load<u32>(program)));
}

/** Needles shorter than this are checked so quickly that skipping would not pay. */
const SKIPS_FROM: u32 = 32;

/** A byte that fits nowhere in the needle rules out every match that would cover it. Returns where to go on. */
function skipForeignByte(program: usize, at: usize): usize {
  const paddedLength = load<u32>(program, 20);
  const masks = program + HEADER_BYTES;
  const isUsed = masks + 2 * paddedLength + CHECK_BYTES * load<u32>(program, 16);
  for (let offset: usize = 0; offset < paddedLength; offset += 16) {
    const folded = v128.or(v128.load(at + offset), v128.load(masks + offset));
    const misfits = i8x16.bitmask(i8x16.ne(folded, v128.load(masks + paddedLength + offset)));
    if (misfits == 0) continue;
    const misfit = at + offset + ctz(misfits);
    return load<u8>(isUsed + load<u8>(misfit)) ? at : misfit + 1;
  }
  return at;
}

function fits(bytes: v128, mask: v128, value: v128, isExact: bool): v128 {
  return i8x16.eq(isExact ? bytes : v128.or(bytes, mask), value);
}

/**
 * Compares the needle's two anchor bytes at 64 places a step and checks the candidates. With `out` set,
 * it lists the end of each matching line and returns their number; without, it returns the first match.
 */
function search(
  program: usize,
  from: usize,
  textStart: usize,
  end: usize,
  terminator: i32,
  out: usize,
  isExact: bool,
): i32 {
  const length = load<u32>(program);
  if (from + length > end) return out ? 0 : -1;
  const last = end - length;
  const masks = program + HEADER_BYTES;
  const values = masks + load<u32>(program, 20);
  const first = load<u32>(program, 8);
  const second = load<u32>(program, 12);
  const firstMask = v128.load8_splat(masks + first);
  const firstValue = v128.load8_splat(values + first);
  const secondMask = v128.load8_splat(masks + second);
  const secondValue = v128.load8_splat(values + second);
  const terminators = i8x16.splat(<i8>terminator);

  let next = out;
  let at = from;
  while (at <= last) {
    const left = at + first;
    const right = at + second;
    const a = v128.and(
      inline.always(fits(v128.load(left), firstMask, firstValue, isExact)),
      inline.always(fits(v128.load(right), secondMask, secondValue, isExact)),
    );
    const b = v128.and(
      inline.always(fits(v128.load(left, 16), firstMask, firstValue, isExact)),
      inline.always(fits(v128.load(right, 16), secondMask, secondValue, isExact)),
    );
    const c = v128.and(
      inline.always(fits(v128.load(left, 32), firstMask, firstValue, isExact)),
      inline.always(fits(v128.load(right, 32), secondMask, secondValue, isExact)),
    );
    const d = v128.and(
      inline.always(fits(v128.load(left, 48), firstMask, firstValue, isExact)),
      inline.always(fits(v128.load(right, 48), secondMask, secondValue, isExact)),
    );
    const step = at;
    at += 64;
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
    for (let bits = inline.always(bits64(a, b, c, d)); bits != 0; bits &= bits - 1) {
      const candidate = step + <usize>ctz(bits);
      if (candidate > last) break;
      if (!inline.always(isMatch(program, candidate, textStart))) {
        if (length < SKIPS_FROM) continue;
        const resume = skipForeignByte(program, candidate);
        if (resume <= at) continue;
        at = resume;
        break;
      }
      if (!out) return <i32>candidate;
      at = inline.always(lineEnd(candidate, terminators));
      store<u32>(next, at++);
      next += 4;
      break;
    }
  }
  return out ? <i32>((next - out) >> 2) : -1;
}

export function findLiteral(program: usize, from: usize, textStart: usize, end: usize): i32 {
  return search(program, from, textStart, end, 0, 0, false);
}

export function selectLiteral(program: usize, start: usize, end: usize, terminator: i32, out: usize): i32 {
  const masks = program + HEADER_BYTES;
  // Anchors that have one spelling get a loop of their own, which is a third shorter.
  if (load<u8>(masks + load<u32>(program, 8)) | load<u8>(masks + load<u32>(program, 12)))
    return inline.always(search(program, start, start, end, terminator, out, false));
  return inline.always(search(program, start, start, end, terminator, out, true));
}
