import { read } from 'node:fs';
import { promisify } from 'node:util';
import { CHANGED, errorWithCode } from '../base/errors';
import type { OpenHandle } from '../base/snapshot';

const PIECE_BYTES = 1024 * 1024;
const readAsync = promisify(read);

/** Copies stretches of files through two buffers in turn. Fresh memory for each piece was measured to cost more than the copying. */
export class VerbatimReader {
  private readonly buffers: Buffer[] = [];
  private turn = 0;

  /** A piece stays valid until the one after the next is asked for. */
  async *pieces({ fd, base = 0 }: OpenHandle, from: number, to: number): AsyncGenerator<Uint8Array> {
    for (let at = from; at < to;) {
      const buffer = (this.buffers[this.turn++ % 2] ??= Buffer.allocUnsafeSlow(PIECE_BYTES));
      const { bytesRead } = await readAsync(fd, buffer, 0, Math.min(PIECE_BYTES, to - at), base + at);
      if (bytesRead === 0) throw errorWithCode(CHANGED);
      at += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
}
