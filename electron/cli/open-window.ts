import { spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { UserError } from '../../shared/errors';
import { environmentFor, inheritedDescriptorOf, readsAPipe } from '../arguments/for-window';
import { naming, packageFolder } from '../engine/system';
import { windowAddress } from '../handover/address';
import { handOver } from '../handover/send';
import { findRuntime } from './runtime/find-runtime';
import { sandboxSwitches } from './runtime/sandbox';
import { ensureLibraries } from './runtime/system-packages';

function checkDisplay(): void {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return;
  throw new UserError(
    'there is no display to open a window on (neither DISPLAY nor WAYLAND_DISPLAY is set). ' +
      'To answer in the terminal instead, add --print, --count, --info or --output; --help lists the rest.',
  );
}

/** A shell's `<(command)` is a descriptor of this process, which the window has to inherit. */
function descriptorsFor(words: string[]): StdioOptions {
  const wanted = words.map(inheritedDescriptorOf).filter((fd) => fd !== undefined);
  return Array.from({ length: Math.max(2, ...wanted) + 1 }, (_, fd) =>
    fd <= 2 || wanted.includes(fd) ? fd : 'ignore',
  );
}

/** Spares starting Electron only to have it hand over. */
async function reachesOpenWindow(words: string[]): Promise<boolean> {
  if (readsAPipe(words)) return false;
  let address: string;
  try {
    address = windowAddress();
  } catch {
    // The app meets the same trouble, and says so.
    return false;
  }
  return handOver(address, { words, folder: process.cwd() });
}

/** Hands over to the open window, or runs the app until it quits. Returns the exit status. */
export async function openWindow(words: string[]): Promise<number> {
  checkDisplay();
  if (await reachesOpenWindow(words)) return 0;
  const executable = await findRuntime();
  ensureLibraries(executable);
  const env = {
    ...process.env,
    ...environmentFor(words),
    ELECTRON_RUN_AS_NODE: undefined,
  };
  const app = spawn(
    executable,
    [
      ...sandboxSwitches(executable),
      ...(process.env.TRAWL_ELECTRON_ARGS?.match(/\S+/g) ?? []),
      packageFolder,
    ],
    {
      env,
      stdio: descriptorsFor(words),
    },
  );
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => app.kill(signal));
  const [status] = (await naming(executable, once(app, 'exit'))) as [number | null];
  return status ?? 2;
}
