import { rmSync } from 'node:fs';
import { open, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, errorWithCode, naming } from './errors';
import { ownedName, removeLeftovers } from './leftovers';

export type Content = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export const UNFINISHED_FILE = /^\.trawl-(\d+)-[0-9a-f]+\.tmp$/;
const unfinished = new Set<string>();
/** Larger writes make Linux find huge pages for its cache, which was measured to be three times slower. */
const WRITE_BYTES = 256 * 1024;

process.on('exit', () => {
  for (const path of unfinished) rmSync(path, { force: true });
});

/** Without `position`, wherever the file stands. */
export async function writeWhole(handle: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
  for (let written = 0; written < bytes.length;)
    written += (
      await handle.write(
        bytes,
        written,
        Math.min(WRITE_BYTES, bytes.length - written),
        position === undefined ? null : position + written,
      )
    ).bytesWritten;
}

/** Writes one piece while the next is being made. */
export async function writeAll(handle: FileHandle, content: Content): Promise<void> {
  let writing = Promise.resolve();
  try {
    for await (const bytes of content) {
      await writing;
      writing = writeWhole(handle, bytes);
      // Raised by the next `await`, not as an unhandled rejection meanwhile.
      writing.catch(() => undefined);
    }
  } finally {
    await writing;
  }
}

const FLUSH_BYTES = 128 * 1024 * 1024;

/** Keeps the disk busy while the content is still being made, so that little is left for the last flush. */
async function* flushingMeanwhile(handle: FileHandle, content: Content): AsyncGenerator<Uint8Array> {
  let flushing = Promise.resolve();
  let unflushed = 0;
  for await (const bytes of content) {
    yield bytes;
    if ((unflushed += bytes.length) < FLUSH_BYTES) continue;
    unflushed = 0;
    flushing = flushing.then(() => handle.datasync());
    // Raised below. The system reports a failed flush only once, so it must not be dropped.
    flushing.catch(() => undefined);
  }
  await flushing;
}

const RENAME_TRIES = 10;

/** Windows refuses while either file is open elsewhere, as it is for a moment in a virus scanner. */
export async function renameOver(from: string, to: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await rename(from, to);
    } catch (error) {
      const mayBeOpen =
        process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
      if (!mayBeOpen) throw error;
      if (tries === RENAME_TRIES) throw errorWithCode('EBUSY');
      await sleep(20 * tries);
    }
  }
}

export interface ReplaceOptions {
  /** For a new file. One that exists keeps its own. */
  mode?: number;
  /** Up to the last moment, leaves the file as it was. */
  signal?: AbortSignal;
  /** Puts what the new file starts with at the temporary path. */
  seed?: (temporary: string) => Promise<void>;
}

async function replace(
  path: string,
  content: Content,
  { mode, seed, signal }: ReplaceOptions,
): Promise<void> {
  // Write through a link, rather than replace it.
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => undefined);
  await removeLeftovers(dirname(target), UNFINISHED_FILE);
  const temporary = join(dirname(target), `.trawl-${ownedName()}.tmp`);
  unfinished.add(temporary);
  try {
    await seed?.(temporary);
    const handle = await open(temporary, seed ? 'a' : 'wx', existing ? 0o600 : mode);
    try {
      await writeAll(handle, flushingMeanwhile(handle, content));
      // Some file systems have no permissions or owners, and only root may give a file away.
      if (existing) await handle.chown(existing.uid, existing.gid).catch(() => undefined);
      if (existing) await handle.chmod(existing.mode).catch(() => undefined);
      await handle.sync();
    } finally {
      await handle.close();
    }
    signal?.throwIfAborted();
    await renameOver(temporary, target);
  } finally {
    await rm(temporary, { force: true });
    unfinished.delete(temporary);
  }
}

/** Writes beside the target, flushes, then renames: whatever happens, the target is as it was or whole. */
export function replaceFile(path: string, content: Content, options: ReplaceOptions = {}): Promise<void> {
  return naming(path, replace(path, content, options));
}
