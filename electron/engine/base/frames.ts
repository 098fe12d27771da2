import { readExactly } from './disk';
import { CHANGED, errorWithCode, passed } from './errors';
import { createCodecs, SLACK_BYTES, type Codecs } from './codecs';

/** The most that a compressed frame holds. Larger ones save little more, and a screen of rows has to unpack them. */
export const FRAME_BYTES = 128 * 1024;

/** A stretch of content, as it is stored: compressed, if that made it shorter. */
export interface Frame {
  length: number;
  storedLength: number;
}

/** Content that lies in a spool file, frame by frame. */
export interface Framed {
  /** Unlike a descriptor's number, `id` is never used again. */
  spool: { fd: number; id: number };
  frames: SharedArrayBuffer;
}

// The index is a count, and then these for each frame. The stored length is 0 for one that is not compressed.
const [START, POSITION, STORED_LENGTH, FIELDS] = [0, 1, 2, 3];
const HEADER_BYTES = 8;

const countOf = (index: SharedArrayBuffer): Int32Array => new Int32Array(index, 0, 1);
const rowsOf = (index: SharedArrayBuffer): Float64Array => new Float64Array(index, HEADER_BYTES);

/** Where each frame is. Other threads read it as it grows. */
export class FrameIndex {
  /** Replaced when it is full. The old one stays right for the content that it had. */
  buffer = new SharedArrayBuffer(HEADER_BYTES + 8 * FIELDS * 4);
  /** Of the content. */
  length = 0;
  private count = 0;
  /** Where the last frame ends in the file, if it is not compressed. What follows it there only makes it longer. */
  private openAt = -1;

  add({ length, storedLength }: Frame, position: number): void {
    const isPlain = storedLength === length;
    if (!isPlain || position !== this.openAt) {
      if (FIELDS * this.count === rowsOf(this.buffer).length) {
        const larger = new SharedArrayBuffer(HEADER_BYTES + 2 * 8 * FIELDS * this.count);
        rowsOf(larger).set(rowsOf(this.buffer));
        this.buffer = larger;
      }
      rowsOf(this.buffer).set([this.length, position, isPlain ? 0 : storedLength], FIELDS * this.count);
      Atomics.store(countOf(this.buffer), 0, ++this.count);
    }
    this.openAt = isPlain ? position + length : -1;
    this.length += length;
  }
}

/** A read often begins in the frame in which the last one ended, or just before it. */
const KEPT_FRAMES = 3;
const SLOT_BYTES = FRAME_BYTES + SLACK_BYTES;

let codec: Codecs<'stored' | 'slots'> | undefined;
const kept: { id: number; position: number; bytes: Buffer }[] = [];
let nextSlot = 0;

function contentOf({ fd, id }: Framed['spool'], position: number, storedLength: number): Buffer {
  const known = kept.find((frame) => frame.id === id && frame.position === position);
  if (known) return known.bytes;
  const { areas, bytes, unpackFrame } = (codec ??= createCodecs({
    stored: FRAME_BYTES,
    slots: KEPT_FRAMES * SLOT_BYTES,
  }));
  readExactly(fd, bytes, areas.stored, storedLength, position);
  const to = areas.slots + nextSlot * SLOT_BYTES;
  const end = unpackFrame(areas.stored, areas.stored + storedLength, to, to + FRAME_BYTES);
  const frame = (kept[nextSlot] = { id, position, bytes: bytes.subarray(to, end) });
  nextSlot = (nextSlot + 1) % KEPT_FRAMES;
  return frame.bytes;
}

/** Fills `target` from an offset in the content. */
export function readFrames({ spool, frames }: Framed, target: Uint8Array, offset: number): void {
  if (target.length === 0) return;
  if (offset < 0) throw passed();
  const [count, rows] = [Atomics.load(countOf(frames), 0), rowsOf(frames)];
  let frame = 0;
  for (let end = count; end - frame > 1;) {
    const middle = (frame + end) >> 1;
    if (rows[FIELDS * middle + START]! <= offset) frame = middle;
    else end = middle;
  }
  for (let done = 0; done < target.length; frame++) {
    if (frame >= count) throw errorWithCode(CHANGED);
    const row = FIELDS * frame;
    const from = offset + done - rows[row + START]!;
    const rest = frame + 1 < count ? rows[row + FIELDS + START]! - offset - done : Infinity;
    const length = Math.min(rest, target.length - done);
    if (rows[row + STORED_LENGTH] === 0) {
      readExactly(spool.fd, target, done, length, rows[row + POSITION]! + from);
    } else {
      const bytes = contentOf(spool, rows[row + POSITION]!, rows[row + STORED_LENGTH]!);
      if (from + length > bytes.length) throw errorWithCode(CHANGED);
      target.set(bytes.subarray(from, from + length), done);
    }
    done += length;
  }
}
