import type { TextFormat } from '../../base/snapshot';
import { heap, kernel } from '../kernel/kernel';
import { codecFor, type Codec } from '../text/codec';

/** Finds where lines end in raw bytes. Everything here is an address in kernel memory. */
export interface Framing {
  /** No terminator is longer. */
  readonly maxTerminatorBytes: number;
  /** Just past the first whole terminator between a character boundary and `to`, or -1. */
  findEnd(from: number, to: number): number;
  /** Where the text stops in the terminated line from `start` to `end`. */
  textEnd(start: number, end: number): number;
}

/** LF, CR or NUL: one code unit that is never part of another character, so any block finds its own lines. */
export class UnitFraming implements Framing {
  readonly unitBytes: number;
  readonly maxTerminatorBytes: number;
  /** The units as the kernel loads them, which is little-endian. */
  readonly terminator: number;
  readonly cr: number;
  readonly allowsCrlf: boolean;

  constructor(format: TextFormat) {
    this.unitBytes = codecFor(format.encoding).unitBytes;
    this.maxTerminatorBytes = 2 * this.unitBytes;
    const scale = format.encoding.endsWith('be') ? 256 ** (this.unitBytes - 1) : 1;
    this.terminator = format.terminator.charCodeAt(0) * scale;
    this.cr = 0x0d * scale;
    this.allowsCrlf = !format.isCustom && format.terminator === '\n';
  }

  findEnd(from: number, to: number): number {
    const at = kernel.findUnit(from, to, this.terminator, this.unitBytes);
    return at < 0 ? at : at + this.unitBytes;
  }

  textEnd(start: number, end: number): number {
    const { unitBytes } = this;
    const crAt = end - 2 * unitBytes;
    const hasCr = this.allowsCrlf && crAt >= start && heap.bytes.readUIntLE(crAt, unitBytes) === this.cr;
    return hasCr ? crAt : end - unitBytes;
  }
}

/** Any other separator. It may overlap itself or look like half a character, so lines are walked in order. */
class SeparatorFraming implements Framing {
  readonly maxTerminatorBytes: number;
  private readonly codec: Codec;
  private readonly separator: Buffer;

  constructor(format: TextFormat) {
    this.codec = codecFor(format.encoding);
    this.separator = this.codec.encode(format.terminator);
    this.maxTerminatorBytes = this.separator.length;
  }

  findEnd(from: number, to: number): number {
    const { separator } = this;
    let boundary = from;
    for (let at = from; ; at++) {
      at = kernel.findUnit(at, to - separator.length + 1, separator[0]!, 1);
      if (at < 0) return -1;
      if (separator.length > 1 && separator.compare(heap.bytes, at, at + separator.length) !== 0) continue;
      boundary = this.codec.boundary(boundary, at);
      if (boundary === at) return at + separator.length;
    }
  }

  textEnd(_: number, end: number): number {
    return end - this.separator.length;
  }
}

/** Whether a block needs to be told where its first line starts. */
export function needsWalk(format: TextFormat): boolean {
  return format.isCustom && format.terminator !== '\0' && format.terminator !== '\r';
}

export function framingFor(format: TextFormat): Framing {
  return needsWalk(format) ? new SeparatorFraming(format) : new UnitFraming(format);
}
