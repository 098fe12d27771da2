// Walks a line of JSON, by the grammar of fields/json.ts.
import { MAX_JSON_DEPTH } from '../../../../../shared/limits';
import * as code from '../field-codes';
import { byteAt, COLON, COMMA, QUOTE, SPACE } from './bytes';
import { followForms, formFound, learnForm, noteValue, startNotes } from './json-forms';
import { afterScalar, closingQuote, forgetEscapes, lastEscape } from './json-scalars';
import { findUnit } from './lines';
import { allFields, doubtedOf, markCells, matchKey, setCell, Splitter, Wanted } from './splitter';

const OPEN_BRACE = 0x7b;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACE = 0x7d;
const CLOSE_BRACKET = 0x5d;

/** For each open container: what closes it, the fields that may be within it, and how much of their names leads there. */
const FRAME_BYTES = 12;
const frames = memory.data(FRAME_BYTES * (MAX_JSON_DEPTH + 1), 4);

/** The walk ends at the first value that is wanted, and passes over a bad string or scalar before it. */
let isSeeking = false;
let found: u32 = 0;
let unsure: u32 = 0;

function afterSpace(from: usize, end: usize): usize {
  let at = from;
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (byte != SPACE && byte != 0x09 && byte != 0x0a && byte != 0x0d) break;
  }
  return at;
}

function afterAnyScalar(from: usize, end: usize): usize {
  let at = from;
  while (at < end && byteAt(at) != COMMA && (byteAt(at) | 0x20) != CLOSE_BRACE) at++;
  return at;
}

/** Fills the cells that it is sure of. Returns where the object ends, or 0 if it is malformed. */
function walk(splitter: Splitter, brace: usize, end: usize): usize {
  let frame = frames;
  let closer: u32 = 0;
  let within: u32 = 0;
  let offset: usize = 0;
  // What the value at hand is to the fields: those that it is, and those that may be inside it.
  let whole: u32 = 0;
  let inside = allFields(splitter);
  let innerOffset: usize = 0;
  found = unsure = 0;
  forgetEscapes();
  startNotes();
  let at = brace;
  while (true) {
    if (byteAt(at) <= 0x20) at = inline.always(afterSpace(at, end));
    if (whole && isSeeking) return at;
    const first = byteAt(at);
    let isOpening = false;
    if (first == QUOTE) {
      const start = at + 1;
      at = inline.always(closingQuote(start, end, isSeeking));
      if (!at) return 0;
      inline.always(noteValue(start, at, whole));
      if (whole | inside) {
        unsure |= inside | (lastEscape >= start ? whole : 0);
        for (; whole; whole &= whole - 1) inline.always(setCell(splitter, ctz(whole), start, at));
      }
      at++;
    } else if ((first | 0x20) == OPEN_BRACE) {
      if (frame == frames + FRAME_BYTES * MAX_JSON_DEPTH) return 0;
      store<u32>(frame, closer);
      store<u32>(frame, within, 4);
      store<u32>(frame, offset, 8);
      frame += FRAME_BYTES;
      closer = first + 2;
      unsure |= whole | (first == OPEN_BRACKET ? inside : 0);
      within = inside;
      offset = innerOffset;
      isOpening = true;
      at++;
    } else {
      const start = at;
      at = isSeeking ? inline.always(afterAnyScalar(start, end)) : inline.always(afterScalar(start));
      if (!at) return 0;
      inline.always(noteValue(start, at, whole));
      for (; whole; whole &= whole - 1) inline.always(setCell(splitter, ctz(whole), start, at));
    }

    for (; isOpening || byteAt(at) != COMMA; isOpening = false) {
      if (byteAt(at) <= 0x20) at = inline.always(afterSpace(at, end));
      if (byteAt(at) != closer) {
        if (isOpening || byteAt(at) == COMMA) break;
        return 0;
      }
      at++;
      frame -= FRAME_BYTES;
      if (frame == frames) return isSeeking ? 0 : at;
      closer = load<u32>(frame);
      within = load<u32>(frame, 4);
      offset = load<u32>(frame, 8);
    }
    at += <usize>!isOpening;

    whole = inside = 0;
    if (closer == CLOSE_BRACKET) continue;
    if (byteAt(at) != QUOTE) {
      at = inline.always(afterSpace(at, end));
      if (byteAt(at) != QUOTE) return 0;
    }
    const key = at + 1;
    at = inline.always(closingQuote(key, end, isSeeking));
    if (!at) return 0;
    if (within) {
      const length = at - key;
      const matched = inline.always(matchKey(splitter, within, offset, key, length));
      if (lastEscape >= key) unsure |= within;
      if (matched) {
        whole = <u32>matched;
        inside = <u32>(matched >> 32);
        innerOffset = offset + length + 1;
        // Which of two keys counts is not for the kernel to say.
        unsure |= found & (whole | inside);
        found |= whole;
      }
    }
    if (byteAt(++at) != COLON) {
      at = inline.always(afterSpace(at, end));
      if (byteAt(at) != COLON) return 0;
    }
    at++;
  }
}

function finish(splitter: Splitter, found: u32, unsure: u32): bool {
  const missing = allFields(splitter) & ~found;
  if (!(missing | unsure)) return true;
  const left = unsure | doubtedOf(splitter, missing);
  markCells(splitter, missing, code.CELL_MISSING);
  markCells(splitter, left, code.CELL_UNSURE);
  return left == 0;
}

/** Returns whether all its cells are sure. */
export function splitJson(splitter: Splitter, start: usize, end: usize): bool {
  const inArray = (splitter.how & code.IN_ARRAY) != 0;
  const hasPrefix = (splitter.how & code.HAS_PREFIX) != 0;
  const all = allFields(splitter);
  let at = byteAt(start) == OPEN_BRACE ? start : afterSpace(start, end);
  if (inArray && (byteAt(at) == OPEN_BRACKET || byteAt(at) == COMMA)) at = afterSpace(at + 1, end);
  if (hasPrefix) at = min<usize>(end, <usize>findUnit(at, end, OPEN_BRACE, 1));
  const isObject = byteAt(at) == OPEN_BRACE && (!hasPrefix || byteAt(at + 1) == QUOTE);
  if (isObject && inline.always(followForms(splitter, at, end))) return finish(splitter, formFound, 0);
  isSeeking = false;
  let after = isObject ? walk(splitter, at, end) : 0;
  if (after && after < end) {
    after = afterSpace(after, end);
    if (inArray && (byteAt(after) == CLOSE_BRACKET || byteAt(after) == COMMA))
      after = afterSpace(after + 1, end);
  }
  if (after != end) {
    const isBlank = afterSpace(start, end) == end;
    const isSure = isObject || isBlank || !(inArray || (hasPrefix && at < end));
    markCells(splitter, all, isBlank ? code.CELL_BLANK : isSure ? code.CELL_UNSPLIT : code.CELL_UNSURE);
    return isSure;
  }
  if (!unsure) learnForm(at, end, found);
  return finish(splitter, found, unsure);
}

const seeker = changetype<Splitter>(memory.data(offsetof<Splitter>(), 4));

/** Where a value starts in the object that opens at `brace`, or 0. What follows it may be cut short. */
export function seekInJson(wanted: Wanted, brace: usize, end: usize): usize {
  seeker.count = 1;
  seeker.wanted = changetype<usize>(wanted);
  isSeeking = true;
  return walk(seeker, brace, end);
}
