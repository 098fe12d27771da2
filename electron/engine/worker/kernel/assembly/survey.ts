import { HAS_BARE_TERMINATOR, HAS_CRLF, HAS_ESCAPE, HAS_NON_ASCII, HAS_ODD_CASE } from '../flags';
import { before, equalUnits, splatUnit } from './simd';

const LF = 0x0a;
const CR = 0x0d;
const ESC = 0x1b;
/** Byte counters overflow after 255 steps; each step of 64 bytes can add four. */
const BYTES_PER_TALLY: usize = 63 * 64;

let flags = 0;

/** What the last survey found. */
export function surveyFlags(): i32 {
  return flags;
}

function sumBytes(tally: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(tally));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

function sum4(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.add(i8x16.add(a, b), i8x16.add(c, d));
}

/** Must agree with `isOddCase` in match/case-variants.ts. */
function startsOddCase(at: usize): bool {
  if (load<u16>(at) == 0xbfc5) return true; // U+017F
  const bytes = bswap(load<u32>(at)) >> 8;
  if (bytes == 0xe284a6 || bytes == 0xe284aa || bytes == 0xe284ab) return true; // U+2126, U+212A, U+212B
  return bytes == 0xe1ba9e || bytes == 0xe1bebe || bytes >> 4 == 0xe1b28; // U+1E9E, U+1FBE, U+1C8x
}

function hasOddCase(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const leads = v128.or(
      i8x16.eq(bytes, i8x16.splat(<i8>0xc5)),
      v128.or(i8x16.eq(bytes, i8x16.splat(<i8>0xe1)), i8x16.eq(bytes, i8x16.splat(<i8>0xe2))),
    );
    for (let bits = i8x16.bitmask(leads); bits != 0; bits &= bits - 1) {
      if (startsOddCase(at + ctz(bits))) return true;
    }
  }
  return false;
}

function terminatorFlags(terminators: i32, afterCr: i32): i32 {
  return (afterCr > 0 ? HAS_CRLF : 0) | (terminators > afterCr ? HAS_BARE_TERMINATOR : 0);
}

/** Which of ESC and CRLF made the first pass suspicious. Reads one byte before `start`. */
function surveyControls(start: usize, end: usize, terminator: v128): i32 {
  let escapes = 0;
  let afterCr = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const pairs = v128.and(i8x16.eq(bytes, terminator), i8x16.eq(v128.load(at - 1), i8x16.splat(<i8>CR)));
    afterCr += popcnt(inline.always(before(i8x16.bitmask(pairs), at, end)));
    escapes |= inline.always(before(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>ESC))), at, end));
  }
  if (escapes != 0) flags |= HAS_ESCAPE;
  return afterCr;
}

let plainLines = 0;

/** Passes over text that is only printable ASCII and LF, which needs fewer steps. Returns where that ends. */
function skipPlain(start: usize, end: usize): usize {
  const lf = i8x16.splat(<i8>LF);
  // As signed bytes, those outside ASCII are below it too.
  const printable = i8x16.splat(<i8>(ESC + 1));
  let at = start;
  while (at + 64 <= end) {
    let lines = i8x16.splat(0);
    let others = i8x16.splat(0);
    let step = at;
    for (const last = min(end, at + BYTES_PER_TALLY) - 64; step <= last; step += 64) {
      const a = v128.load(step);
      const b = v128.load(step, 16);
      const c = v128.load(step, 32);
      const d = v128.load(step, 48);
      lines = i8x16.sub(lines, sum4(i8x16.eq(a, lf), i8x16.eq(b, lf), i8x16.eq(c, lf), i8x16.eq(d, lf)));
      others = i8x16.sub(
        others,
        sum4(
          i8x16.gt_s(printable, a),
          i8x16.gt_s(printable, b),
          i8x16.gt_s(printable, c),
          i8x16.gt_s(printable, d),
        ),
      );
    }
    if (v128.any_true(v128.xor(lines, others))) break;
    plainLines += sumBytes(lines);
    at = step;
  }
  return at;
}

/** Counts the terminators among single bytes, and notes what else is there. */
export function survey(start: usize, end: usize, terminator: i32): i32 {
  const wanted = i8x16.splat(<i8>terminator);
  // One unsigned minimum catches CR and ESC together with the rare controls between them.
  const firstControl = i8x16.splat(<i8>CR);
  let nearestControl = i8x16.splat(-1);
  let seen = i8x16.splat(0);
  plainLines = 0;
  let at = terminator == LF ? skipPlain(start, end) : start;
  let count = plainLines;
  while (at + 64 <= end) {
    let tally = i8x16.splat(0);
    for (const stop = min(end, at + BYTES_PER_TALLY); at + 64 <= stop; at += 64) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c = v128.load(at, 32);
      const d = v128.load(at, 48);
      tally = i8x16.sub(
        tally,
        sum4(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted)),
      );
      seen = v128.or(seen, v128.or(v128.or(a, b), v128.or(c, d)));
      nearestControl = i8x16.min_u(
        nearestControl,
        i8x16.min_u(
          i8x16.min_u(i8x16.sub(a, firstControl), i8x16.sub(b, firstControl)),
          i8x16.min_u(i8x16.sub(c, firstControl), i8x16.sub(d, firstControl)),
        ),
      );
    }
    count += sumBytes(tally);
  }
  let nonAscii = i8x16.bitmask(seen);
  let controls = i8x16.bitmask(i8x16.le_u(nearestControl, i8x16.splat(<i8>(ESC - CR))));
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    count += popcnt(before(i8x16.bitmask(i8x16.eq(bytes, wanted)), at, end));
    nonAscii |= before(i8x16.bitmask(bytes), at, end);
    const isControl = i8x16.le_u(i8x16.sub(bytes, firstControl), i8x16.splat(<i8>(ESC - CR)));
    controls |= before(i8x16.bitmask(isControl), at, end);
  }

  flags = 0;
  if (nonAscii != 0) flags = HAS_NON_ASCII | (hasOddCase(start, end) ? HAS_ODD_CASE : 0);
  const afterCr = controls != 0 || load<u8>(start - 1) == CR ? surveyControls(start, end, wanted) : 0;
  flags |= terminatorFlags(count, afterCr);
  return count;
}

/** As `survey`, for UTF-16 and UTF-32. Only the terminator flags are set. */
export function surveyWide(start: usize, end: usize, terminator: i32, cr: i32, unitBytes: i32): i32 {
  const wanted = splatUnit(terminator, unitBytes);
  const wantedBefore = splatUnit(cr, unitBytes);
  let terminatorBytes = 0;
  let afterCrBytes = 0;
  for (let at = start; at < end; at += 16) {
    const found = inline.always(equalUnits(v128.load(at), wanted, unitBytes));
    const pairs = v128.and(
      found,
      inline.always(equalUnits(v128.load(at - unitBytes), wantedBefore, unitBytes)),
    );
    terminatorBytes += popcnt(inline.always(before(i8x16.bitmask(found), at, end)));
    afterCrBytes += popcnt(inline.always(before(i8x16.bitmask(pairs), at, end)));
  }
  flags = terminatorFlags(terminatorBytes, afterCrBytes);
  return terminatorBytes / unitBytes;
}
