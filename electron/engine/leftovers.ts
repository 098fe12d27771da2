import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from './source/errors';

/** A part of a temporary file's name that says whose it is. Such files are only ever opened as new. */
export function ownedName(): string {
  return `${process.pid}-${Math.floor(Math.random() * 2 ** 48).toString(16)}`;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** A killed process cannot clean up, so the next one does. The pattern's first group is the owner. */
export async function removeLeftovers(folder: string, pattern: RegExp): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const owner = pattern.exec(name)?.[1];
    if (owner && !isRunning(Number(owner)))
      await rm(join(folder, name), { force: true }).catch(() => undefined);
  }
}
