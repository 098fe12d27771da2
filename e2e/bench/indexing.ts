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
  const scans = [
    ['A warm scan for an id', bench.rareId(), '-F'],
    ['A warm scan for `error`, ignoring case', 'error', '-iF'],
  ] as const;
  startComparisons('Against reading alone', 'A bare read');
  return withBareRead(bench, async (read) => {
    const against = async (name: string, work: () => unknown, count: number, target: number): Promise<void> =>
      compare(name, await race([work, () => read().then(() => count)], { rounds: 9 }), target);
    await against('Count the lines', index, lines, 1.5);
    await bench.withDocument(bench.file, async (context) => {
      await bench.count(context);
      for (const [name, query, flags] of scans) {
        const scan = (): Promise<number> => bench.count(context, { query, caseSensitive: flags === '-F' });
        await against(name, scan, ripgrep(flags, query, bench.file), 1.4);
      }
    });
  });
}
