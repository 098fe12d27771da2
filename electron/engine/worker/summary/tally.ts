import { UserError } from '../../../../shared/errors';
import { formatBytes, formatCount } from '../../../../shared/format';
import { MAX_DISTINCT_BYTES, MAX_DISTINCT_VALUES } from '../../../../shared/limits';
import type { PackedTally } from '../kernel/groups';
import type { ByteSpan } from '../text/byte-span';

const FIRST_CAPACITY = 64;

function enlarged<Values extends Uint32Array | Int32Array | Float64Array>(
  values: Values,
  length: number,
): Values {
  const larger = new (values.constructor as new (length: number) => Values)(length);
  larger.set(values);
  return larger;
}

/**
 * Distinct values, each with a few numbers. A `Map` takes 16 million entries at most and needs three times the
 * memory, so this is a hash table over flat arrays.
 */
export class Tally {
  size = 0;
  /** `width` of them for each value. Adding a value may replace the array. */
  numbers: Float64Array;
  private bytes = Buffer.allocUnsafeSlow(16 * FIRST_CAPACITY);
  private starts = new Uint32Array(FIRST_CAPACITY + 1);
  private hashes = new Int32Array(FIRST_CAPACITY);
  /** The number of a value, plus one. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);

  constructor(
    readonly width: number,
    private readonly limit = MAX_DISTINCT_VALUES,
  ) {
    this.numbers = new Float64Array(width * FIRST_CAPACITY);
  }

  /** The value's number, from 0 in the order of arrival. A new one is added, or with `adds` false, is -1. */
  find(value: ByteSpan, adds = true): number {
    const { bytes, start, end } = value;
    let hash = end - start;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 13;
    const { slots, starts, hashes, bytes: own } = this;
    let slot = hash & (slots.length - 1);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const index = slots[slot]! - 1;
      if (hashes[index] !== hash || starts[index + 1]! - starts[index]! !== end - start) continue;
      let at = start;
      for (let other = starts[index]!; at < end && bytes[at] === own[other]; other++) at++;
      if (at === end) return index;
    }
    return adds ? this.add(value, hash, slot) : -1;
  }

  textOf(index: number): string {
    return this.bytes.toString('utf8', this.starts[index], this.starts[index + 1]);
  }

  /** By code points. */
  compareValues(a: number, b: number): number {
    const { bytes, starts } = this;
    const [lengthA, lengthB] = [starts[a + 1]! - starts[a]!, starts[b + 1]! - starts[b]!];
    for (let at = 0; at < lengthA && at < lengthB; at++) {
      const difference = bytes[starts[a]! + at]! - bytes[starts[b]! + at]!;
      if (difference !== 0) return difference;
    }
    return lengthA - lengthB;
  }

  pack(): PackedTally {
    const { size } = this;
    return {
      bytes: new Uint8Array(this.bytes.subarray(0, this.starts[size])),
      starts: this.starts.slice(0, size + 1),
      numbers: this.numbers.slice(0, size * this.width),
    };
  }

  /** Keeps the memory, for the next task. */
  clear(): this {
    this.numbers.fill(0, 0, this.size * this.width);
    this.slots.fill(0);
    this.size = 0;
    return this;
  }

  private add({ bytes, start, end }: ByteSpan, hash: number, slot: number): number {
    const index = this.size;
    let to = this.starts[index]!;
    if (index >= this.limit)
      throw new UserError(
        `There are more than ${formatCount(this.limit)} distinct values, which is the limit. Narrow the filter`,
      );
    if (to + end - start > this.bytes.length) this.makeRoom(to + end - start);
    if (end - start > 64) to += bytes.copy(this.bytes, to, start, end);
    else for (let at = start; at < end; at++) this.bytes[to++] = bytes[at]!;
    this.starts[index + 1] = to;
    this.hashes[index] = hash;
    this.slots[slot] = ++this.size;
    if (this.size === this.hashes.length) this.grow();
    return index;
  }

  private makeRoom(bytes: number): void {
    if (bytes > MAX_DISTINCT_BYTES)
      throw new UserError(
        `The distinct values take more than ${formatBytes(MAX_DISTINCT_BYTES)}, which is the limit. Narrow the filter`,
      );
    const larger = Buffer.allocUnsafeSlow(Math.min(MAX_DISTINCT_BYTES, 2 * bytes));
    this.bytes.copy(larger, 0, 0, this.starts[this.size]);
    this.bytes = larger;
  }

  private grow(): void {
    const capacity = 2 * this.size;
    this.numbers = enlarged(this.numbers, this.width * Math.min(capacity, this.limit));
    this.starts = enlarged(this.starts, capacity + 1);
    const hashes = (this.hashes = enlarged(this.hashes, capacity));
    const slots = (this.slots = new Int32Array(2 * capacity));
    for (let index = 0; index < this.size; index++) {
      let slot = hashes[index]! & (slots.length - 1);
      while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
      slots[slot] = index + 1;
    }
  }
}

export function forEachPacked(
  { bytes, starts }: PackedTally,
  visit: (value: ByteSpan, index: number) => void,
): void {
  const value: ByteSpan = {
    bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
    start: 0,
    end: 0,
  };
  for (let index = 0; index < starts.length - 1; index++) {
    value.start = starts[index]!;
    value.end = starts[index + 1]!;
    visit(value, index);
  }
}
