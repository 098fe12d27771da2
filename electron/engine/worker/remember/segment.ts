import { SIGNATURE_BITS } from '../kernel/flags';
import { withPages } from './pages';

// A segment is one file about a run of blocks, never changed once written:
//   for each bit of a signature, a row with one bit for each block, so that a query reads only its own rows
//   u32 lines[blocks], u8 flags[blocks]
//   f64 starts[blocks + 1], where lines have to be walked

export interface Segment {
  /** For one in a nameless file, only what its checksums start from. */
  path: string;
  /** Of a nameless file. */
  fd?: number;
  first: number;
  blocks: number;
}

/** What the line index knows of some blocks. */
export interface BlockFacts {
  lines: Uint32Array;
  flags: Uint8Array;
  /** Where lines have to be walked. Has one entry more. */
  starts?: Float64Array;
}

export const rowBytesFor = (blocks: number): number => Math.ceil(blocks / 8);

/** Room for a segment whose lines are walked. */
export function bytesFor(blocks: number): number {
  return SIGNATURE_BITS * rowBytesFor(blocks) + 13 * blocks + 8;
}

/** Writes the facts after the rows, and returns the content of the segment. */
export function addFacts(buffer: Uint8Array, { lines, flags, starts }: BlockFacts): Uint8Array {
  let end = SIGNATURE_BITS * rowBytesFor(lines.length);
  for (const column of starts ? [lines, flags, starts] : [lines, flags]) {
    buffer.set(new Uint8Array(column.buffer, column.byteOffset, column.byteLength), end);
    end += column.byteLength;
  }
  return buffer.subarray(0, end);
}

export function readFacts({ path, blocks }: Segment, isWalked: boolean): BlockFacts {
  const at = SIGNATURE_BITS * rowBytesFor(blocks);
  return withPages(path, (read) => ({
    lines: new Uint32Array(read(at, at + 4 * blocks).buffer),
    flags: read(at + 4 * blocks, at + 5 * blocks),
    starts: isWalked ? new Float64Array(read(at + 5 * blocks, bytesFor(blocks)).buffer) : undefined,
  }));
}

export function readAllRows({ path, fd, blocks }: Segment): { bytes: Uint8Array } {
  return { bytes: withPages(path, (read) => read(0, SIGNATURE_BITS * rowBytesFor(blocks)), fd) };
}
