// Runs one layout at one address. No step matches a line's terminator, so none needs to know where the line ends.
// Each returns where it ends, or 0.
import * as code from '../stamp-codes';
import {
  afterBlanks,
  afterLetters,
  byteAt,
  COLON,
  COMMA,
  DOT,
  isBlank,
  isDigit,
  isLetter,
  MINUS,
  PLUS,
} from './bytes';
import { number, readNumber } from './digits';
import { allowDigit, isLike, LIKENESS_BYTES, LIKENESS_LENGTH, takeLikeness } from './likeness';
import { lookedAhead, readAnyOffset, readAnyZone, setZone, stampZone } from './stamp-zone';

const MONTHS = memory.data<u8>([
  106, 97, 110, 102, 101, 98, 109, 97, 114, 97, 112, 114, 109, 97, 121, 106, 117, 110, 106, 117, 108, 97, 117,
  103, 115, 101, 112, 111, 99, 116, 110, 111, 118, 100, 101, 99, 0,
]);
const MONTH_LENGTHS = memory.data<u8>([0, 31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

// What the last stamp that was read says.
export let stampTime: f64 = 0;
export let stampFlags: i32 = 0;
export let stampLetter: u32 = 0;

let year = 0;
let month = 0;
let day = 0;
let dayOfYear = 0;
let hour = 0;
let minute = 0;
let second = 0;
let microseconds = 0;
/** 0 or 12; or -1 on a clock of 24 hours. */
let halfDay = -1;

// Where the stamp's second and fraction stand.
let secondAt: usize = 0;
let fractionAt: usize = 0;
let fractionEnd: usize = 0;

// Most stamps differ from the one before only in those digits.
const known = memory.data(<i32>LIKENESS_BYTES, 16);
let knownSteps: usize = 0;
let knownLength: usize = 0;
let knownSecond: usize = 0;
let knownFraction: usize = 0;
let knownFractionMask: u64 = 0;
let knownMinute: f64 = 0;
let knownZone = 0;
let knownFlags = 0;
let knownLetter: u32 = 0;
let knownDate = -1;
let knownDays: f64 = 0;

export function forgetStamps(): void {
  knownSteps = 0;
}

/** A double has room for microseconds, and no more. */
function readFraction(from: usize): usize {
  let at = from;
  let value = 0;
  for (; isDigit(byteAt(at)); at++) if (at - from < 6) value = value * 10 + <i32>byteAt(at) - 0x30;
  for (let digits = at - from; digits < 6; digits++) value *= 10;
  microseconds = value;
  fractionAt = from;
  fractionEnd = at;
  return at > from ? at : 0;
}

function readAnyFraction(at: usize, mayHaveComma: bool): usize {
  const mark = byteAt(at);
  if ((mark != DOT && (mark != COMMA || !mayHaveComma)) || !isDigit(byteAt(at + 1))) return at;
  return readFraction(at + 1);
}

function readMonthName(at: usize): usize {
  const start = (load<u32>(at) | 0x202020) & 0xffffff;
  const end = afterLetters(at);
  for (month = 1; month <= 12 && end >= at + 3; month++)
    if ((load<u32>(MONTHS + 3 * (month - 1)) & 0xffffff) == start) return end;
  return 0;
}

function readHalfDay(from: usize): usize {
  let at = afterBlanks(from);
  // A narrow or a plain no-break space.
  if ((load<u32>(at) & 0xffffff) == 0xaf80e2) at += 3;
  else if (load<u16>(at) == 0xa0c2) at += 2;
  const letter = byteAt(at) | 0x20;
  if (letter != 0x61 && letter != 0x70) return readHalfDayWord(at);
  const hasDots = byteAt(++at) == DOT;
  if (hasDots) at += byteAt(at + 1) == 0x20 ? 2 : load<u16>(at + 1) == 0xa0c2 ? 3 : 1;
  if ((byteAt(at++) | 0x20) != 0x6d) return 0;
  halfDay = letter == 0x70 ? 12 : 0;
  return at + <usize>(hasDots && byteAt(at) == DOT);
}

/** In UTF-8: 上午 午前 오전 and 下午 午後 오후, which stand before the time; and πμ and μμ. */
function readHalfDayWord(at: usize): usize {
  const word = load<u64>(at) & 0xffffffffffff;
  const isGreek = <u32>word == 0xbcce80cf || <u32>word == 0xbccebcce;
  if (word == 0x888de58ab8e4 || word == 0x8d89e5888de5 || word == 0x84a0eca498ec || <u32>word == 0xbcce80cf)
    halfDay = 0;
  else if (word == 0x888de58bb8e4 || word == 0x8cbee5888de5 || word == 0x849beda498ec || isGreek)
    halfDay = 12;
  else return 0;
  return at + (isGreek ? 4 : 6);
}

/** Seconds, milliseconds, microseconds or nanoseconds, told apart by their size. */
function readEpoch(from: usize): usize {
  let digits: u64 = 0;
  let taken = 0;
  let whole = -1;
  let at = from;
  for (; isDigit(byteAt(at)) || (byteAt(at) == DOT && whole < 0 && isDigit(byteAt(at + 1))); at++) {
    if (byteAt(at) == DOT) whole = <i32>(at - from);
    else if (taken < 16) {
      digits = digits * 10 + byteAt(at) - 0x30;
      taken++;
    }
  }
  if (whole < 0) whole = <i32>(at - from);
  if ((byteAt(at) | 0x20) == 0x65 && whole == 1) {
    at = readNumber(at + 1 + <usize>(byteAt(at + 1) == PLUS), 1, 2);
    whole += number;
  }
  if (!at || whole < 9 || whole > 19 || whole % 3 == 2 || byteAt(from) == 0x30) return 0;
  for (; taken < 16; taken++) digits *= 10;
  if (whole % 3 == 0) digits /= 10;
  stampTime = <f64>(digits / 1000) + <f64>(digits % 1000) / 1000;
  setZone(code.ZONE_EPOCH);
  return at;
}

function daysSince1970(): i32 {
  // Counted from March, a leap day is its year's last.
  const years = year - <i32>(month <= 2);
  const inYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  return 365 * years + years / 4 - years / 100 + years / 400 + inYear - 719468;
}

function finish(): bool {
  // A time that is past 12 already, as some programs write it, stays.
  if (halfDay >= 0 && hour <= 12) hour = (hour % 12) + halfDay;
  if (hour > 23 || minute > 59 || second > 60) return false;
  const date = ((year * 128 + month) * 128 + day) ^ (dayOfYear << 22) ^ (dayOfYear ? 1 << 31 : 0);
  if (date != knownDate) {
    const isLeap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    if (month > 12 && month <= 31 && day <= 12) stampFlags |= code.IS_SWAPPED;
    if (year < 1 || month < 1 || month > 12 || day < 1 || dayOfYear > 365 + <i32>isLeap) return false;
    if (day > <i32>byteAt(MONTH_LENGTHS + month) - <i32>(month == 2 && !isLeap)) return false;
    knownDate = date;
    knownDays = <f64>(daysSince1970() + max(dayOfYear - 1, 0)) * 86_400_000;
  }
  stampTime = knownDays + <f64>(((hour * 60 + minute) * 60 + second) * 1000) + <f64>microseconds / 1000;
  return true;
}

/** Keeps its likeness, unless bytes further on could have made it another stamp. */
function keepStamp(steps: usize, start: usize, end: usize, mayHaveComma: bool): void {
  const next = byteAt(end);
  const mayGoOn =
    next == DOT ||
    next == PLUS ||
    next == MINUS ||
    isLetter(next) ||
    (next == COLON && stampZone != code.ZONE_NONE && isDigit(byteAt(end + 1))) ||
    (next == COMMA && mayHaveComma && !fractionAt) ||
    (isBlank(next) && lookedAhead);
  const length = end - start + (next == COLON && stampZone != code.ZONE_NONE ? 2 : 1);
  if (mayGoOn || length > LIKENESS_LENGTH) return;
  takeLikeness(known, start, length, false);
  knownSteps = steps;
  knownLength = end - start;
  knownSecond = secondAt - start;
  allowDigit(known, knownSecond, 5);
  allowDigit(known, knownSecond + 1, 9);
  knownFraction = fractionAt ? fractionAt - start : 0;
  for (let at = fractionAt; at < fractionEnd; at++) allowDigit(known, at - start, 9);
  knownFractionMask = 0x0f0f0f0f0f0f & ((u64(1) << u64(8 * min(6, fractionEnd - fractionAt))) - 1);
  knownMinute = knownDays + <f64>((hour * 60 + minute) * 60_000);
  knownZone = stampZone;
  knownFlags = stampFlags;
  knownLetter = stampLetter;
}

export function isLikeKnown(steps: usize, start: usize): bool {
  return steps == knownSteps && inline.always(isLike(known, start));
}

/** Of a stamp that is like the known one. */
export function timeLikeKnown(start: usize): f64 {
  const seconds = 10 * byteAt(start + knownSecond) + byteAt(start + knownSecond + 1) - 11 * 0x30;
  // Six digits at once, as three pairs.
  const digits = load<u64>(start + knownFraction) & knownFractionMask;
  const pairs = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff;
  const fraction = <i32>(pairs & 0xff) * 10_000 + <i32>((pairs >> 16) & 0xff) * 100 + <i32>(pairs >> 32);
  return knownMinute + <f64>(<i32>seconds * 1000) + <f64>fraction / 1000;
}

/** Returns where the stamp at `start` ends, or 0 if there is none. `next` is the layout's second place, if it has one. */
export function readStamp(steps: usize, start: usize, next: usize, mayHaveComma: bool): usize {
  if (!inline.always(isLikeKnown(steps, start))) return runSteps(steps, start, next, mayHaveComma);
  stampTime = inline.always(timeLikeKnown(start));
  setZone(knownZone);
  stampFlags = knownFlags;
  stampLetter = knownLetter;
  return start + knownLength;
}

function runSteps(steps: usize, start: usize, next: usize, mayHaveComma: bool): usize {
  let at = start;
  let step = steps;
  let lacksYear = true;
  year = code.STAND_IN_YEAR;
  month = day = 1;
  dayOfYear = hour = minute = second = microseconds = stampFlags = stampLetter = 0;
  secondAt = fractionAt = fractionEnd = 0;
  halfDay = -1;
  setZone(code.ZONE_NONE);
  for (; at; step += 4) {
    const kind = load<i32>(step);
    if (kind >= code.STEP_LITERAL) {
      if (<i32>byteAt(at++) != kind - code.STEP_LITERAL) return 0;
      continue;
    }
    switch (kind) {
      case code.STEP_END:
        if (isDigit(byteAt(at)) && isDigit(byteAt(at - 1))) return 0;
        if (stampZone == code.ZONE_EPOCH) return at;
        if (lacksYear) stampFlags = code.LACKS_YEAR;
        if (!inline.always(finish())) return 0;
        if (secondAt && !next) keepStamp(steps, start, at, mayHaveComma);
        return at;
      case code.STEP_YEAR:
        at = readNumber(at, 4, 4);
        year = number;
        lacksYear = false;
        break;
      case code.STEP_SHORT_YEAR:
        at = readNumber(at, 2, 2);
        year = number + (number < 69 ? 2000 : 1900);
        lacksYear = false;
        break;
      case code.STEP_MONTH:
        at = readNumber(at, 1, 2);
        month = number;
        break;
      case code.STEP_MONTH_NAME:
        at = readMonthName(at);
        break;
      case code.STEP_DAY:
        at = readNumber(at + <usize>(byteAt(at) == 0x20), 1, 2);
        day = number;
        break;
      case code.STEP_DAY_OF_YEAR:
        at = readNumber(at, 1, 3);
        if (!number) return 0;
        dayOfYear = number;
        break;
      case code.STEP_WEEKDAY:
        at = afterLetters(at) >= at + 3 ? afterLetters(at) : 0;
        break;
      case code.STEP_HOUR:
        at = readNumber(at + <usize>(byteAt(at) == 0x20), 1, 2);
        hour = number;
        break;
      case code.STEP_MINUTE:
        at = readNumber(at, 1, 2);
        minute = number;
        break;
      case code.STEP_SECOND:
        secondAt = isDigit(byteAt(at + 1)) ? at : 0;
        at = readNumber(at, 1, 2);
        second = number;
        break;
      case code.STEP_ANY_SECOND:
        if (byteAt(at) != COLON || !isDigit(byteAt(at + 1))) break;
        at = readNumber(at + 1, 2, 2);
        second = number;
        if (at) at = readAnyFraction(at, mayHaveComma);
        break;
      case code.STEP_FRACTION:
        at = readFraction(at);
        break;
      case code.STEP_ANY_FRACTION:
        at = inline.always(readAnyFraction(at, mayHaveComma));
        break;
      case code.STEP_MILLISECONDS:
        fractionAt = at;
        fractionEnd = at = readNumber(at, 1, 3);
        if (fractionEnd != fractionAt + 3) secondAt = 0;
        microseconds = number * 1000;
        break;
      case code.STEP_NANOSECONDS:
        at = readNumber(at, 1, 9);
        stampTime += <f64>(number / 1000) / 1000;
        break;
      case code.STEP_HALF_DAY:
        at = readHalfDay(at);
        break;
      case code.STEP_ANY_OFFSET:
        at = inline.always(readAnyOffset(at));
        break;
      case code.STEP_ANY_ZONE:
        at = readAnyZone(at);
        break;
      case code.STEP_EPOCH:
        at = readEpoch(at);
        break;
      case code.STEP_SPACES:
        at = isBlank(byteAt(at)) ? afterBlanks(at) : 0;
        break;
      case code.STEP_LEVEL_LETTER:
        stampLetter = byteAt(at++);
        if (stampLetter - 0x41 >= 26) return 0;
        break;
      case code.STEP_NEXT_PLACE:
        at = next;
    }
  }
  return 0;
}
