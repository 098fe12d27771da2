import { constants, type BigIntStats } from 'node:fs';
import { access, copyFile, open, stat } from 'node:fs/promises';
import { UserError } from '../../../shared/errors';
import { errorWithCode, naming } from '../base/errors';
import { identityOf } from '../base/read';
import { replaceFile, writeAll, type Content } from '../base/safe-write';

export interface TargetOptions {
  existing: 'refuse' | 'replace' | 'append';
  /** Whether the file with this identity is being viewed. */
  isViewed: (identity: string) => boolean;
}

/** A file that the content will follow. */
export interface Existing {
  path: string;
  stats: BigIntStats;
}

export function refuseViewed(target: BigIntStats, isViewed: TargetOptions['isViewed']): void {
  // A terminal is both standard input and a fair place to write.
  if (isViewed(identityOf(target)) && !target.isCharacterDevice())
    throw new UserError('it is being viewed, so it cannot be written to');
}

/** Writes to a file of the user's choice: whole or not at all, and never onto a file. */
export function writeTarget(
  path: string,
  content: (appendsTo?: Existing) => Content,
  options: TargetOptions,
): Promise<void> {
  return naming(path, write(path, content, options));
}

async function write(
  path: string,
  content: (appendsTo?: Existing) => Content,
  { existing, isViewed }: TargetOptions,
): Promise<void> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  if (!stats) return replaceFile(path, content());
  if (stats.isDirectory()) throw errorWithCode('EISDIR');
  refuseViewed(stats, isViewed);
  if (!stats.isFile()) {
    // Renaming over a device or a pipe would remove it.
    const handle = await open(path, 'w');
    return writeAll(handle, content()).finally(() => handle.close());
  }
  if (existing === 'refuse') throw new UserError('it exists; add --force to replace it, or --append');
  await access(path, constants.W_OK);
  if (existing === 'replace' || stats.size === 0n) return replaceFile(path, content());
  const seed = (temporary: string): Promise<void> =>
    copyFile(path, temporary, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  return replaceFile(path, content({ path, stats }), { seed });
}
