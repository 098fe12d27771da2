import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FileError, isLeftover, ownedName } from '../../engine/system';
import { exitOnSignals } from '../terminal';
import { executableIn } from './layout';

const SCRATCH = /^fetching-(\d+)-[\da-f]+$/;

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

function makeScratch(parent: string): string {
  const scratch = join(parent, `fetching-${ownedName()}`);
  try {
    mkdirSync(scratch, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(parent)) if (isLeftover(name, SCRATCH)) remove(join(parent, name));
    return scratch;
  } catch (error) {
    throw new FileError(parent, error);
  }
}

/** On Windows, a virus scanner holds new files for a while. */
const MOVES = { tries: 20, milliseconds: 250 };

async function moveIntoPlace(made: string, folder: string, scratch: string): Promise<void> {
  for (let attempt = 1; !executableIn(folder); attempt++) {
    try {
      // A cleaner of caches may have left the folder and taken its files.
      if (attempt > 1 && existsSync(folder)) renameSync(folder, join(scratch, `emptied-${attempt}`));
      return renameSync(made, folder);
    } catch (error) {
      if (attempt === MOVES.tries) throw new FileError(folder, error);
      await sleep(MOVES.milliseconds);
    }
  }
}

/**
 * Has `make` lay out a runtime in a scratch folder, and returns its executable. The runtime appears at `folder`
 * whole or not at all, also when the command is killed or two fetch at once.
 */
export async function stageRuntime(
  folder: string,
  make: (scratch: string) => Promise<string>,
): Promise<string> {
  const scratch = makeScratch(dirname(folder));
  const tidy = (): void => remove(scratch);
  const stopExiting = exitOnSignals();
  process.once('exit', tidy);
  try {
    const made = await make(scratch);
    if (!executableIn(made)) throw new Error('the archive holds no Electron for this system');
    await moveIntoPlace(made, folder, scratch);
    return executableIn(folder)!;
  } finally {
    process.off('exit', tidy);
    stopExiting();
    tidy();
  }
}
