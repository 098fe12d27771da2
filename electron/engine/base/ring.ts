import { passed } from './errors';

/** The buffer starts with the floor and the end. */
const HEADER_BYTES = 16;
const [FLOOR, END] = [0, 1];

/**
 * The last bytes of an endless stream, in memory that every thread can read. Positions count from its start. One
 * thread may write while another frees.
 */
export class Ring {
  private readonly capacity: number;
  private readonly marks: BigInt64Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.capacity = buffer.byteLength - HEADER_BYTES;
    this.marks = new BigInt64Array(buffer, 0, 2);
  }

  static of(capacity: number): Ring {
    return new Ring(new SharedArrayBuffer(HEADER_BYTES + capacity));
  }

  /** The bytes from `floor` up to `end` are there. */
  get floor(): number {
    return Number(Atomics.load(this.marks, FLOOR));
  }

  get end(): number {
    return Number(Atomics.load(this.marks, END));
  }

  get room(): number {
    return this.capacity - (this.end - this.floor);
  }

  /** Writes as many as there is room for in one piece, and returns that number. */
  write(bytes: Uint8Array): number {
    const { end } = this;
    const [piece] = this.piecesOf(end, end + Math.min(bytes.length, this.room));
    if (!piece) return 0;
    copy(bytes.subarray(0, piece.length), piece);
    Atomics.store(this.marks, END, BigInt(end + piece.length));
    return piece.length;
  }

  freeBefore(position: number): void {
    Atomics.store(this.marks, FLOOR, BigInt(Math.min(this.end, Math.max(this.floor, position))));
  }

  /** Views of the memory itself: two, where the stretch goes round its end. */
  piecesOf(from: number, to: number): Buffer[] {
    const pieces: Buffer[] = [];
    for (let at = from; at < to; at += pieces.at(-1)!.length) {
      const place = at % this.capacity;
      pieces.push(Buffer.from(this.buffer, HEADER_BYTES + place, Math.min(to - at, this.capacity - place)));
    }
    return pieces;
  }

  /** Fills `target` from a position. Throws rather than give bytes that may have been overwritten. */
  read(target: Uint8Array, position: number): void {
    let done = 0;
    for (const piece of this.piecesOf(position, position + target.length))
      copy(piece, target.subarray(done, (done += piece.length)));
    if (target.length > 0 && position < this.floor) throw passed();
  }
}

/** `fill` copies with memcpy, where `set` takes shared memory a word at a time. */
function copy(source: Uint8Array, target: Uint8Array): void {
  Buffer.from(target.buffer, target.byteOffset, target.length).fill(source);
}
