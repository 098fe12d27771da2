import { read } from 'node:fs';
import { promisify } from 'node:util';
import { abortable } from '../base/abortable';
import { CHANGED, errorWithCode } from '../base/errors';
import type { Descriptor } from '../base/snapshot';
import type { Stalls } from '../threads/stalls';

const PIECE_BYTES = 1024 * 1024;
const readAsync = promisify(read);

/** Copies stretches of files through two buffers in turn. Fresh memory for each piece was measured to cost more than the copying. */
export class VerbatimReader {
  private readonly buffers: Buffer[] = [];
  private turn = 0;

  constructor(
    private readonly stalls: Stalls,
    private readonly signal: AbortSignal,
  ) {}

  /** A piece stays valid until the one after the next is asked for. */
  async *pieces({ fd, base = 0 }: Descriptor, from: number, to: number): AsyncGenerator<Uint8Array> {
    for (let at = from; at < to;) {
      const buffer = (this.buffers[this.turn++ % 2] ??= Buffer.allocUnsafeSlow(PIECE_BYTES));
      const reading = readAsync(fd, buffer, 0, Math.min(PIECE_BYTES, to - at), base + at);
      const { bytesRead } = await abortable(this.stalls.watch(reading), this.signal);
      if (bytesRead === 0) throw errorWithCode(CHANGED);
      at += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
}
