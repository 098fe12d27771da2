import { CELL_BYTES, FOLDS_CASE } from '../field-codes';
import { byteAt, lower } from './bytes';

// These are written by fields/kernel-splitter.ts.

@unmanaged
export class Wanted {
  /** Ended by a zero. Its ASCII is in lower case if the splitter folds. */
  name: usize;
  length: usize;
  /** Of its cell or word. */
  index: i32;
  /** A key that differs in the case of a letter outside ASCII would be missed. */
  isDoubted: i32;
}

@unmanaged
export class Splitter {
  kind: i32;
  how: i32;
  delimiter: u32;
  count: i32;
  /** Cells and words are in the order of their index. */
  wanted: usize;
  /** Where the current line's cell of the first field goes, and how far apart the fields are. */
  out: usize;
  stride: usize;
}

export function wantedAt(splitter: Splitter, field: i32): Wanted {
  return changetype<Wanted>(splitter.wanted + <usize>field * offsetof<Wanted>());
}

export function setCell(splitter: Splitter, field: i32, start: usize, end: usize): void {
  store<u64>(splitter.out + <usize>field * splitter.stride, (<u64>start) | ((<u64>end) << 32));
}

/** Gives a code to the fields whose bits are set. */
export function markCells(splitter: Splitter, fields: u32, code: usize): void {
  for (let left = fields; left; left &= left - 1) setCell(splitter, ctz(left), code, 0);
}

export function allFields(splitter: Splitter): u32 {
  return (1 << splitter.count) - 1;
}

export function startOfCell(cells: usize, index: i32): usize {
  return load<u32>(cells + <usize>index * CELL_BYTES);
}

export function endOfCell(cells: usize, index: i32): usize {
  return load<u32>(cells + <usize>index * CELL_BYTES, 4);
}

/** Of some fields, those whose name goes on at `offset` with a key. The low word has those that end there, and the high word those that go on with a dot. */
export function matchKey(splitter: Splitter, fields: u32, offset: usize, key: usize, length: usize): u64 {
  let found: u64 = 0;
  for (let left = fields; left; left &= left - 1) {
    const wanted = inline.always(wantedAt(splitter, ctz(left)));
    const name = wanted.name + offset;
    const isWhole = offset + length == wanted.length;
    if (!isWhole && (offset + length > wanted.length || byteAt(name + length) != 0x2e)) continue;
    let at: usize = 0;
    if (splitter.how & FOLDS_CASE) while (at < length && lower(byteAt(key + at)) == byteAt(name + at)) at++;
    else while (at < length && byteAt(key + at) == byteAt(name + at)) at++;
    if (at == length) found |= (<u64>(left & -left)) << (isWhole ? 0 : 32);
  }
  return found;
}

export function doubtedOf(splitter: Splitter, fields: u32): u32 {
  let doubted: u32 = 0;
  for (let left = fields; left; left &= left - 1)
    if (wantedAt(splitter, ctz(left)).isDoubted) doubted |= left & -left;
  return doubted;
}
