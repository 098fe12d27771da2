// Splits a line of logfmt, by the grammar of fields/logfmt.ts.
import * as code from '../field-codes';
import { afterBlanks, BACKSLASH, byteAt, isBlank, QUOTE } from './bytes';
import { findAny } from './lines';
import { allFields, doubtedOf, markCells, matchKey, setCell, Splitter } from './splitter';

const EQUALS = 0x3d;
const APOSTROPHE = 0x27;

let hasEscapes = false;

/** The quote that ends a value, with only a blank after it; or 0. */
function closingQuote(open: usize, end: usize): usize {
  const quote = byteAt(open);
  let at = findAny(open + 1, end, quote, BACKSLASH, BACKSLASH, BACKSLASH);
  for (; at < end && byteAt(at) == BACKSLASH; hasEscapes = true)
    at = findAny(at + 2, end, quote, BACKSLASH, BACKSLASH, BACKSLASH);
  return at < end && (at + 1 == end || isBlank(byteAt(at + 1))) ? at : 0;
}

/** Returns whether all its cells are sure. */
export function splitPairs(splitter: Splitter, start: usize, end: usize): bool {
  const all = allFields(splitter);
  let found: u32 = 0;
  let unsure: u32 = 0;
  let hasPairs = false;
  for (let at = afterBlanks(start); at < end; at = afterBlanks(at)) {
    const key = at;
    at = inline.always(findAny(key, end, 0x20, 0x09, EQUALS, QUOTE));
    // The key may be in quotes.
    if (byteAt(key) == QUOTE) unsure = all;
    const length = at - key;
    const matched = inline.always(matchKey(splitter, all, 0, key, length));
    const whole = <u32>matched;
    const isPair = byteAt(at) == EQUALS && length > 0;
    // A name may come again in another case, and a dot may lead into JSON.
    unsure |= (<u32>(matched >> 32)) | (isPair ? whole & found : whole);
    hasEscapes = false;
    let from = at + <usize>isPair;
    const mayBeQuoted = isPair && (byteAt(from) == QUOTE || byteAt(from) == APOSTROPHE);
    let to = mayBeQuoted ? closingQuote(from, end) : 0;
    if (to) {
      from++;
      at = to + 1;
    } else at = to = inline.always(findAny(from, end, 0x20, 0x09, 0x09, 0x09));
    if (!isPair) continue;
    hasPairs = true;
    found |= whole;
    if (hasEscapes) unsure |= whole;
    for (let left = whole; left; left &= left - 1) inline.always(setCell(splitter, ctz(left), from, to));
  }
  if (found == all && !unsure) return true;
  if (hasPairs) unsure |= doubtedOf(splitter, all & ~found);
  const lack = hasPairs ? code.CELL_MISSING : afterBlanks(start) < end ? code.CELL_UNSPLIT : code.CELL_BLANK;
  markCells(splitter, all & ~found, lack);
  markCells(splitter, unsure, code.CELL_UNSURE);
  return unsure == 0;
}
