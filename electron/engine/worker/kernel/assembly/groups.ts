// Sorts a column's cells into groups, and adds up each group's measures.
import * as code from '../field-codes';
import { byteAt } from './bytes';
import { endOfCell, startOfCell } from './splitter';

/** A hash table, whose memory ../groups.ts provides. */
@unmanaged
class Groups {
  size: i32;
  /** One less than the number of slots. Each has a hash, a group's number plus one (u32 each), and its value's `headOf`. */
  mask: u32;
  slots: usize;
  /** Where each value starts in `bytes`, and where the last ends. */
  starts: usize;
  bytes: usize;
  counts: usize;
}

function tailOf(at: usize, length: usize): u64 {
  return length >= 8 ? load<u64>(at) : load<u64>(at) & (((<u64>1) << (8 * <u64>length)) - 1);
}

function hashOf(start: usize, end: usize): u32 {
  let hash = <u64>(end - start);
  for (let at = start; at < end; at += 8) {
    hash = (hash ^ tailOf(at, end - at)) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return <u32>((hash * 0x9e3779b97f4a7c15) >> 32);
}

/** A value of up to seven bytes is known by this alone, which spares looking in two more places. */
function headOf(start: usize, length: usize): u64 {
  return tailOf(start, min<usize>(length, 7)) | (u64(min<usize>(length, 8)) << 56);
}

function areEqual(first: usize, second: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += 8)
    if (tailOf(first + at, length - at) != tailOf(second + at, length - at)) return false;
  return true;
}

function groupOf(groups: Groups, start: usize, end: usize, hash: u32): i32 {
  const length = end - start;
  const head = headOf(start, length);
  let slot = hash;
  while (true) {
    const entry = groups.slots + code.SLOT_BYTES * (slot++ & groups.mask);
    const group = load<i32>(entry, 4) - 1;
    if (group < 0) {
      const offset = load<u32>(groups.starts + 4 * groups.size);
      memory.copy(groups.bytes + offset, start, length);
      store<u32>(groups.starts + 4 * groups.size, offset + <u32>length, 4);
      store<f64>(groups.counts + 8 * groups.size, 0);
      store<u32>(entry, hash);
      store<u64>(entry, head, 8);
      store<u32>(entry, ++groups.size, 4);
      return groups.size - 1;
    }
    if (load<u32>(entry) != hash || load<u64>(entry, 8) != head) continue;
    if (length < 8) return group;
    const offset = load<u32>(groups.starts + 4 * group);
    const known = groups.bytes + offset;
    if (
      load<u32>(groups.starts + 4 * group, 4) - offset == <u32>length &&
      inline.always(areEqual(start, known, length))
    )
      return group;
  }
}

/** The bytes that a column's values take together. */
export function lengthOfCells(cells: usize, count: i32): f64 {
  let length: f64 = 0;
  for (let index = 0; index < count; index++)
    if (startOfCell(cells, index) >= <usize>code.FIRST_ADDRESS)
      length += <f64>(endOfCell(cells, index) - startOfCell(cells, index));
  return length;
}

/** Moves the entries of a table's former slots to its new ones, which are empty. */
export function rehashGroups(table: usize, oldSlots: usize, oldCount: i32): void {
  const groups = changetype<Groups>(table);
  for (let old = 0; old < oldCount; old++) {
    const entry = oldSlots + code.SLOT_BYTES * old;
    if (!load<u32>(entry, 4)) continue;
    let slot = load<u32>(entry) & groups.mask;
    while (load<u32>(groups.slots + code.SLOT_BYTES * slot, 4)) slot = (slot + 1) & groups.mask;
    v128.store(groups.slots + code.SLOT_BYTES * slot, v128.load(entry));
  }
}

/** These fit in the processor's cache. */
const FEW_GROUPS = 2000;
const fetched = memory.data(4, 4);

/** WebAssembly has no prefetch, but in a loop with nothing else, many loads can be on their way from memory at once. */
function prefetch(items: usize, itemBytes: u32, indexes: usize, length: i32, mask: u32): void {
  let all = 0;
  for (let at = 0; at < length; at++) {
    const item = items + itemBytes * <u32>max<i32>(0, load<i32>(indexes + 4 * at) & (<i32>mask));
    all ^= load<i32>(item) ^ load<i32>(item + itemBytes - 4);
  }
  store<i32>(fetched, all);
}

function count(groups: Groups, group: i32): void {
  store<f64>(groups.counts + 8 * group, load<f64>(groups.counts + 8 * group) + 1);
}

/** Counts each cell in its group, and writes that group's number (i32), or -1. Returns how many lack the field. */
export function groupCells(table: usize, cells: usize, length: i32, out: usize): i32 {
  const groups = changetype<Groups>(table);
  let lacking = 0;
  for (let index = 0; index < length; index++) {
    const start = startOfCell(cells, index);
    const end = start < <usize>code.FIRST_ADDRESS ? start : endOfCell(cells, index);
    store<u32>(out + 4 * index, inline.always(hashOf(start, end)));
  }
  if (groups.size > FEW_GROUPS) prefetch(groups.slots, code.SLOT_BYTES, out, length, groups.mask);
  for (let index = 0; index < length; index++) {
    const start = startOfCell(cells, index);
    const end = endOfCell(cells, index);
    const hash = load<u32>(out + 4 * index);
    const group = start < <usize>code.FIRST_ADDRESS ? -1 : inline.always(groupOf(groups, start, end, hash));
    lacking += <i32>(group < 0 && start != code.CELL_BLANK);
    store<i32>(out + 4 * index, group);
  }
  if (groups.size > FEW_GROUPS) prefetch(groups.counts, 8, out, length, u32.MAX_VALUE);
  for (let index = 0; index < length; index++)
    if (load<i32>(out + 4 * index) >= 0) count(groups, load<i32>(out + 4 * index));
  return lacking;
}

const RECENT_BITS = 12;
/** Guesses at groups, by a glance at their values. They are checked, so any table may use them. */
const recent = memory.data(4 << RECENT_BITS, 16);

function glanceAt(start: usize, end: usize): usize {
  const head = i32x4.add(v128.load(start), i32x4.shl(v128.load(start, 16), 1));
  const tail = i32x4.add(v128.load(end - 32), i32x4.shl(v128.load(end - 16), 1));
  const both = i32x4.add(head, i32x4.shl(tail, 2));
  const mixed =
    (i64x2.extract_lane(both, 0) * 31 + i64x2.extract_lane(both, 1) + (end - start)) * 0x9e3779b97f4a7c15;
  return recent + 4 * <usize>((<u64>mixed) >> (64 - RECENT_BITS));
}

function isGroupOf(groups: Groups, group: i32, start: usize, end: usize): bool {
  if (group >= groups.size) return false;
  const offset = load<u32>(groups.starts + 4 * group);
  if (load<u32>(groups.starts + 4 * group, 4) - offset != <u32>(end - start)) return false;
  let differences = i8x16.splat(0);
  for (let at = start, known = groups.bytes + offset; at < end; at += 32, known += 32) {
    const first = v128.xor(v128.load(at), v128.load(known));
    differences = v128.or(differences, v128.or(first, v128.xor(v128.load(at, 16), v128.load(known, 16))));
  }
  return !v128.any_true(differences);
}

/** Like `groupCells`, for a few long values that come again and again. Their lengths are multiples of 32. It counts none. */
export function numberCells(table: usize, cells: usize, length: i32, out: usize): void {
  const groups = changetype<Groups>(table);
  for (let index = 0; index < length; index++) {
    const start = startOfCell(cells, index);
    const end = endOfCell(cells, index);
    const guess = inline.always(glanceAt(start, end));
    if (!inline.always(isGroupOf(groups, load<i32>(guess), start, end)))
      store<i32>(guess, groupOf(groups, start, end, hashOf(start, end)));
    store<i32>(out + 4 * index, load<i32>(guess));
  }
}

function statAt(stats: usize, which: i32): f64 {
  return load<f64>(stats + 8 * which);
}

/** With no branch, which would have to wait for memory. */
function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

/** Adds the cells of one kind to their groups' statistics, whose least and greatest start out infinite. */
export function addMeasures(
  ofCells: usize,
  amounts: usize,
  kinds: usize,
  places: usize,
  length: i32,
  kind: u32,
  out: usize,
): void {
  prefetch(out, 8 * code.STAT_WIDTH, ofCells, length, u32.MAX_VALUE);
  for (let index = 0; index < length; index++) {
    const group = load<i32>(ofCells + 4 * index);
    if (group < 0 || byteAt(kinds + index) != kind) continue;
    const stats = out + 8 * code.STAT_WIDTH * group;
    const amount = load<f64>(amounts + 8 * index);
    const before = statAt(stats, code.STAT_SUM);
    const after = before + amount;
    const added = after - before;
    const lost = before - (after - added) + (amount - added);
    const decimals = <f64>byteAt(places + index);
    store<f64>(stats, statAt(stats, code.STAT_COUNT) + 1, 8 * code.STAT_COUNT);
    store<f64>(stats, after, 8 * code.STAT_SUM);
    store<f64>(stats, statAt(stats, code.STAT_LOST) + lost, 8 * code.STAT_LOST);
    store<f64>(stats, lesser(amount, statAt(stats, code.STAT_MIN)), 8 * code.STAT_MIN);
    store<f64>(stats, -lesser(-amount, -statAt(stats, code.STAT_MAX)), 8 * code.STAT_MAX);
    store<f64>(stats, -lesser(-decimals, -statAt(stats, code.STAT_DECIMALS)), 8 * code.STAT_DECIMALS);
  }
}

/** In the order of the amounts. */
function bucketOf(amount: f64): i32 {
  let digits = abs(amount);
  if (digits == 0) return code.ZERO_BUCKET;
  let decade = 0;
  for (; digits >= 999.5 && decade < 308; decade++) digits /= 10;
  for (; digits < 99.95 && decade > code.LEAST_DECADE; decade--) digits *= 10;
  const step =
    (decade - code.LEAST_DECADE) * code.BUCKETS_PER_DECADE + max(0, <i32>nearest(digits) - 100) + 1;
  return code.ZERO_BUCKET + (amount < 0 ? -step : step);
}

const bucketKey = memory.data(8, 8);

/** Counts the cells of one kind in a table whose values are a bucket and a group (u32 each). */
export function countBuckets(
  table: usize,
  ofCells: usize,
  amounts: usize,
  kinds: usize,
  length: i32,
  kind: u32,
): void {
  const groups = changetype<Groups>(table);
  for (let index = 0; index < length; index++) {
    const group = load<i32>(ofCells + 4 * index);
    if (group < 0 || byteAt(kinds + index) != kind) continue;
    store<u64>(bucketKey, (<u64>bucketOf(load<f64>(amounts + 8 * index))) | ((<u64>group) << 32));
    count(groups, groupOf(groups, bucketKey, bucketKey + 8, hashOf(bucketKey, bucketKey + 8)));
  }
}
