// Most lines of JSON differ from an earlier one only in their strings and numbers. What stands between those is the
// line's form. A line that has the form of one that was walked has its keys, and is sound if its own scalars are.
import { byteAt, QUOTE } from './bytes';
import { afterScalar, closingQuote, forgetEscapes, lastEscape } from './json-scalars';
import { setCell, Splitter } from './splitter';

const MAX_VALUES = 256;
/** Where keys are themselves data, trying more would cost more than walking. */
const MAX_CHOICES = 12;
const ARENA_BYTES = 128 * 1024;

const BEFORE_STRING = 0;
const BEFORE_SCALAR = 1;
const AT_END = 2;

/** The text between two values, which follows this in memory. Forms that start alike share their first gaps. */
@unmanaged
class Gap {
  length: usize;
  kind: i32;
  /** The fields that the value after it is; at the end, all that the form has. */
  fields: u32;
  /** The first of the gaps that may come after that value, and the next that may stand in this one's place. */
  next: usize;
  other: usize;
}

const arena = memory.data(ARENA_BYTES + 16, 4);
/** The first word has the first gap of all. */
let used: usize = 4;

/** Of each value of the line that is being walked: its start, its end and its fields. */
const notes = memory.data(12 * (MAX_VALUES + 1), 4);
let noted = 0;

export let formFound: u32 = 0;

/** Forms are of one splitter. Room that is used up is cleared too, since the lines may have changed. */
export function forgetForms(isOtherSplitter: bool): void {
  if (!isOtherSplitter && used < <usize>ARENA_BYTES / 2) return;
  used = 4;
  store<u32>(arena, 0);
}

export function startNotes(): void {
  noted = 0;
}

export function noteValue(start: usize, end: usize, fields: u32): void {
  const note = notes + 12 * min(noted++, MAX_VALUES);
  store<u32>(note, start);
  store<u32>(note, end, 4);
  store<u32>(note, fields, 8);
}

function standsAt(gap: Gap, at: usize, end: usize): bool {
  if (at + gap.length > end) return false;
  let text = changetype<usize>(gap) + offsetof<Gap>();
  let here = at;
  let left = gap.length;
  while (true) {
    const alike = <usize>ctz(~i8x16.bitmask(i8x16.eq(v128.load(text), v128.load(here))));
    if (alike >= left) return true;
    if (alike < 16) return false;
    text += 16;
    here += 16;
    left -= 16;
  }
}

/** From the notes of the line that has just been walked. */
export function learnForm(brace: usize, end: usize, found: u32): void {
  let link = arena;
  let from = brace;
  for (let value = 0; value <= noted && noted <= MAX_VALUES; value++) {
    const note = notes + 12 * value;
    const to = value < noted ? <usize>load<u32>(note) : end;
    const kind = value == noted ? AT_END : byteAt(to - 1) == QUOTE ? BEFORE_STRING : BEFORE_SCALAR;
    let gap = changetype<Gap>(load<usize>(link));
    for (let choices = 1; load<usize>(link); choices++) {
      if (gap.length == to - from && gap.kind == kind && standsAt(gap, from, end)) break;
      if (choices == MAX_CHOICES) return;
      link = changetype<usize>(gap) + offsetof<Gap>('other');
      gap = changetype<Gap>(gap.other);
    }
    if (!load<usize>(link)) {
      const bytes = (offsetof<Gap>() + to - from + 3) & ~3;
      if (used + bytes > <usize>ARENA_BYTES) return;
      gap = changetype<Gap>(arena + used);
      used += bytes;
      gap.length = to - from;
      gap.kind = kind;
      gap.fields = kind == AT_END ? found : load<u32>(note, 8);
      gap.next = gap.other = 0;
      memory.copy(changetype<usize>(gap) + offsetof<Gap>(), from, to - from);
      store<usize>(link, changetype<usize>(gap));
    }
    link = changetype<usize>(gap) + offsetof<Gap>('next');
    from = load<u32>(note, 4);
  }
}

/** Returns whether the line has a known form, and nothing wanted has an escape. If so, the cells of `formFound` are filled. */
export function followForms(splitter: Splitter, brace: usize, end: usize): bool {
  let at = brace;
  forgetEscapes();
  for (let address = load<usize>(arena); address;) {
    const gap = changetype<Gap>(address);
    address = gap.other;
    if (!inline.always(standsAt(gap, at, end))) continue;
    const start = at + gap.length;
    if (gap.kind == AT_END) {
      formFound = gap.fields;
      if (start == end) return true;
      continue;
    }
    const after =
      gap.kind == BEFORE_STRING
        ? inline.always(closingQuote(start, end, false))
        : inline.always(afterScalar(start));
    if (!after) continue;
    for (let fields = gap.fields; fields; fields &= fields - 1) {
      if (lastEscape >= start) return false;
      inline.always(setCell(splitter, ctz(fields), start, after));
    }
    at = after;
    address = gap.next;
  }
  return false;
}
