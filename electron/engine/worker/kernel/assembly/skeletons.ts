// Masks the words of a line that have a digit, are a path, or are very long, and makes each run of blanks one space.
// It goes 64 bytes at a step with no branch on what they hold, since where such words stand cannot be predicted.
import { CELL_BYTES } from '../field-codes';
import { MASKED, SKELETON_BYTES, SKELETON_STEP, WORD_SIGNS } from '../skeleton-codes';
import { BACKSLASH, byteAt, isDigit, isLetter, SPACE } from './bytes';
import { findUnit } from './lines';
import { bits64, equalBits } from './simd';
import { endOfCell, startOfCell } from './splitter';

const SLASH = 0x2f;
/** For each low half of a byte, a bit for each high half with which it is part of a word. */
const wordRows = memory.data(16, 16);
/** For each eight bits, the places of those that are set. */
const places = memory.data(8 * 256, 8);

// V8 builds a constant vector anew at each use, in several steps, but loads one in a single step.
const HIGH_HALVES = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], 16);
const BITS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128], 16);
const SECOND_HALF = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8], 16);

function fillTables(): void {
  for (let byte = 0; byte < 128; byte++) {
    let isWord = isLetter(byte) || isDigit(byte);
    for (let at = 0; at < WORD_SIGNS.length; at++) isWord = isWord || WORD_SIGNS.charCodeAt(at) == byte;
    if (isWord) store<u8>(wordRows + (byte & 15), byteAt(wordRows + (byte & 15)) | (1 << (byte >> 4)));
  }
  for (let bits = 0; bits < 256; bits++)
    for (let bit = 0, count = 0; bit < 8; bit++)
      if (bits & (1 << bit)) store<u8>(places + 8 * bits + count++, bit);
}

function isInWord(byte: u32): bool {
  return byte < 128 && (byteAt(wordRows + (byte & 15)) & (1 << (byte >> 4))) != 0;
}

function outsideWords(bytes: v128): v128 {
  const rows = i8x16.swizzle(v128.load(wordRows), v128.and(bytes, i8x16.splat(15)));
  const columns = i8x16.swizzle(v128.load(HIGH_HALVES), v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(15)));
  return i8x16.eq(v128.and(rows, columns), i8x16.splat(0));
}

function digitsOrBackslashes(bytes: v128): v128 {
  return v128.or(
    i8x16.lt_s(i8x16.add(bytes, i8x16.splat(0x50)), i8x16.splat(-118)),
    i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH)),
  );
}

function withSpaces(bytes: v128): v128 {
  return i8x16.max_u(bytes, i8x16.splat(<i8>SPACE));
}

function blanks(bytes: v128): v128 {
  return i8x16.eq(inline.always(withSpaces(bytes)), i8x16.splat(<i8>SPACE));
}

/** From each of the marks to the end of its word. */
function onward(marks: u64, words: u64): u64 {
  return (((words + marks) ^ words) | marks) & words;
}

function wholeWords(marks: u64, words: u64): u64 {
  let found = inline.always(onward(marks, words));
  let runs = words;
  found |= (found >> 1) & runs;
  runs &= runs >> 1;
  found |= (found >> 2) & runs;
  runs &= runs >> 2;
  found |= (found >> 4) & runs;
  runs &= runs >> 4;
  found |= (found >> 8) & runs;
  runs &= runs >> 8;
  found |= (found >> 16) & runs;
  runs &= runs >> 16;
  return found | ((found >> 32) & runs);
}

/** Writes those of 16 bytes that are `kept`, and returns where they end. */
function writeKept(bytes: v128, masked: u32, kept: u32, out: usize): usize {
  const bit = v128.load(BITS);
  const both = i16x8.splat(<i16>masked);
  const spread = i8x16.shuffle(both, both, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const isMasked = i8x16.eq(v128.and(spread, bit), bit);
  const text = v128.bitselect(i8x16.splat(<i8>MASKED), inline.always(withSpaces(bytes)), isMasked);
  const low = kept & 0xff;
  const high = (kept >> 8) & 0xff;
  const order = v128.load64_lane(places + 8 * high, v128.load64_zero(places + 8 * low), 1);
  const packed = i8x16.swizzle(text, v128.or(order, v128.load(SECOND_HALF)));
  v128.store64_lane(out, packed, 0);
  v128.store64_lane(out + popcnt(low), packed, 1);
  return out + popcnt(kept & 0xffff);
}

/** Between two words, or failing that between two characters. */
function cut(start: usize): usize {
  let end = start + SKELETON_BYTES;
  while (end > start && (byteAt(end) & 0xc0) == 0x80) end--;
  while (end > start && isInWord(byteAt(end - 1))) end--;
  store<u8>(end, MASKED);
  return end + 1;
}

function writeSkeleton(start: usize, end: usize, first: usize): usize {
  let out = first;
  let followsBlank: u64 = 1;
  let at = start;
  while (at < end && out - first <= <usize>SKELETON_BYTES) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let length = <u64>min<usize>(end - at, 64);
    let words = ~inline.always(
      bits64(
        inline.always(outsideWords(a)),
        inline.always(outsideWords(b)),
        inline.always(outsideWords(c)),
        inline.always(outsideWords(d)),
      ),
    );
    if (length == 64 && words == u64.MAX_VALUE) {
      while (at < end && isInWord(byteAt(at))) at++;
      store<u8>(out++, MASKED);
      followsBlank = 0;
      continue;
    }
    // A word that may go on is left for the next step.
    length -= select<u64>(clz(~words), 0, end - at > 64);
    const within = u64.MAX_VALUE >> (64 - length);
    words &= within;
    const digits = inline.always(
      bits64(
        inline.always(digitsOrBackslashes(a)),
        inline.always(digitsOrBackslashes(b)),
        inline.always(digitsOrBackslashes(c)),
        inline.always(digitsOrBackslashes(d)),
      ),
    );
    const spaces = inline.always(
      bits64(
        inline.always(blanks(a)),
        inline.always(blanks(b)),
        inline.always(blanks(c)),
        inline.always(blanks(d)),
      ),
    );
    // One slash within a word, as in I/O, makes no path.
    const slashes = inline.always(equalBits(at, i8x16.splat(<i8>SLASH))) & words;
    const paths = slashes & (~(words << 1) | (inline.always(onward(slashes, words)) << 1));
    const masked = inline.always(wholeWords((digits & words) | paths, words));
    const kept = within & ~(masked & (masked << 1)) & ~(spaces & ((spaces << 1) | followsBlank));
    out = inline.always(writeKept(a, <u32>masked, <u32>kept, out));
    out = inline.always(writeKept(b, <u32>(masked >> 16), <u32>(kept >> 16), out));
    out = inline.always(writeKept(c, <u32>(masked >> 32), <u32>(kept >> 32), out));
    out = inline.always(writeKept(d, <u32>(masked >> 48), <u32>(kept >> 48), out));
    followsBlank = (spaces >> (length - 1)) & 1;
    at += <usize>length;
  }
  return out - first > <usize>SKELETON_BYTES ? cut(first) : out;
}

/** Writes the skeleton of each cell's first line from `out` on, after its byte in `leads`, and a cell for it to `written`. */
export function maskCells(
  cells: usize,
  leads: usize,
  count: i32,
  mayHaveLines: bool,
  written: usize,
  out: usize,
): void {
  if (!byteAt(wordRows)) fillTables();
  let next = out;
  for (let index = 0; index < count; index++) {
    const start = startOfCell(cells, index);
    const lineEnd = mayHaveLines ? findUnit(start, endOfCell(cells, index), 0x0a, 1) : -1;
    const end = lineEnd < 0 ? endOfCell(cells, index) : <usize>lineEnd;
    store<u32>(written + CELL_BYTES * index, next);
    store<u8>(next, byteAt(leads + index));
    const last = inline.always(writeSkeleton(start, end, next + 1));
    v128.store(last, i8x16.splat(0));
    v128.store(last, i8x16.splat(0), 16);
    next += (last - next + SKELETON_STEP - 1) & -SKELETON_STEP;
    store<u32>(written + CELL_BYTES * index, next, 4);
  }
}
