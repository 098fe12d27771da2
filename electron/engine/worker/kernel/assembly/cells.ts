// Splits a table's line, by the grammar of fields/delimited.ts, or plain text at its blanks.
import * as code from '../field-codes';
import { afterBlanks, BACKSLASH, byteAt, QUOTE, SPACE } from './bytes';
import { findAny, findUnit } from './lines';
import { allFields, markCells, setCell, Splitter, wantedAt } from './splitter';

/** Past so many delimiters, or past as many as come before a quote. `passed` says how many that were. */
let passed = 0;
function afterDelimiters(from: usize, end: usize, delimiter: u32, count: i32): usize {
  let cell = from;
  let left = count;
  for (let at = from; at < end; at += 16) {
    const bytes = v128.load(at);
    let stops = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)));
    if (end - at < 16) stops |= 1 << i32(end - at);
    let bits = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(<i8>delimiter))) & ((stops & -stops) - 1);
    if (popcnt(bits) >= left) {
      for (; left > 1; left--) bits &= bits - 1;
      passed = count;
      return at + ctz(bits) + 1;
    }
    left -= popcnt(bits);
    if (bits) cell = at + 32 - clz(bits);
    if (stops) break;
  }
  passed = count - left;
  return cell;
}

/** A tab, or the last byte of a no-break space. */
function mayPad(byte: u32): bool {
  return byte == 0x09 || byte == 0xa0;
}

/** For a line whose quotes all close: the others are joined to records. Returns whether all its cells are sure. */
export function splitCells(splitter: Splitter, start: usize, end: usize): bool {
  const delimiter = splitter.delimiter;
  const all = allFields(splitter);
  if (splitter.how & code.HAS_BACKSLASH_ESCAPES && findUnit(start, end, BACKSLASH, 1) >= 0) {
    markCells(splitter, all, code.CELL_UNSURE);
    return false;
  }
  let isSure = true;
  let field = 0;
  for (let at = start, index = 0; field < splitter.count && at <= end; at++, index++) {
    const wanted = wantedAt(splitter, field).index;
    if (index < wanted) {
      const left = wanted - index;
      at = inline.always(afterDelimiters(at, end, delimiter, left));
      index += passed;
    }
    while (byteAt(at) == SPACE && delimiter != SPACE) at++;
    let from = at;
    let close: usize = 0;
    let isPlain = true;
    if (byteAt(at) == QUOTE) {
      do {
        isPlain = close == 0;
        close = inline.always(findAny(at + 1, end, QUOTE, QUOTE, QUOTE, QUOTE));
        at = close + 1;
      } while (close < end && byteAt(at) == QUOTE);
      while (at < end && byteAt(at) == SPACE && delimiter != SPACE) at++;
      // One that does not close at its end may do so if a backslash escapes.
      if (close == end || (at < end && byteAt(at) != delimiter)) {
        markCells(splitter, all, code.CELL_UNSURE);
        return false;
      }
    } else at = inline.always(findAny(at, end, delimiter, delimiter, delimiter, delimiter));
    if (index < wanted) continue;
    let to = at;
    while (to > from && byteAt(to - 1) == SPACE) to--;
    if (close) {
      from++;
      to = close;
    } else if (to > from) isPlain = !(mayPad(byteAt(from)) || byteAt(from) == 0xc2 || mayPad(byteAt(to - 1)));
    isSure = isSure && isPlain;
    for (; field < splitter.count && wantedAt(splitter, field).index == index; field++)
      inline.always(setCell(splitter, field, isPlain ? from : code.CELL_UNSURE, to));
  }
  for (; field < splitter.count; field++) setCell(splitter, field, code.CELL_MISSING, 0);
  return isSure;
}

export function splitWords(splitter: Splitter, start: usize, end: usize): void {
  let field = 0;
  let index = 0;
  for (let at = afterBlanks(start); field < splitter.count && at < end; at = afterBlanks(at), index++) {
    const from = at;
    at = inline.always(findAny(from, end, SPACE, 0x09, 0x09, 0x09));
    for (; field < splitter.count && wantedAt(splitter, field).index == index; field++)
      inline.always(setCell(splitter, field, from, at));
  }
  for (; field < splitter.count; field++)
    setCell(splitter, field, start == end ? code.CELL_BLANK : code.CELL_MISSING, 0);
}
