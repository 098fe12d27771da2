import { constants } from 'node:fs';
import { access, copyFile, open } from 'node:fs/promises';
import { UserError } from '../../../shared/errors';
import { errorWithCode, naming } from '../base/errors';
import { replaceFile, writeAll, type Content } from '../base/safe-write';
import type { Work } from '../threads/executor';
import type { Destination } from '../worker/disk/inspect';

export interface TargetOptions extends Work {
  existing: 'refuse' | 'replace' | 'append';
  isViewed: (destination: Destination) => boolean;
}

/** A file that the content will follow. */
export interface Existing extends Destination {
  path: string;
}

/** What is at a path that is to be written to, if anything. Throws for a file that is being viewed. */
export async function inspectTarget(
  path: string,
  { executor, signal, isViewed }: Omit<TargetOptions, 'existing'>,
): Promise<Destination | undefined> {
  const target = await executor
    .run('inspectDestination', path, signal)
    .catch(() => void signal.throwIfAborted());
  // A terminal is both standard input and a fair place to write.
  if (target && target.type !== 'terminal' && isViewed(target))
    throw new UserError('it is being viewed, so it cannot be written to');
  return target;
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
  options: TargetOptions,
): Promise<void> {
  const { existing, signal } = options;
  const target = await inspectTarget(path, options);
  if (!target) return replaceFile(path, content(), { signal });
  if (target.type === 'folder') throw errorWithCode('EISDIR');
  if (target.type !== 'file') {
    // Renaming over a device or a pipe would remove it.
    const handle = await open(path, 'w');
    return writeAll(handle, content()).finally(() => handle.close());
  }
  if (existing === 'refuse') throw new UserError('it exists; add --force to replace it, or --append');
  await access(path, constants.W_OK);
  if (existing === 'replace' || target.size === 0) return replaceFile(path, content(), { signal });
  const seed = (temporary: string): Promise<void> =>
    copyFile(path, temporary, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  return replaceFile(path, content({ ...target, path }), { seed, signal });
}
