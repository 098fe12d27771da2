import { spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { UserError } from '../../shared/errors';
import { ARGUMENTS_VARIABLE, inheritedDescriptorOf } from '../arguments/for-window';
import { packageFolder } from '../engine/system';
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

/** Runs the app until it quits, and returns its exit status. */
export async function openWindow(words: string[]): Promise<number> {
  checkDisplay();
  const executable = findRuntime();
  ensureLibraries(executable);
  const env = {
    ...process.env,
    [ARGUMENTS_VARIABLE]: JSON.stringify(words),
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
  const [status] = (await once(app, 'exit')) as [number | null];
  return status ?? 2;
}
