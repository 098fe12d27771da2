import { UserError } from '../../../../shared/errors';
import { formatCount } from '../../../../shared/format';
import { MAX_DISTINCT_VALUES } from '../../../../shared/limits';
import { PERCENTILES, type Statistics } from '../../../../shared/summary';
import { firstWhere } from '../../base/search';
import { BUCKETS_PER_DECADE, LEAST_DECADE, ZERO_BUCKET } from '../kernel/field-codes';
import type { PackedTally } from '../kernel/groups';

const BUCKETS = 2 * ZERO_BUCKET;

function amountOf(bucket: number): number {
  const step = Math.abs(bucket - ZERO_BUCKET) - 1;
  const digits = 100 + (step % BUCKETS_PER_DECADE);
  const size = step < 0 ? 0 : Number(`${digits}e${Math.floor(step / BUCKETS_PER_DECADE) + LEAST_DECADE}`);
  return bucket < ZERO_BUCKET ? -size : size;
}

/** How many of each group's values round to the same three digits, which is within half a percent of each. */
export class PercentileTable {
  private size = 0;
  /** A hash table. Each slot has a key, which is a group and a bucket, and then a count. */
  private slots = new Float64Array(2 * 64);
  private ordered?: Float64Array;

  /** `groups` has the number here of each group there. */
  merge({ bytes, numbers: counts }: PackedTally, groups: Int32Array): void {
    const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    this.ordered = undefined;
    for (let index = 0; index < counts.length; index++)
      this.add(groups[words[2 * index + 1]!]! * BUCKETS + words[2 * index]!, counts[index]!);
  }

  /** Each is the least value that has that share of them at or below it. */
  read(group: number, { count, min, max }: Statistics): Partial<Statistics> {
    const { slots } = this;
    const keys = (this.ordered ??= slots.filter((_, at) => at % 2 === 0 && slots[at + 1]! > 0).sort());
    let next = firstWhere(keys.length, (at) => keys[at]! >= group * BUCKETS);
    let below = 0;
    const valueAt = (rank: number): number => {
      while (below < rank) below += slots[this.slotOf(keys[next++]!) + 1]!;
      return rank === count
        ? max!
        : rank === 1
          ? min!
          : Math.min(max!, Math.max(min!, amountOf(keys[next - 1]! % BUCKETS)));
    };
    const rankOf = (name: string): number => Math.ceil((Number(name.slice(1)) * count!) / 100);
    return Object.fromEntries(
      PERCENTILES.map((name) => [name, count && this.size ? valueAt(rankOf(name)) : null]),
    );
  }

  private slotOf(key: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    const hash = Math.imul(Math.imul(key / BUCKETS, 0x85ebca6b) ^ (key % BUCKETS), 0x9e3779b1);
    let slot = (hash ^ (hash >>> 15)) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== key) slot = (slot + 2) & mask;
    return slot;
  }

  private add(key: number, count: number): void {
    const slot = this.slotOf(key);
    const { slots } = this;
    if (slots[slot + 1] === 0) this.size++;
    slots[slot] = key;
    slots[slot + 1]! += count;
    if (this.size > MAX_DISTINCT_VALUES)
      throw new UserError(
        `Percentiles can count at most ${formatCount(MAX_DISTINCT_VALUES)} different amounts in all the groups together. Narrow the filter`,
      );
    if (this.size < 0.35 * slots.length) return;
    [this.slots, this.size] = [new Float64Array(2 * slots.length), 0];
    for (let at = 0; at < slots.length; at += 2)
      if (slots[at + 1] !== 0) this.add(slots[at]!, slots[at + 1]!);
  }
}
