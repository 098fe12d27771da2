// Finds a value in a line by its key or its column. Each returns the address of its first byte, past any quote, or 0.
import { MAX_STAMP_OFFSET, PLACE_CELL, PLACE_JSON } from '../stamp-codes';
import { BACKSLASH, byteAt, isBlank, QUOTE } from './bytes';
import { seekInJson } from './json';
import { Wanted } from './splitter';

const OPEN_BRACE = 0x7b;

/** Written by time/program.ts. */
@unmanaged
export class Place {
  kind: i32;
  /** A pair's key, ended by a zero; in JSON, a `Wanted`. */
  key: usize;
  /** What parts cells, or the words before a stamp. */
  divider: u32;
  /** The cell's index; or how many dividers come before the stamp. */
  least: i32;
  most: i32;
  /** The byte before the stamp, or 0 at the start of the line. */
  anchor: u32;
  /** The line's first byte, if it is always the same. */
  opener: u32;
}

/** Past the closing quote of a string whose text starts at `from`, or at least `end`. */
export function afterString(from: usize, end: usize): usize {
  let at = from;
  while (at < end) {
    const bytes = v128.load(at);
    const bits = i8x16.bitmask(
      v128.or(i8x16.eq(bytes, i8x16.splat(<i8>QUOTE)), i8x16.eq(bytes, i8x16.splat(<i8>BACKSLASH))),
    );
    if (bits == 0) {
      at += 16;
      continue;
    }
    at += ctz(bits);
    if (byteAt(at) == QUOTE) return at + 1;
    at += 2;
  }
  return at;
}

/** Where the key ends if it stands at `at`. */
function afterKey(key: usize, at: usize): usize {
  let length: usize = 0;
  for (; byteAt(key + length); length++) if (byteAt(key + length) != byteAt(at + length)) return 0;
  return at + length;
}

function findInJson(wanted: usize, start: usize, end: usize): usize {
  let at = start;
  while (at < min(end, start + MAX_STAMP_OFFSET) && byteAt(at) != OPEN_BRACE) at++;
  return at < end && byteAt(at) == OPEN_BRACE ? seekInJson(changetype<Wanted>(wanted), at, end) : 0;
}

function findPair(key: usize, start: usize, end: usize): usize {
  for (let at = start; at < end; at++) {
    const keyEnd = afterKey(key, at);
    if (keyEnd && byteAt(keyEnd) == 0x3d) return keyEnd + 1;
    while (at < end && !isBlank(byteAt(at))) at = byteAt(at) == QUOTE ? afterString(at + 1, end) : at + 1;
  }
  return 0;
}

/** Follows fields/delimited.ts: a quote opens only at the start of a cell. */
function findCell(index: i32, divider: u32, start: usize, end: usize): usize {
  let at = start;
  for (let left = index; at <= end; left--, at++) {
    while (byteAt(at) == 0x20 && divider != 0x20) at++;
    if (left == 0) return at;
    let close = at;
    while (close < end && byteAt(close) == QUOTE) {
      close++;
      while (close < end && byteAt(close) != QUOTE) close++;
      close++;
    }
    if (close <= end) at = close;
    while (at < end && byteAt(at) != divider) at++;
  }
  return 0;
}

export function findValue(place: Place, start: usize, end: usize): usize {
  const at =
    place.kind == PLACE_JSON
      ? findInJson(place.key, start, end)
      : place.kind == PLACE_CELL
        ? findCell(place.least, place.divider, start, end)
        : findPair(place.key, start, end);
  return at && at < end ? at + <usize>(byteAt(at) == QUOTE || byteAt(at) == 0x27) : 0;
}
