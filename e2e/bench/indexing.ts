import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { race } from './measure';
import { compare, startComparisons } from './report';
import { ripgrep, type Workbench } from './workbench';

const BARE_READER = `
  const { openSync, closeSync, readSync } = require('node:fs');
  const { parentPort } = require('node:worker_threads');
  const buffer = Buffer.alloc(256 * 1024);
  parentPort.on('message', ({ path, from, to }) => {
    const fd = openSync(path, 'r');
    for (let at = from; at < to; at += buffer.length) readSync(fd, buffer, 0, buffer.length, at);
    closeSync(fd);
    parentPort.postMessage('done');
  });`;

/** Lends a way to read the whole file on as many threads as Trawl has, and do nothing with it. */
export async function withBareRead(
  { file: path, bytes, pool }: Workbench,
  use: (read: () => Promise<unknown>) => Promise<void>,
): Promise<void> {
  const readers = Array.from({ length: pool.threads }, () => new Worker(BARE_READER, { eval: true }));
  const share = Math.ceil(bytes / readers.length / 4096) * 4096;
  await use(() => {
    readers.forEach((reader, index) =>
      reader.postMessage({ path, from: index * share, to: (index + 1) * share }),
    );
    return Promise.all(readers.map((reader) => once(reader, 'message')));
  });
  await Promise.all(readers.map((reader) => reader.terminate()));
}

export function indexing(bench: Workbench): Promise<void> {
  const lines = ripgrep('', bench.file);
  const index = (): Promise<number> => bench.withDocument(bench.file, (context) => bench.count(context));
  startComparisons('Indexing', 'A bare read');
  return withBareRead(bench, async (read) =>
    compare('Count the lines', await race([index, () => read().then(() => lines)], { rounds: 9 }), 1.5),
  );
}
