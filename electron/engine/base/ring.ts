import { errorWithCode } from './errors';

/** The buffer starts with the position before which bytes may have been overwritten. */
const HEADER_BYTES = 8;

const floorOf = (buffer: SharedArrayBuffer): BigInt64Array => new BigInt64Array(buffer, 0, 1);

/** The last bytes of an endless stream, in memory that every thread can read. Positions count from its start. */
export class Ring {
  readonly buffer: SharedArrayBuffer;
  /** The bytes from `floor` up to `end` are there. */
  floor = 0;
  end = 0;

  constructor(private readonly capacity: number) {
    this.buffer = new SharedArrayBuffer(HEADER_BYTES + capacity);
  }

  get room(): number {
    return this.capacity - (this.end - this.floor);
  }

  /** Writes as many as there is room for in one piece, and returns that number. */
  write(bytes: Uint8Array): number {
    const at = this.end % this.capacity;
    const length = Math.min(bytes.length, this.room, this.capacity - at);
    // `fill` copies with memcpy, where `set` takes shared memory a word at a time.
    if (length > 0) Buffer.from(this.buffer, HEADER_BYTES + at, length).fill(bytes.subarray(0, length));
    this.end += length;
    return length;
  }

  freeBefore(position: number): void {
    this.floor = Math.min(this.end, Math.max(this.floor, position));
    Atomics.store(floorOf(this.buffer), 0, BigInt(this.floor));
  }
}

/** Fills `target` from a position in a ring. Throws rather than give bytes that may have been overwritten. */
export function readRing(buffer: SharedArrayBuffer, target: Uint8Array, position: number): void {
  const capacity = buffer.byteLength - HEADER_BYTES;
  for (let done = 0; done < target.length;) {
    const at = (position + done) % capacity;
    const length = Math.min(target.length - done, capacity - at);
    Buffer.from(target.buffer, target.byteOffset + done, length).fill(
      new Uint8Array(buffer, HEADER_BYTES + at, length),
    );
    done += length;
  }
  if (target.length > 0 && position < Atomics.load(floorOf(buffer), 0))
    throw errorWithCode('TRAWL_PASSED', 'a part of it was needed after it had gone by');
}
