import { SLOT_BYTES } from './field-codes';
import { heap, kernel, Scratch } from './kernel';
import { KernelArray } from './kernel-array';

/** A tally in a form that can be sent to another thread. */
export interface PackedTally {
  bytes: Uint8Array;
  /** Where each value starts in `bytes`, and where the last ends. */
  starts: Uint32Array;
  numbers: Float64Array;
}

const scratch = new Scratch();

/** One task's distinct values and their counts: the hash table of assembly/groups.ts. */
export class Groups {
  size = 0;
  private slotCount = 0;
  private slots = new KernelArray();
  private readonly starts = new KernelArray();
  private readonly bytes = new KernelArray();
  private readonly counts = new KernelArray();

  /** Makes room for so many more values and bytes, and lends the table to a kernel function that adds them. */
  add<T>(values: number, bytes: number, fill: (table: number) => T): T {
    const most = this.size + values;
    this.starts.reserve(4 * (most + 1));
    this.counts.reserve(8 * most);
    this.bytes.reserve(this.usedBytes + bytes);
    const [old, oldCount] = [this.slots, this.slotCount];
    if (2 * most >= oldCount) {
      this.slotCount = 2 ** Math.ceil(Math.log2(2 * most + 1));
      (this.slots = new KernelArray()).reserve(SLOT_BYTES * this.slotCount);
    }
    const table = scratch.reserve(24);
    const arrays = [this.slots, this.starts, this.bytes, this.counts].map(({ address }) => address);
    heap.words.set([this.size, this.slotCount - 1, ...arrays], table / 4);
    if (old !== this.slots) {
      kernel.rehashGroups(table, old.address, oldCount);
      old.release();
    }
    const result = fill(table);
    this.size = heap.words[table / 4]!;
    return result;
  }

  spanOf(group: number): { bytes: Buffer; start: number; end: number } {
    const [starts, { address }] = [this.starts.address / 4 + group, this.bytes];
    return {
      bytes: heap.bytes,
      start: address + heap.words[starts]!,
      end: address + heap.words[starts + 1]!,
    };
  }

  pack(): PackedTally {
    const { size, starts, bytes, counts } = this;
    return {
      bytes: new Uint8Array(heap.bytes.subarray(bytes.address, bytes.address + this.usedBytes)),
      starts:
        size === 0
          ? new Uint32Array(1)
          : new Uint32Array(heap.bytes.buffer, starts.address, size + 1).slice(),
      numbers: counts.doubles(size),
    };
  }

  release(): void {
    for (const array of [this.slots, this.starts, this.bytes, this.counts]) array.release();
  }

  private get usedBytes(): number {
    return this.size === 0 ? 0 : heap.words[this.starts.address / 4 + this.size]!;
  }
}
