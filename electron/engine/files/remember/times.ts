// A file's time index is kept in one file beside its remembered index:
//   u32 checksum of the rest, u32 length of the header, the header as JSON, then each column
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { ownedName } from '../../base/leftovers';
import { renameOver } from '../../base/safe-write';
import type { Work } from '../../threads/executor';
import { isStillValid, noteOf, readingOf, type Manifest } from '../../worker/remember/manifest';
import type { Numbers } from '../block-array';
import type { File } from '../file';
import type { Running, TimeIndex } from '../time/time-index';
import type { IndexCache } from './index-cache';

/** Raise it whenever a stamp may come to be read differently. Another version is dropped. */
const VERSION = 1;
const NAME = 'times';
/** A growing file is left until this many more blocks have their times. */
const EXTENDS_BY_BLOCKS = 1024;

interface Header {
  key: string;
  file: Manifest['file'];
  blocks: number;
  running: Running;
}

function keyOf({ rules, layout, snapshot }: File, { reading }: TimeIndex): string {
  return JSON.stringify([VERSION, readingOf(rules.read, layout), snapshot!.format.terminator, reading]);
}

export async function rememberTimes(cache: IndexCache, file: File, index: TimeIndex): Promise<void> {
  if (index.coverage.stable < index.remembered + (index.remembered > 0 ? EXTENDS_BY_BLOCKS : 1)) return;
  const { blocks, running, columns } = index.pack();
  index.remembered = blocks;
  const header: Header = { key: keyOf(file, index), file: noteOf(file.seen!), blocks, running };
  const text = Buffer.from(JSON.stringify(header));
  const content = Buffer.concat([
    Buffer.alloc(8),
    text,
    ...columns.map(({ buffer }) => new Uint8Array(buffer)),
  ]);
  content.writeUInt32LE(text.length, 4);
  content.writeUInt32LE(crc32(content.subarray(4)));
  const entry = cache.entryOf(file);
  const temporary = join(entry, `${ownedName()}.${NAME}`);
  try {
    await cache.makeRoom(entry, content.length);
    await writeFile(temporary, content, { mode: 0o600, flag: 'wx' });
    await renameOver(temporary, join(entry, NAME));
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Fills an empty index with what is remembered, if that is of this file, read in this way. */
export async function recallTimes(
  cache: IndexCache,
  file: File,
  index: TimeIndex,
  { executor, signal }: Work,
): Promise<void> {
  const content = await readFile(join(cache.entryOf(file), NAME)).catch(() => undefined);
  if (!content || content.length < 8 || content.readUInt32LE() !== crc32(content.subarray(4))) return;
  let at = 8 + content.readUInt32LE(4);
  // JSON has no NaN.
  const header = JSON.parse(content.toString('utf8', 8, at), (_, value: unknown) => value ?? NaN) as Header;
  if (!file.snapshot || header.key !== keyOf(file, index) || header.file.size > file.bytes) return;
  const input = { path: file.path, fd: file.descriptor?.fd, earlierSize: header.file.size };
  const [now] = await executor.run('inspect', [input], signal);
  if (!now?.value || !isStillValid(header.file, now.value) || !file.snapshot || index.entries.length > 0)
    return;
  const next = (like: Numbers, length: number): Numbers => {
    const Type = like.constructor as new (buffer: ArrayBuffer) => Numbers;
    return new Type(new Uint8Array(content.subarray(at, (at += length * like.BYTES_PER_ELEMENT))).buffer);
  };
  index.restore(
    { first: 0, count: header.blocks, stable: header.blocks, snapshot: file.snapshot },
    header.running,
    next,
  );
}
