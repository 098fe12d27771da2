import { spawn } from 'node:child_process';

import { findRuntime } from '../../electron/cli/runtime/find-runtime';
import { folderOfRuntime } from '../../electron/cli/runtime/layout';
import { ensureLibraries, hasCommand, installPackages } from '../../electron/cli/runtime/system-packages';

async function startDisplay(): Promise<() => void> {
  if (!hasCommand('Xvfb')) installPackages(['xvfb', 'xauth'], 'There is no display, and no Xvfb to make one');
  const server = spawn(
    'Xvfb',
    ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'],
    { stdio: ['ignore', 'pipe', 'ignore'] },
  );
  const number = await new Promise<string>((resolve, reject) => {
    server.stdout.once('data', (data) => resolve(String(data).trim()));
    server.once('exit', () => reject(new Error('Xvfb did not start')));
  });
  process.env.DISPLAY = `:${number}`;
  return () => server.kill();
}

/** Finds Electron and a display for the processes started from here on. Returns how to tidy up. */
export async function prepareDesktop(): Promise<() => void> {
  const executable = await findRuntime();
  ensureLibraries(executable);
  process.env.ELECTRON_OVERRIDE_DIST_PATH = folderOfRuntime(executable);
  const lacksDisplay = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
  return lacksDisplay ? startDisplay() : () => undefined;
}
