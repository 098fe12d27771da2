import type { BigIntStats } from 'node:fs';
import { attempt } from './attempt';
import { realPathOf, statOf } from './disk';

// What tells one file from another under the same name. That is its inode number, but some shares give 0 for
// every file, or another number at each stat. There a file is known by its real path.

const BY_PATH = 'path:';

export function identityByInode(stats: BigIntStats): string {
  // On Windows, some releases of Node 22 and 24 give one `dev` for a path and another for its handle.
  return `${process.platform === 'win32' ? 0 : stats.dev}:${stats.ino}`;
}

export function identityByPath(path: string): string {
  return BY_PATH + (attempt(() => realPathOf(path)).value ?? path);
}

export const isByPath = (identity: string): boolean => identity.startsWith(BY_PATH);

/** `stats` are of the path, or of a descriptor that has just been opened by it. */
export function identityOf(path: string, stats: BigIntStats): string {
  const again = attempt(() => statOf(path)).value;
  return stats.ino !== 0n && stats.ino === (again ?? stats).ino
    ? identityByInode(stats)
    : identityByPath(path);
}
