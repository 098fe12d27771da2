import { mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { UserError } from '../../../../shared/errors';
import { formatBytes } from '../../../../shared/format';
import { codeOf, isCancellation } from '../../base/errors';
import { cacheFolder, roomOnDisk } from '../../base/folders';
import { isByPath } from '../../base/identity';
import type { Executor } from '../../threads/executor';
import { readingOf } from '../../worker/remember/manifest';
import { DAMAGED } from '../../worker/remember/pages';
import type { Recalled } from '../../worker/remember/recall';
import type { Segment } from '../../worker/remember/segment';
import type { File } from '../file';
import { stateOf, type FileState } from '../file-state';

const USUAL_CAP_MEBIBYTES = 10 * 1024;
const TRUSTED_MILLISECONDS = 2000;

interface Entry {
  path: string;
  bytes: number;
  usedAt: number;
}

function capFromEnvironment(): number {
  const { TRAWL_CACHE_MIB: wish = '' } = process.env;
  return 2 ** 20 * (/^\d+$/.test(wish) ? Number(wish) : USUAL_CAP_MEBIBYTES);
}

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

function entryNameOf({ seen }: File): string {
  const { identity } = seen!;
  return isByPath(identity) ? `path-${crc32(identity)}` : identity.replace(':', '-');
}

function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true });
}

/** Another process may take any of it away meanwhile. */
async function describeEntry(path: string): Promise<Entry> {
  const paths = [path, ...(await namesIn(path)).map((name) => join(path, name))];
  const [own, ...files] = await Promise.all(paths.map((each) => stat(each).catch(() => undefined)));
  return {
    path,
    bytes: files.reduce((sum, stats) => sum + (stats?.size ?? 0), 0),
    usedAt: own?.mtimeMs ?? 0,
  };
}

/** Drops the index that a faulty segment belongs to. One that has merely been replaced is left to its writer. */
export async function dropAfter(error: unknown, { path, fd }: Segment): Promise<void> {
  if (codeOf(error) === DAMAGED && fd === undefined) await remove(dirname(path)).catch(() => undefined);
}

function startFrom(file: FileState, { judgement, facts, segments }: Recalled): void {
  const { probe, asciiUpTo, undecodable } = judgement;
  file.setProbe(probe, !probe.reachedEnd);
  file.asciiUpTo = probe.awaitsNonAscii ? undefined : asciiUpTo;
  file.findings.undecodable = undecodable;
  file.segments = segments;
  for (const { lines, flags, starts } of facts) {
    const batch = {
      first: file.index.lines.length,
      count: lines.length,
      stable: lines.length,
      snapshot: file.snapshot!,
    };
    file.index.add(batch, { lines, flags });
    if (starts && file.starts.coverage.accept(batch) > 0) file.starts.offsets.write(batch.first, starts);
  }
}

/** The folder of remembered indexes, with an entry for each file. Nothing depends on its being there. */
export class IndexCache {
  /** While off, no index is read or built. */
  isOn = true;
  /** Bytes that were free at the last look. A folder of many files would otherwise list the cache for each. */
  private room = { bytes: 0, until: 0 };

  constructor(
    readonly folder: string = join(cacheFolder(), 'index'),
    readonly capBytes: number = capFromEnvironment(),
  ) {}

  entryOf(file: File): string {
    return join(this.folder, entryNameOf(file));
  }

  /** Gives these new files whatever is remembered of them. */
  async recall(files: File[], executor: Executor, signal: AbortSignal): Promise<void> {
    const plain = this.isOn ? files.filter(({ seen }) => seen?.kind === 'plain') : [];
    const entries = new Set(plain.length > 0 ? await namesIn(this.folder) : []);
    for (const file of plain.filter((each) => entries.has(entryNameOf(each)))) {
      const entry = this.entryOf(file);
      try {
        const recalled = await executor.run(
          'recall',
          {
            entry,
            path: file.path,
            handle: file.handle,
            bytes: file.bytes,
            reading: readingOf(file.rules.read, file.layout),
          },
          signal,
        );
        if (!recalled) continue;
        startFrom(stateOf(file), recalled);
        await utimes(entry, new Date(), new Date());
      } catch (error) {
        if (isCancellation(error)) throw error;
        // Left in place, a stale index could pass for sound after the next append.
        if (codeOf(error) === DAMAGED) await this.forget(file);
      }
    }
  }

  async forget(file: File): Promise<void> {
    if (file.seen) await remove(this.entryOf(file)).catch(() => undefined);
  }

  clear(): Promise<void> {
    return remove(this.folder);
  }

  async size(): Promise<number> {
    return (await this.entries()).reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** Makes an entry, and room for that much more in it. The least recently used of the others go first. */
  async makeRoom(entry: string, bytes: number): Promise<void> {
    await mkdir(entry, { recursive: true, mode: 0o700 });
    if (bytes > this.room.bytes || performance.now() > this.room.until) {
      const free = Math.min(await this.evictFor(entry, bytes), (await roomOnDisk(entry)).room);
      if (free < bytes) throw new UserError(`too little is free in ${this.folder}`);
      this.room = { bytes: free, until: performance.now() + TRUSTED_MILLISECONDS };
    }
    this.room.bytes -= bytes;
  }

  /** Returns how much is then left under the cap. */
  private async evictFor(entry: string, bytes: number): Promise<number> {
    const entries = await this.entries();
    if ((entries.find(({ path }) => path === entry)?.bytes ?? 0) + bytes > this.capBytes)
      throw new UserError(`indexes may take only ${formatBytes(this.capBytes)}`);
    let free = entries.reduce((left, each) => left - each.bytes, this.capBytes);
    for (const oldest of entries.sort((a, b) => a.usedAt - b.usedAt)) {
      if (free >= bytes || oldest.path === entry) continue;
      await remove(oldest.path);
      free += oldest.bytes;
    }
    return free;
  }

  private async entries(): Promise<Entry[]> {
    return Promise.all((await namesIn(this.folder)).map((name) => describeEntry(join(this.folder, name))));
  }
}
