// Reads the plain spellings of numbers, durations, sizes and times. values/value-reader.ts has all the others.
import * as code from '../field-codes';
import { byteAt, COLON, DOT, isDigit, isLetter, MINUS, PLUS, SPACE } from './bytes';
import { endOfCell, startOfCell } from './splitter';

/** As many as a double holds exactly. A whole number is rounded only once, and may have more. */
const MAX_DIGITS: usize = 15;
const MAX_WHOLE_DIGITS: usize = 19;
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);
const LOWER_CASE: u64 = 0x2020202020202020;
const WORD_SLOTS = 512;

/** A unit; a word that stands for no value; or the first letters of a month or a day, which may begin a date. */
@unmanaged
class Word {
  name: u64;
  times: f64;
  over: f64;
  kind: i32;
  decimals: i32;
}

const words = memory.data(WORD_SLOTS * offsetof<Word>(), 8);

let amount: f64 = 0;
let decimals = 0;

function nameOf(start: usize, length: usize, fold: u64): u64 {
  return length > 8 ? 0 : (load<u64>(start) | fold) & (u64.MAX_VALUE >> (64 - 8 * <u64>length));
}

/** Its own slot, or the empty one that it would take. */
function wordNamed(name: u64): Word {
  let slot = <usize>((name * 0x9e3779b97f4a7c15) >> 55);
  while (true) {
    const word = changetype<Word>(words + slot * offsetof<Word>());
    if (word.name == name || word.name == 0) return word;
    slot = (slot + 1) & (WORD_SLOTS - 1);
  }
}

/** One of more than eight bytes is left to JavaScript. */
export function addValueWord(
  start: usize,
  length: usize,
  kind: i32,
  times: f64,
  over: f64,
  decimals: i32,
): void {
  const word = wordNamed(nameOf(start, length, 0));
  word.name = nameOf(start, length, 0);
  word.kind = kind;
  word.times = times;
  word.over = over;
  word.decimals = decimals;
}

function kindOfWords(start: usize, end: usize): i32 {
  const first = byteAt(start);
  const whole = wordNamed(nameOf(start, end - start, LOWER_CASE));
  const isWord = isLetter(first) || end == start + 1;
  if (isWord && whole.name && (whole.kind == code.KIND_PLACEHOLDER || whole.kind == code.KIND_NONE))
    return isLetter(first) ? whole.kind : code.KIND_UNSURE;
  if (!isLetter(first)) return first == 0x2f ? code.KIND_TEXT : code.KIND_UNSURE;
  const opening = wordNamed(nameOf(start, 3, LOWER_CASE));
  const isPeriod = first == 0x50 && (byteAt(start + 1) == 0x54 || isDigit(byteAt(start + 1)));
  return isPeriod || (opening.name && opening.kind == code.KIND_TIME) ? code.KIND_UNSURE : code.KIND_TEXT;
}

function twoDigits(at: usize): i32 {
  return isDigit(byteAt(at)) && isDigit(byteAt(at + 1)) ? 10 * byteAt(at) + byteAt(at + 1) - 0x210 : 10000;
}

/** ISO 8601, from 1900 to 2099. */
function readTime(start: usize, end: usize): i32 {
  const year = 100 * twoDigits(start) + twoDigits(start + 2);
  const month = twoDigits(start + 5);
  const day = twoDigits(start + 8);
  const isLeap = year % 4 == 0 && year != 1900;
  const days = month == 2 ? 28 + <i32>isLeap : 30 + ((month + (month >> 3)) & 1);
  if (
    year < 1900 ||
    year > 2099 ||
    month < 1 ||
    month > 12 ||
    day < 1 ||
    day > days ||
    byteAt(start + 7) != MINUS
  )
    return code.KIND_UNSURE;
  // Counted from March, a year has its leap day last.
  const years = year - <i32>(month < 3);
  const dayOfYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  const midnight = 864e5 * <f64>(365 * years + years / 4 - years / 100 + years / 400 + dayOfYear - 719468);
  amount = midnight;
  if (end == start + 10) return code.KIND_WALL;

  const hour = twoDigits(start + 11);
  const minute = twoDigits(start + 14);
  const second = twoDigits(start + 17);
  const joint = byteAt(start + 10);
  const hasSigns =
    (joint == 0x54 || joint == SPACE) && byteAt(start + 13) == COLON && byteAt(start + 16) == COLON;
  if (!hasSigns || end < start + 19 || hour > 23 || minute > 59 || second > 59) return code.KIND_UNSURE;
  let at = start + 19;
  let microseconds = 0;
  if (at < end && byteAt(at) == DOT)
    for (let worth = 100000; ++at < end && isDigit(byteAt(at)); worth /= 10)
      microseconds += worth * <i32>(byteAt(at) - 0x30);
  amount = midnight + (1000 * <f64>(3600 * hour + 60 * minute + second) + <f64>microseconds / 1000);
  if (at == end) return code.KIND_WALL;
  if (at + 1 == end && byteAt(at) == 0x5a) return code.KIND_TIME;
  const hasOffset = at + 6 == end && (byteAt(at) == PLUS || byteAt(at) == MINUS) && byteAt(at + 3) == COLON;
  if (!hasOffset || twoDigits(at + 1) > 13 || twoDigits(at + 4) > 59) return code.KIND_UNSURE;
  amount -= (byteAt(at) == PLUS ? 6e4 : -6e4) * <f64>(60 * twoDigits(at + 1) + twoDigits(at + 4));
  return code.KIND_TIME;
}

function unitAt(start: usize, end: usize): Word | null {
  let unit = wordNamed(nameOf(start, end - start, 0));
  if (!unit.name) unit = wordNamed(nameOf(start, end - start, LOWER_CASE));
  return unit.name && (unit.kind == code.KIND_DURATION || unit.kind == code.KIND_SIZE) ? unit : null;
}

function readValue(start: usize, end: usize, mayGroupByDots: bool): i32 {
  const isNegative = byteAt(start) == MINUS;
  const first = start + <usize>isNegative;
  if (!isDigit(byteAt(first)) || first == end) return kindOfWords(start, end);
  let sum: f64 = 0;
  let mostDecimals = 0;
  let at = first;
  while (true) {
    const from = at;
    let digits: u64 = 0;
    for (; at < end && isDigit(byteAt(at)); at++) digits = 10 * digits + byteAt(at) - 0x30;
    let places: usize = 0;
    if (at + 1 < end && byteAt(at) == DOT) {
      const fraction = ++at;
      for (; at < end && isDigit(byteAt(at)); at++) digits = 10 * digits + byteAt(at) - 0x30;
      places = at - fraction;
      if (places == 0 || (places == 3 && mayGroupByDots)) return code.KIND_UNSURE;
    }
    if (at == from || at - from > (places ? MAX_DIGITS + 1 : MAX_WHOLE_DIGITS)) return code.KIND_UNSURE;
    const scale = load<f64>(POWERS + 8 * places);
    if (at == end) {
      if (from > first) return code.KIND_UNSURE;
      amount = (isNegative ? -(<f64>digits) : <f64>digits) / scale;
      decimals = <i32>places;
      return code.KIND_NUMBER;
    }
    if (byteAt(at) == MINUS)
      return at == start + 4 && end >= start + 10 ? readTime(start, end) : code.KIND_UNSURE;

    const name = at + <usize>(byteAt(at) == SPACE);
    for (at = name; at < end && (isLetter(byteAt(at)) || load<u16>(at) == 0xb5c2);)
      at += byteAt(at) < 0x80 ? 1 : 2;
    const unit = at > name ? unitAt(name, at) : null;
    if (!unit || end - start > 32 || (unit.kind == code.KIND_SIZE && (from > first || at < end)))
      return code.KIND_UNSURE;
    sum += (<f64>digits * unit.times) / (scale * unit.over);
    mostDecimals = max(mostDecimals, <i32>places + unit.decimals);
    if (at < end) continue;
    amount = isNegative ? -sum : sum;
    decimals = mostDecimals;
    return unit.kind;
  }
}

/** False for most values that are no number, such as times and ids. */
function mayBeNumber(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte == COLON || byte == 0x2f || byte == 0x5b || (isLetter(byte) && (byte | 0x20) != 0x65))
      return false;
    if (byte == MINUS && at > start && isDigit(byteAt(at - 1))) return false;
  }
  return true;
}

/** With `wantsNumbers`, any other kind may be given as text. Writes each cell's amount (f64), its kind and how many decimals it has (u8 each). Returns a bit for each kind that there is. */
export function measureCells(
  cells: usize,
  count: i32,
  mayGroupByDots: bool,
  wantsNumbers: bool,
  amounts: usize,
  kinds: usize,
  places: usize,
): i32 {
  let seen = 0;
  for (let index = 0; index < count; index++) {
    const start = startOfCell(cells, index);
    const end = endOfCell(cells, index);
    let kind = code.KIND_NONE;
    decimals = 0;
    if (start == code.CELL_UNSPLIT) kind = code.KIND_UNSPLIT;
    else if (start == code.CELL_BUILT_IN) kind = code.KIND_UNSURE;
    else if (start >= <usize>code.FIRST_ADDRESS && end > start)
      kind = inline.always(readValue(start, end, mayGroupByDots));
    if (wantsNumbers && kind == code.KIND_UNSURE && start != code.CELL_BUILT_IN && !mayBeNumber(start, end))
      kind = code.KIND_TEXT;
    store<f64>(amounts + 8 * index, amount);
    store<u8>(kinds + index, kind);
    store<u8>(places + index, decimals);
    seen |= 1 << kind;
  }
  return seen;
}
