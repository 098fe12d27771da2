// Reads the stamp and the level of each line, by a file's rule.
import * as code from '../stamp-codes';
import { afterBlanks, byteAt, isBlank, isDigit } from './bytes';
import { forgetHeaders, headerLike, keepHeader } from './headers';
import {
  jsonStart,
  levelEnd,
  levelFlags,
  levelOfHeader,
  levelOfLetter,
  levelOfPriority,
  levelOfValue,
  levelStart,
} from './level';
import { isLike, LIKENESS_BYTES, LIKENESS_LENGTH, takeLikeness } from './likeness';
import { listLineEnds } from './lines';
import { findValue, Place } from './place';
import {
  forgetStamps,
  isLikeKnown,
  timeLikeKnown,
  readStamp,
  stampFlags,
  stampLetter,
  stampTime,
} from './stamp';
import { stampZone } from './stamp-zone';

// These are written by time/program.ts.
@unmanaged
class Layout {
  next: Layout | null;
  place: Place;
  secondPlace: Place | null;
  steps: usize;
  mayHaveComma: i32;
}

@unmanaged
class LevelKey {
  next: LevelKey | null;
  place: Place;
  scale: usize;
  /** The value is a message, which may begin with a header or a label. */
  isMessage: i32;
}

@unmanaged
class Rule {
  layouts: Layout | null;
  keys: LevelKey | null;
  slot: i32;
  otherSlots: i32;
  how: i32;
  usualLevel: i32;
}

const READS_EVERY_HEADER = code.LEVEL_BEFORE_STAMP | code.LEVEL_SLOTS_ONLY;

let stampStart: usize = 0;
let swapped = 0;

function tryAt(layout: Layout, at: usize, next: usize): usize {
  stampStart = at;
  const end = readStamp(layout.steps, at, next, layout.mayHaveComma != 0);
  swapped |= stampFlags & code.IS_SWAPPED;
  return end;
}

function findInText(layout: Layout, start: usize, end: usize): usize {
  const place = layout.place;
  if (!place.anchor) return tryAt(layout, start, 0);
  const first = byteAt(start);
  // An indented line goes on from the one before, unless that is the padding of a number.
  const isIndented = isBlank(first) && place.anchor != 0x20 && !isDigit(byteAt(afterBlanks(start)));
  if (place.opener == code.OPENER_CAPITALS) {
    if (first - 0x41 >= 26 || byteAt(start + 1) - 0x41 >= 26) return 0;
  } else if (place.opener ? first != place.opener : isIndented) return 0;
  let dividers = 0;
  for (let at = start; at < min(end, start + code.MAX_STAMP_OFFSET) && dividers <= place.most; at++) {
    const byte = byteAt(at);
    if (byte == place.divider && (byte != 0x20 || byteAt(at + 1) != 0x20)) dividers++;
    if (byte != place.anchor || dividers < place.least || dividers > place.most) continue;
    if (byteAt(at + 1) == 0x20) continue;
    const found = tryAt(layout, at + 1, 0);
    if (found) return found;
  }
  return 0;
}

function findStamp(layout: Layout, start: usize, end: usize): usize {
  if (layout.place.kind == code.PLACE_TEXT) return inline.always(findInText(layout, start, end));
  const at = findValue(layout.place, start, end);
  const secondPlace = layout.secondPlace;
  return at ? tryAt(layout, at, secondPlace ? findValue(secondPlace, start, end) : 0) : 0;
}

function levelByKeys(rule: Rule, start: usize, end: usize): i32 {
  let next = rule.keys;
  while (next) {
    const key = next as LevelKey;
    next = key.next;
    const at = findValue(key.place, start, end);
    if (!at) continue;
    const level = key.isMessage ? levelOfHeader(at, end, -1, 0, 0) : levelOfValue(at, key.scale, true);
    if (level) return level;
  }
  return 0;
}

function levelOfText(rule: Rule, start: usize, stampEnd: usize, end: usize): i32 {
  if (rule.how & code.LEVEL_SIGNS) {
    const sign = byteAt(afterBlanks(stampEnd));
    return sign == 0x23 ? 4 : sign == 0x2a ? 3 : sign == 0x2d || sign == 0x2e ? 2 : 0;
  }
  const isBefore = (rule.how & code.LEVEL_BEFORE_STAMP) != 0;
  let level = levelOfHeader(
    isBefore ? start : stampEnd,
    isBefore ? stampStart : end,
    rule.slot,
    rule.otherSlots,
    rule.how,
  );
  if (level && stampEnd > start && !(rule.how & READS_EVERY_HEADER)) keepHeader(stampEnd, level);
  if (level || rule.how & code.LEVEL_SLOTS_ONLY) return level;
  if (isBefore) level = levelOfHeader(stampEnd, end, -1, 0, 0);
  return level || !rule.keys ? level : levelByKeys(rule, jsonStart ? jsonStart : start, end);
}

function storeSpan(out: usize, line: usize, start: usize, end: usize): void {
  store<u32>(
    out,
    start >= line && end >= start && end - line <= 0xffff ? (start - line) | ((end - line) << 16) : 0,
  );
}

/** Returns whether it was read by the first layout and a known header, as the next few lines may then be. */
function readLine(rule: Rule, line: usize, end: usize, out: usize): bool {
  let start = line;
  let priority = -1;
  if (byteAt(line) == 0x3c && isDigit(byteAt(line + 1))) {
    let value = 0;
    let at = line + 1;
    for (; isDigit(byteAt(at)) && at < line + 4; at++) value = value * 10 + <i32>byteAt(at) - 0x30;
    if (byteAt(at) == 0x3e && value < 192) {
      priority = value;
      // RFC 5424 has its version next.
      start = at + (load<u16>(at + 1) == 0x2031 ? 3 : 1);
    }
  }
  swapped = 0;
  let stampEnd: usize = 0;
  let layout = rule.layouts;
  while (layout) {
    stampEnd = inline.always(findStamp(layout, start, end));
    if (stampEnd) break;
    layout = layout.next;
  }
  let flags = stampEnd ? code.HAS_STAMP | (stampFlags & code.LACKS_YEAR) : swapped;
  let level = 0;
  let isUsual = false;
  store<u64>(out, 0, 12);
  if (stampEnd) {
    store<f64>(out, stampTime);
    store<i16>(out, stampZone, 8);
    inline.always(storeSpan(out + 12, line, stampStart, stampEnd));
    level = stampLetter ? levelOfLetter(stampLetter) : 0;
    if (level) storeSpan(out + 16, line, stampStart, stampStart + 1);
    else if (layout!.place.kind == code.PLACE_TEXT) {
      const header = inline.always(headerLike(stampEnd));
      if (header) {
        level = header.level;
        isUsual = layout == rule.layouts;
        const from = stampEnd + header.from;
        const to = stampEnd + header.to;
        inline.always(storeSpan(out + 16, line, from, to));
      }
    }
  }
  if (!level && (stampEnd || rule.how & code.LEVEL_OF_EVERY_LINE)) {
    const keys = rule.keys;
    const hasKeys = layout
      ? layout.place.kind != code.PLACE_TEXT
      : keys != null && keys.place.kind == code.PLACE_CELL;
    if (!stampEnd) stampStart = end;
    level = hasKeys
      ? levelByKeys(rule, start, end)
      : levelOfText(rule, start, stampEnd ? stampEnd : start, end);
    if (level && !(rule.how & code.LEVEL_SIGNS)) {
      flags |= levelFlags;
      inline.always(storeSpan(out + 16, line, levelStart, levelEnd));
    }
    if (priority >= 0 && !(rule.how & code.LEVEL_SLOTS_ONLY) && !(level && rule.slot >= 0)) {
      level = levelOfPriority(priority);
      store<u32>(out, 0, 16);
    }
    if (!level) level = rule.usualLevel;
  }
  store<u16>(out, level | (flags << 8), 10);
  return isUsual;
}

const lead = memory.data(<i32>LIKENESS_BYTES, 16);

/** Reads on from a usual line for as long as the lines are like it. With no call in it, this loop keeps its registers. */
function readUsualLines(steps: usize, start: usize, ends: usize, most: i32, out: usize): i32 {
  const from = <usize>load<u16>(out, 12);
  const to = <usize>load<u16>(out, 14);
  const facts = load<u32>(out, 8) & ~0xff0000;
  if (to == 0 || from > LIKENESS_LENGTH || !isLikeKnown(steps, start + from)) return 0;
  takeLikeness(lead, start, from, false);
  let count = 0;
  for (let record = out + code.RECORD_BYTES; count < most; count++, record += code.RECORD_BYTES) {
    const line = <usize>load<u32>(ends + 4 * count) + 1;
    if (!inline.always(isLikeKnown(steps, line + from)) || (from && !inline.always(isLike(lead, line))))
      break;
    const header = inline.always(headerLike(line + to));
    if (!header) break;
    store<f64>(record, inline.always(timeLikeKnown(line + from)));
    store<u32>(record, facts | (header.level << 16), 8);
    store<u32>(record, from | (to << 16), 12);
    store<u32>(record, (to + header.from) | ((to + header.to) << 16), 16);
  }
  return count;
}

/** Writes a record for each line to `out`, and returns how many there are. `ends` has room for an address each. */
export function readStamps(
  rule: usize,
  start: usize,
  end: usize,
  terminator: i32,
  out: usize,
  ends: usize,
): i32 {
  const count = listLineEnds(start, end, terminator, ends);
  // Another rule may have had this address.
  forgetStamps();
  forgetHeaders();
  const layout = changetype<Rule>(rule).layouts;
  for (let line = 0; line < count; line++) {
    const at = line > 0 ? <usize>load<u32>(ends + 4 * line - 4) + 1 : start;
    const terminatorAt = <usize>load<u32>(ends + 4 * line);
    const hasCr = byteAt(terminatorAt - 1) == 0x0d && terminator == 0x0a && terminatorAt > at;
    const record = out + line * code.RECORD_BYTES;
    if (inline.always(readLine(changetype<Rule>(rule), at, terminatorAt - <usize>hasCr, record)))
      line += readUsualLines(layout!.steps, at, ends + 4 * line, count - line - 1, record);
  }
  return count;
}
