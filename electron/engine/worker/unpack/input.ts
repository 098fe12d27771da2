import { readInto, readRange } from '../../base/read';
import type { OpenHandle } from '../../base/snapshot';

/** Pieces start small, since often only the start is wanted. */
const FIRST_PIECE_BYTES = 4096;
const PIECE_BYTES = 256 * 1024;
const NOTHING = Buffer.alloc(0);

/** Bytes that can be read at any offset. */
export class Stretch {
  constructor(
    private readonly handle: OpenHandle,
    readonly size: number,
    readonly onRead: (bytes: number) => void,
  ) {}

  /** Fewer at the end. */
  read(from: number, length: number): Buffer {
    this.onRead(0);
    return readRange(this.handle, from, Math.min(this.size, from + length));
  }

  /** Returns how many there were. */
  readInto(target: Uint8Array, from: number): number {
    const length = Math.max(0, Math.min(target.length, this.size - from));
    readInto(this.handle, target, 0, length, from);
    this.onRead(length);
    return length;
  }

  input(from = 0, to = this.size): Input {
    let buffer = NOTHING;
    return new Input(() => {
      if (buffer.length < PIECE_BYTES) buffer = Buffer.allocUnsafe(4 * buffer.length || FIRST_PIECE_BYTES);
      const length = this.readInto(buffer.subarray(0, to - from), from);
      from += length;
      return length > 0 ? buffer.subarray(0, length) : undefined;
    });
  }
}

/** Bytes that are read once, in order. What it returns is valid until the next call. */
export class Input {
  private rest: Buffer = NOTHING;

  /** `next` gives nothing at the end. */
  constructor(private readonly next: () => Uint8Array | undefined) {}

  /** Those that are at hand, and at least this many unless the end comes first. They stay unread. */
  peek(least = 1): Buffer {
    while (this.rest.length < least) {
      const earlier = Buffer.from(this.rest);
      const more = this.next();
      this.rest = more && earlier.length === 0 ? asBuffer(more) : Buffer.concat([earlier, more ?? NOTHING]);
      if (!more) break;
    }
    return this.rest;
  }

  /** Up to this many, and none only at the end. */
  some(most = Infinity): Buffer {
    const bytes = this.peek().subarray(0, most);
    this.rest = this.rest.subarray(bytes.length);
    return bytes;
  }

  /** Throws if there are fewer. */
  take(length: number): Buffer {
    if (this.peek(length).length < length) throw new Damage('cut');
    return length > 0 ? this.some(length) : NOTHING;
  }

  /** Passes over any zeros, and returns whether anything follows them. */
  skipZeros(): boolean {
    for (let bytes = this.peek(); bytes.length > 0; bytes = this.peek()) {
      const first = bytes.findIndex(Boolean);
      this.rest = first < 0 ? NOTHING : bytes.subarray(first);
      if (first >= 0) return true;
    }
    return false;
  }
}

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The data is wrong; or it is `cut`, or whole and `followed` by something else, and so may be right as far as it goes. */
export class Damage extends Error {
  constructor(readonly kind: 'wrong' | 'cut' | 'followed' = 'wrong') {
    super('damaged');
  }
}
