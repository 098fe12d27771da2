import { readRange } from '../../base/read';
import {
  compareBytes,
  HEAD_BYTES,
  IS_LONG_LINE,
  isFollower,
  KEY_AT,
  PAYLOAD_LENGTH_AT,
  TAIL_LENGTH_AT,
  TICKET_AT,
  type Stretch,
} from './run';
import type { SortRule } from './run-builder';

export interface MergeInput extends SortRule {
  runs: Stretch[][];
  /** What is wanted of each row: all of it, for a longer run; its ticket, as a follower's or not; or its payload. */
  part: 'row' | 'ticket' | 'payload';
  /** How much of a file is read at a time, and about how much is given at a time. */
  readBytes: number;
  stepBytes: number;
}

export interface MergeStep {
  bytes: Uint8Array;
  /** The payload of a streamed line, which comes after those bytes. */
  longLine?: Uint8Array;
  /** How many have been given so far. */
  rows: number;
  isLast: boolean;
}

/** A run, at one of its rows. */
class Cursor {
  key = 0;
  ticket = 0;
  bytes: Uint8Array = new Uint8Array(0);
  /** Where the row starts in `bytes`, where its payload does, and where it ends. */
  start = 0;
  payload = 0;
  end = 0;
  isLongLine = false;
  private view = new DataView(this.bytes.buffer);
  private stretch = 0;
  /** Of `bytes`, in a stretch that is in a file. */
  private offset = 0;

  constructor(
    private readonly stretches: Stretch[],
    private readonly readBytes: number,
  ) {}

  /** Returns whether there is another row. */
  advance(): boolean {
    this.start = this.end;
    while (!this.holds(HEAD_BYTES)) {
      if (++this.stretch >= this.stretches.length) return false;
      [this.bytes, this.offset, this.start] = [new Uint8Array(0), 0, 0];
    }
    const tailLength = this.view.getUint32(this.start + TAIL_LENGTH_AT, true);
    const payloadLength = this.view.getUint32(this.start + PAYLOAD_LENGTH_AT, true);
    this.isLongLine = payloadLength >= IS_LONG_LINE;
    const length = HEAD_BYTES + tailLength + payloadLength - (this.isLongLine ? IS_LONG_LINE : 0);
    this.holds(length);
    this.key = this.view.getFloat64(this.start + KEY_AT, true);
    this.ticket = this.view.getFloat64(this.start + TICKET_AT, true);
    this.payload = this.start + HEAD_BYTES + tailLength;
    this.end = this.start + length;
    return true;
  }

  /** Loads so many bytes from the row's start, unless the stretch ends before. */
  private holds(length: number): boolean {
    if (this.start + length <= this.bytes.length) return true;
    const stretch = this.stretches[this.stretch];
    if (!stretch) return false;
    if (stretch instanceof Uint8Array) this.bytes = stretch;
    else {
      const from = stretch.from + (this.offset += this.start);
      this.bytes = readRange(stretch, from, Math.min(stretch.to, from + Math.max(length, this.readBytes)));
      this.start = 0;
    }
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset);
    return this.start + length <= this.bytes.length;
  }
}

/** Merges runs, a step at a time. */
export class Merge {
  /** A binary heap, with the next row on top. */
  private readonly heap: Cursor[];
  private rows = 0;
  private matches = 0;

  constructor(private readonly input: MergeInput) {
    const cursors = input.runs
      .map((run) => new Cursor(run, input.readBytes))
      .filter((cursor) => cursor.advance());
    this.heap = cursors.sort((a, b) => (this.precedes(a, b) ? -1 : 1));
  }

  next(): MergeStep {
    const { heap } = this;
    const { part, stepBytes, limit } = this.input;
    let out = Buffer.allocUnsafeSlow(stepBytes);
    let length = 0;
    let longLine: Uint8Array | undefined;
    while (heap.length > 0 && !longLine) {
      const { bytes, start, payload, end, ticket, isLongLine } = heap[0]!;
      const from = part === 'row' ? start : part === 'ticket' ? start + TICKET_AT : payload;
      const to = part === 'ticket' ? from + 8 : end;
      if (length > 0 && length + to - from > stepBytes) break;
      if (!isFollower(ticket) && ++this.matches > limit) {
        heap.length = 0;
        break;
      }
      if (part === 'payload' && isLongLine) longLine = Uint8Array.from(bytes.subarray(from, to));
      else {
        if (to - from > out.length) out = Buffer.allocUnsafeSlow(to - from);
        if (to - from > 32) out.set(new Uint8Array(bytes.buffer, bytes.byteOffset + from, to - from), length);
        else for (let at = from; at < to; at++) out[length + at - from] = bytes[at]!;
        length += to - from;
      }
      this.rows++;
      this.moveOn();
    }
    const bytes = 2 * length < out.length ? new Uint8Array(out.subarray(0, length)) : out.subarray(0, length);
    return { bytes, longLine, rows: this.rows, isLast: heap.length === 0 };
  }

  private precedes(a: Cursor, b: Cursor): boolean {
    if (a.key !== b.key) return a.key < b.key;
    const byTail = compareBytes(
      a.bytes,
      a.start + HEAD_BYTES,
      a.payload,
      b.bytes,
      b.start + HEAD_BYTES,
      b.payload,
    );
    return byTail === 0 ? a.ticket < b.ticket : byTail < 0 !== (this.input.descending ?? false);
  }

  private moveOn(): void {
    const { heap } = this;
    const moving = heap[0]!.advance() ? heap[0]! : heap.pop()!;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1]!, heap[child]!)) child++;
      if (this.precedes(moving, heap[child]!)) break;
      heap[at] = heap[child]!;
      at = child;
    }
    if (heap.length > 0) heap[at] = moving;
  }
}
