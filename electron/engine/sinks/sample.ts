import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { naming } from '../base/errors';
import { replaceFile } from '../base/safe-write';
import type { Executor } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import { PIECE_BYTES } from '../worker/sample/sample-piece';

export interface SampleOptions {
  bytes: number;
  executor: Executor;
  signal: AbortSignal;
  onProgress?: (written: number) => void;
}

/** Writes a made-up log of about the given size. The same size always gives the same bytes. */
export async function writeSample(
  path: string,
  { bytes, executor, signal, onProgress }: SampleOptions,
): Promise<void> {
  const pieces = Array.from(
    { length: Math.ceil(bytes / PIECE_BYTES) },
    (_, index): Starter<{ bytes: Uint8Array }> =>
      (taskSignal) =>
        executor.run('samplePiece', index, taskSignal),
  );
  async function* content(): AsyncGenerator<Uint8Array> {
    let written = 0;
    for await (const piece of inOrder(executor, pieces, signal)) {
      yield piece.bytes;
      onProgress?.((written += piece.bytes.length));
    }
  }
  await naming(path, mkdir(dirname(path), { recursive: true, mode: 0o700 }));
  await replaceFile(path, content());
}
