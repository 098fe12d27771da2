import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from './errors';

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

/** Whether a file's owner has ended. The pattern's first group is the owner. */
export function isLeftover(name: string, pattern: RegExp): boolean {
  const owner = pattern.exec(name)?.[1];
  return owner !== undefined && !isRunning(Number(owner));
}

/** A killed process cannot clean up, so the next one does. */
export async function removeLeftovers(folder: string, pattern: RegExp): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (isLeftover(name, pattern)) await rm(join(folder, name), { force: true }).catch(() => undefined);
  }
}
