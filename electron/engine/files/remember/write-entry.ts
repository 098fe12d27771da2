import { readdir, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { CHANGED, errorWithCode } from '../../base/errors';
import { isLeftover, ownedName } from '../../base/leftovers';
import { renameOver } from '../../base/safe-write';
import type { Executor } from '../../threads/executor';
import {
  FORMAT_VERSION,
  isStillValid,
  manifestIn,
  noteOf,
  readingOf,
  type Manifest,
} from '../../worker/remember/manifest';
import { sizeInPages, toPages } from '../../worker/remember/pages';
import type { Segment } from '../../worker/remember/segment';
import type { File } from '../file';
import { stateOf } from '../file-state';
import type { IndexCache } from './index-cache';

// Nothing is flushed to the disk: what a power cut spoils, the checksums find.

const OWNED_NAME = /^(\d+)-[0-9a-f]+\./;
const PRIVATE_AND_NEW = { mode: 0o600, flag: 'wx' };

export interface Addition {
  first: number;
  blocks: number;
  content: Uint8Array;
}

/**
 * Puts a segment in the place of any from its first block on, then replaces the manifest in one step. Other
 * processes see the old index or the new, and the last to write wins.
 */
export async function writeEntry(
  cache: IndexCache,
  file: File,
  { first, blocks, content }: Addition,
  executor: Executor,
): Promise<void> {
  const { segments: before, probe, probedBytes, asciiUpTo, findings } = file;
  const entry = cache.entryOf(file);
  const added: Segment[] =
    blocks > 0 ? [{ path: join(entry, `${ownedName()}.${first}+${blocks}.segment`), first, blocks }] : [];
  const segments = [...before.filter((segment) => segment.first < first), ...added];
  const manifest: Manifest = {
    version: FORMAT_VERSION,
    file: noteOf(file.seen!),
    reading: readingOf(file.rules.read, file.layout),
    judgement: {
      probe: probe!,
      probedBytes: Math.max(0, probedBytes),
      asciiUpTo,
      undecodable: findings.undecodable,
    },
    segments: segments.map((segment) => basename(segment.path)),
  };
  const text = Buffer.from(JSON.stringify(manifest));
  const temporary = join(entry, `${ownedName()}.manifest`);
  try {
    await cache.makeRoom(entry, sizeInPages(content.length) + sizeInPages(text.length));
    for (const { path } of added) await writeFile(path, toPages(path, content), PRIVATE_AND_NEW);
    await writeFile(temporary, toPages(manifestIn(entry), text), PRIVATE_AND_NEW);
    const [now] = await executor.run(
      'inspect',
      [{ path: file.path, fd: file.descriptor?.fd, earlierSize: manifest.file.size }],
      new AbortController().signal,
    );
    if (!now?.value || !isStillValid(manifest.file, now.value)) throw errorWithCode(CHANGED);
    await renameOver(temporary, manifestIn(entry));
  } catch (error) {
    for (const path of [temporary, ...added.map((segment) => segment.path)])
      await rm(path, { force: true }).catch(() => undefined);
    throw error;
  }
  // The file may have let go of its index meanwhile.
  if (file.segments === before) stateOf(file).segments = segments;
  file.rules.document.touch(file);

  for (const name of await readdir(entry)) {
    const isAmong = (some: readonly Segment[]): boolean => some.some(({ path }) => basename(path) === name);
    if (!isAmong(segments) && (isAmong(before) || isLeftover(name, OWNED_NAME)))
      await rm(join(entry, name), { force: true });
  }
}
