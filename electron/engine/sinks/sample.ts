import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { naming } from '../base/errors';
import { replaceFile } from '../base/safe-write';
import type { Work } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import { MINUTES, SERVICES, type Service } from '../worker/sample/incident';

/** Writes the logs of a made-up incident into a new folder, which appears whole or not at all. */
export async function writeSample(
  folder: string,
  { executor, signal }: Work,
  onProgress?: (written: number) => void,
): Promise<void> {
  const unfinished = `${folder}-unfinished`;
  let written = 0;
  async function* logOf(service: Service): AsyncGenerator<Uint8Array> {
    const minutes = Array.from(
      { length: MINUTES },
      (_, minute): Starter<{ bytes: Uint8Array }> =>
        (taskSignal) =>
          executor.run('sampleMinute', { service, minute }, taskSignal),
    );
    for await (const { bytes } of inOrder(executor, minutes, signal)) {
      yield bytes;
      onProgress?.((written += bytes.length));
    }
  }
  try {
    await naming(folder, mkdir(unfinished, { recursive: true, mode: 0o700 }));
    for (const service of SERVICES) await replaceFile(join(unfinished, `${service}.log`), logOf(service));
    await naming(folder, rename(unfinished, folder));
  } finally {
    await rm(unfinished, { recursive: true, force: true });
  }
}
