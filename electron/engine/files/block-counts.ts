import { BlockArray } from './block-array';

/** Running totals are kept for groups of this many blocks, so a count costs little more than four bytes. */
const GROUP = 64;

/** A count for each block, such as of its lines or its matches, and the sums that turn a row into a block. */
export class BlockCounts {
  private readonly counts = new BlockArray(Uint32Array);
  private readonly totalsBefore = new BlockArray(Float64Array);
  private firstGroup = 0;
  length = 0;
  total = 0;

  get(block: number): number {
    return this.counts.get(block);
  }

  copy(first: number, count: number): Uint32Array {
    return this.counts.copy(first, count);
  }

  write(first: number, counts: ArrayLike<number>): void {
    if (counts.length === 0) return;
    this.counts.write(first, counts);
    const start = Math.floor(Math.min(first, Math.max(0, this.length - 1)) / GROUP) * GROUP;
    this.length = Math.max(this.length, first + counts.length);
    let total = this.totalsBefore.get(start / GROUP);
    for (let block = start; block < this.length; block++) {
      if (block % GROUP === 0) this.totalsBefore.set(block / GROUP, total);
      total += this.counts.get(block);
    }
    this.total = total;
  }

  /** Earlier blocks will not be asked for again. The totals still count them. */
  dropBefore(block: number): void {
    this.firstGroup = Math.max(this.firstGroup, Math.floor((Math.min(block, this.length) - 1) / GROUP));
    this.counts.dropBefore(this.firstGroup * GROUP);
    this.totalsBefore.dropBefore(this.firstGroup);
  }

  /** The sum over all earlier blocks. */
  before(block: number): number {
    if (block >= this.length) return this.total;
    const group = Math.floor(block / GROUP);
    let total = this.totalsBefore.get(group);
    for (let earlier = group * GROUP; earlier < block; earlier++) total += this.counts.get(earlier);
    return total;
  }

  /** The block that contains item `index`, counted from 0; `length` if there is no such item. */
  blockOf(index: number): number {
    if (index >= this.total) return this.length;
    let low = this.firstGroup;
    for (let high = Math.ceil(this.length / GROUP) - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if (this.totalsBefore.get(middle) <= index) low = middle;
      else high = middle - 1;
    }
    let block = low * GROUP;
    for (let total = this.totalsBefore.get(low) + this.get(block); total <= index; total += this.get(block))
      block++;
    return block;
  }
}
