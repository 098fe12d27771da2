import { readInto } from '../../base/read';
import type { OpenHandle, Snapshot } from '../../base/snapshot';
import { heap, type Scratch } from '../kernel/kernel';

/** Addresses keep their offset's place in a cache line, which copying from the page cache is fastest at. */
const ALIGNMENT = 64;
/** Read past what is asked for, so that finishing the last line seldom takes another system call. */
const OVERHANG_BYTES = 4096;

/** A moving stretch of a file, loaded in kernel memory. */
export class ByteWindow {
  private readonly base: number;
  private readonly capacity: number;
  private start = 0;
  /** The offset up to which bytes are loaded. */
  end = 0;

  constructor(
    private readonly handle: OpenHandle,
    private readonly snapshot: Snapshot,
    scratch: Scratch,
    private readonly checkCancelled: () => void,
  ) {
    const { chunkBytes, longLineBytes } = snapshot.layout;
    this.capacity = 2 * (chunkBytes + longLineBytes + OVERHANG_BYTES);
    this.base = scratch.reserve(this.capacity);
    heap.bytes.fill(0, this.base - 4, this.base);
  }

  addressOf(offset: number): number {
    return this.base + (offset - this.start);
  }

  offsetOf(address: number): number {
    return this.start + (address - this.base);
  }

  /** Makes `from` to `to` available, reading on to `readAheadTo` if it has to read. Addresses change. */
  moveTo(from: number, to: number, readAheadTo = to): void {
    const first = Math.max(0, from);
    if (first >= this.start && first <= this.end && Math.min(to, this.snapshot.size) <= this.end) {
      const hasRoomToExtend = to - this.start <= this.capacity / 2;
      if (hasRoomToExtend) return;
    }
    const start = first - (first % ALIGNMENT);
    if (start >= this.start && start < this.end) {
      heap.bytes.copyWithin(this.base, this.addressOf(start), this.addressOf(this.end));
    } else {
      this.end = start;
    }
    this.start = start;
    if (this.end < to)
      this.extendTo(Math.max(to, readAheadTo) + Math.min(OVERHANG_BYTES, this.snapshot.layout.blockBytes));
  }

  /** Loads more, up to a long line past the last `moveTo`. Addresses stay. */
  extendTo(to: number): void {
    const end = Math.min(to, this.snapshot.size, this.start + this.capacity - ALIGNMENT);
    if (end <= this.end) return;
    this.checkCancelled();
    readInto(
      this.handle,
      heap.bytes,
      this.addressOf(this.end),
      end - this.end,
      this.snapshot.format.markBytes + this.end,
    );
    this.end = end;
  }
}
