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

export async function indexing(bench: Workbench): Promise<void> {
  const { file: path, bytes, pool } = bench;
  const lines = ripgrep('', path);
  const readers = Array.from({ length: pool.threads }, () => new Worker(BARE_READER, { eval: true }));
  const share = Math.ceil(bytes / readers.length / 4096) * 4096;
  const readBare = async (): Promise<number> => {
    readers.forEach((reader, index) =>
      reader.postMessage({ path, from: index * share, to: (index + 1) * share }),
    );
    await Promise.all(readers.map((reader) => once(reader, 'message')));
    return lines;
  };
  const index = (): Promise<number> => bench.withDocument(path, (context) => bench.count(context));
  startComparisons('Indexing', 'A bare read');
  compare('Count the lines', await race([index, readBare], { rounds: 9 }), 1.5);
  await Promise.all(readers.map((reader) => reader.terminate()));
}
