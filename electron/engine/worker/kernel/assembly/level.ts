// Levels are numbered as in shared/time/levels.ts, with 0 for none.
import * as code from '../stamp-codes';
import { afterBlanks, byteAt, COLON, isBlank, isDigit, isLetter } from './bytes';
import { afterString } from './place';

const QUOTE = 0x22;
const LONGEST_HEADER: usize = 400;
const words = memory.data(code.WORD_SLOTS * code.WORD_BYTES, 8);
/** By letter: D, E, F, I, T, V and W, with A for Android's "assert", C for "critical" and N for "notice". */
const LETTERS = memory.data<u8>([
  6, 0, 6, 2, 5, 6, 0, 0, 3, 0, 0, 0, 0, 3, 0, 0, 0, 0, 0, 1, 0, 1, 4, 0, 0, 0,
]);
const SYSLOG = memory.data<u8>([6, 6, 6, 5, 4, 3, 3, 2]);

// Of the last level that was found.
export let levelStart: usize = 0;
export let levelEnd: usize = 0;
export let levelFlags: i32 = 0;
/** Where the last header that was read turned out to be followed by JSON, or 0. */
export let jsonStart: usize = 0;
/** How far the last header had to be read, if its level stood in the file's slot; or 0. */
export let slotEnd: usize = 0;
let wordKind = 0;

function keyOf(start: usize, length: usize): u64 {
  const bytes = load<u64>(start) | 0x2020202020202020;
  return length >= 8 ? bytes : bytes & ((u64(1) << u64(8 * length)) - 1);
}

/** The word's own slot, or the free one that it would take. */
function slotOf(start: usize, length: usize): usize {
  const key = inline.always(keyOf(start, length));
  let index = <usize>((key * 0x9e3779b97f4a7c15) >> 56);
  while (true) {
    const slot = words + index * code.WORD_BYTES;
    const known = <usize>load<u8>(slot, 8);
    if (known == 0 || (known == length && load<u64>(slot) == key)) return slot;
    index = (index + 1) % code.WORD_SLOTS;
  }
}

export function addLevelWord(start: usize, length: usize, level: i32, kind: i32): void {
  const slot = slotOf(start, length);
  store<u64>(slot, keyOf(start, length));
  store<u8>(slot, length, 8);
  store<u8>(slot, level, 9);
  store<u8>(slot, kind, 10);
}

export function levelOfLetter(letter: u32): i32 {
  return letter - 0x41 < 26 ? byteAt(LETTERS + letter - 0x41) : 0;
}

export function levelOfPriority(priority: i32): i32 {
  return byteAt(SYSLOG + (priority & 7));
}

/** Of the letters from `start` on. */
function levelOfWord(start: usize, takesLetters: bool): i32 {
  const lowered = i8x16.sub(v128.or(v128.load(start), i8x16.splat(0x20)), i8x16.splat(0x61));
  const length = <usize>ctz(~i8x16.bitmask(i8x16.lt_u(lowered, i8x16.splat(26))));
  levelStart = start;
  levelEnd = start + length;
  wordKind = code.WORD_IN_SLOT;
  if (length < 2) return length == 1 && takesLetters ? levelOfLetter(byteAt(start)) : 0;
  const slot = inline.always(slotOf(start, length));
  wordKind = load<u8>(slot, 10);
  return load<u8>(slot, 9);
}

/** The value of a level's key: a word, a letter, or a number on a scale. */
export function levelOfValue(at: usize, scale: usize, takesLetters: bool): i32 {
  if (!isDigit(byteAt(at))) {
    const level = levelOfWord(at, takesLetters);
    const next = byteAt(levelEnd);
    return next == 0x5f || next == 0x2d ? 0 : level;
  }
  let value: u32 = 0;
  for (levelStart = levelEnd = at; isDigit(byteAt(levelEnd)) && value < 1000; levelEnd++)
    value = value * 10 + byteAt(levelEnd) - 0x30;
  return scale && value < <u32>code.SCALE_LENGTH ? byteAt(scale + value) : 0;
}

function closerOf(byte: u32): u32 {
  return byte == 0x5b ? 0x5d : byte == 0x3c ? 0x3e : byte == 0x28 ? 0x29 : 0;
}

function isDivider(byte: u32): bool {
  return isBlank(byte) || byte == 0x7c || byte == 0x2c || byte == 0x3b;
}

function isCapitals(): bool {
  return !((byteAt(levelStart) | byteAt(levelEnd - 1)) & 0x20);
}

function startsWith(at: usize, bytes: u64, length: usize): bool {
  return keyOf(at, length) == bytes;
}

/** Of `level=`, `lvl=` or `severity=`. */
function afterLevelKey(at: usize): usize {
  if (startsWith(at, 0x3d6c6576656c, 6)) return at + 6;
  if (startsWith(at, 0x3d6c766c, 4)) return at + 4;
  return startsWith(at, 0x7974697265766573, 8) && byteAt(at + 8) == 0x3d ? at + 9 : 0;
}

function startsClock(at: usize): bool {
  return byteAt(at) == 0x20 && isDigit(byteAt(at + 1)) && isDigit(byteAt(at + 2)) && byteAt(at + 3) == COLON;
}

/** Whether the last field's level was dressed as one, by brackets, a colon or a key. */
let isDressed = false;

/** A field may be the level, or begin or end with it: `WARN`, `[INFO ]`, `ERROR:root`, `[proxy:warn]`, `app.ERROR:`. */
function levelOfField(from: usize, to: usize, isBracketed: bool, takesLetters: bool): i32 {
  const start = isBracketed ? afterBlanks(from) : from;
  let level = inline.always(levelOfWord(start, takesLetters));
  if (level == 5 && startsWith(start - 6, 0x206c61746166, 6)) level = 6; // "Fatal error"
  const next = byteAt(levelEnd);
  if (next == COLON && byteAt(levelEnd + 1) == COLON && !isCapitals()) level = 0; // Error::new
  isDressed = isBracketed || next == COLON;
  if (level && (afterBlanks(levelEnd) >= to || next == COLON || next == 0x5d)) return level;
  if (level && next == 0x2f && isCapitals()) return level;
  isDressed = true;
  const value = next == 0x3d ? afterLevelKey(start) : 0;
  if (value) {
    level = levelOfValue(value + <usize>(byteAt(value) == QUOTE), 0, false);
    wordKind = code.WORD_AS_LABEL;
    return level;
  }
  // glog's, within another header.
  if (to == start + 5 && levelEnd == start + 1 && isDigit(byteAt(to - 1)) && startsClock(to)) {
    wordKind = code.WORD_AS_LABEL;
    return levelOfLetter(byteAt(start));
  }
  let end = to;
  while (end > start && (byteAt(end - 1) == COLON || isBlank(byteAt(end - 1)))) end--;
  let last = end;
  while (last > start && isLetter(byteAt(last - 1))) last--;
  const joint = byteAt(last - 1);
  if (
    last == start ||
    last == end ||
    byteAt(start) == 0x2f ||
    (joint != COLON && joint != 0x2e && joint != 0x2f)
  )
    return 0;
  level = levelOfWord(last, false);
  // Otherwise it is as likely the name of a class or a file.
  if (!isCapitals() && !(isBracketed && joint == COLON)) {
    isDressed = false;
    wordKind = code.WORD_IN_SLOT;
  }
  return level;
}

/** As opposed to an id, an address, a path or a pair. */
function isPlainWord(from: usize, to: usize): bool {
  if (to - from < 2 || startsWith(from, 0x647473, 3)) return false;
  for (let at = from; at < to; at++) {
    const byte = byteAt(at);
    if (isDigit(byte) || byte == 0x2e || byte == 0x2f || byte == 0x3d || byte == 0x40) return false;
  }
  return true;
}

/**
 * The level among the fields that start at `from`. `slot` is the field in which this file's levels stand, or -1, and
 * `otherSlots` has a bit for each field where they sometimes do. Failing those, a label that begins the message counts.
 */
export function levelOfHeader(from: usize, lineEnd: usize, slot: i32, otherSlots: i32, how: i32): i32 {
  const end = min(lineEnd, from + LONGEST_HEADER);
  let found = 0;
  let foundStart: usize = 0;
  let foundEnd: usize = 0;
  let plainWords = 0;
  let hasTag = false;
  // Whether a label may still come; and whether it must wait for a tag, as after syslog's host.
  let isOpen = !(how & code.LEVEL_SLOTS_ONLY);
  let awaitsTag = false;
  let followsPhp = false;
  let at = from;
  levelFlags = 0;
  jsonStart = slotEnd = 0;
  for (
    let index = 0;
    index < code.MAX_SLOTS && (isOpen || index <= slot || otherSlots >> index != 0);
    index++
  ) {
    let byte = byteAt(at);
    while (
      at < end &&
      !isLetter(byte) &&
      (isDivider(byte) || byte == COLON || byte == 0x5d || byte == 0x29 || byte == 0x2d)
    )
      byte = byteAt(++at);
    if (at >= end) break;
    if (byte == 0x7b && byteAt(afterBlanks(at + 1)) == QUOTE) {
      if (isOpen) jsonStart = at;
      break;
    }
    // As in `*ERROR*`.
    const closer = byte == 0x2a && isLetter(byteAt(at + 1)) ? byte : closerOf(byte);
    const start = at + <usize>(closer != 0 || byte == QUOTE);
    let stop = start;
    if (byte == QUOTE) stop = min(afterString(start, end), end + 1) - 1;
    else if (closer) {
      for (let depth = 1; stop < end; stop++) {
        depth += byteAt(stop) == closer ? -1 : <i32>(byteAt(stop) == byte);
        if (depth == 0) break;
      }
    } else
      while (stop < end && (isLetter(byteAt(stop)) || !(isDivider(byteAt(stop)) || byteAt(stop) == 0x5b)))
        stop++;
    at = stop + <usize>(start != at);

    const isSlot = index == slot || ((otherSlots >> index) & 1) != 0;
    const level =
      isSlot || isOpen
        ? levelOfField(start, stop, closer != 0, isSlot && (how & code.LEVEL_LETTERS) != 0)
        : 0;
    if (level && index == slot) {
      const isColumn = byteAt(at) != 0x20 || byteAt(at + 1) == 0x20;
      if (!isDressed && !isCapitals() && !(isColumn && at < end)) levelFlags = code.IS_PLAIN_WORD;
      if (!isDressed && plainWords > 1) levelFlags |= code.FOLLOWS_WORDS;
      // A letter may be glog's, which shows only by the time after it.
      if (at < end) slotEnd = at + (levelEnd == start + 1 && stop == start + 5 ? 4 : 1);
      return level;
    }
    const isLabel =
      isOpen &&
      byte != QUOTE &&
      byte != 0x28 &&
      (!awaitsTag || closer != 0) &&
      wordKind != code.WORD_IN_SLOT &&
      (isDressed || followsPhp || (wordKind == code.WORD_IN_CAPITALS && isCapitals()));
    if (level && !found && (isSlot || isLabel)) {
      found = level;
      foundStart = levelStart;
      foundEnd = levelEnd;
      isOpen = false;
    }

    const endsTag = byteAt(at - 1) == COLON || byteAt(at) == COLON;
    const isPlain = !closer && isPlainWord(start, stop);
    plainWords += <i32>isPlain;
    if (byte == QUOTE) isOpen = false;
    else if (stop == start + 3 && startsWith(start, 0x706870, 3)) followsPhp = true;
    else if (endsTag && !hasTag) {
      hasTag = true;
      awaitsTag = false;
    } else if (isPlain && !(followsPhp && plainWords < 3)) {
      if (hasTag || (index > 0 && byteAt(at) != 0x5b)) isOpen = false;
      awaitsTag = true;
    }
  }
  levelStart = foundStart;
  levelEnd = foundEnd;
  return found;
}
