import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findRuntime } from '../../electron/cli/runtime/find-runtime';
import { sandboxSwitches } from '../../electron/cli/runtime/sandbox';
import { hasCommand } from '../../electron/cli/runtime/system-packages';
import { environmentIn, ROOT } from '../support/trawl';
import { output, percentile } from './measure';
import { memoryUnder, procFigure } from './processes';
import { figure, mib, ms, printHeader, printRow, startFigures } from './report';
import type { Workbench } from './workbench';

const EMPTY_APP = `const { app, BrowserWindow } = require('electron');
  app.whenReady().then(() => new BrowserWindow({ width: 1200, height: 780 }).loadFile(__dirname + '/empty.html'));`;

/** Loaded before either app. It says when the frame with the first line has been drawn, and needs no debugger. */
const OBSERVER = `const { app } = require('electron');
  const watch = \`(async () => {
    while (!document.querySelector('[data-line]')) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
  })()\`;
  app.on('web-contents-created', (_, page) =>
    page.once('dom-ready', () => page.mainFrame.executeJavaScript(watch).then(() => console.log('painted'))));`;

export async function launching({ folder, file }: Workbench): Promise<void> {
  const made = {
    'empty.cjs': EMPTY_APP,
    'observer.cjs': OBSERVER,
    'empty.html': '<p data-line="1">empty</p>',
  };
  for (const [name, text] of Object.entries(made)) writeFileSync(join(folder, name), text);
  const electron = await findRuntime();
  const [firsts, ours, empty]: [number[], number[], number[]] = [[], [], []];
  const launch = async (env: NodeJS.ProcessEnv, stays: number, ...words: string[]): Promise<number> => {
    const start = performance.now();
    const child = spawn(
      electron,
      [...sandboxSwitches(electron), '-r', join(folder, 'observer.cjs'), ...words],
      { env, stdio: ['ignore', 'pipe', 'ignore'] },
    );
    await once(child.stdout, 'data');
    const taken = performance.now() - start;
    await sleep(stays);
    child.kill();
    await once(child, 'exit');
    return taken;
  };
  for (let home = 0; home < 3; home++) {
    const env = environmentIn(mkdtempSync(join(folder, 'home-')));
    // The first launch stays until it has kept the code that later ones find ready.
    firsts.push(await launch(env, 4000, ROOT, file));
    for (let round = 0; round < 3; round++) {
      empty.push(await launch(env, 500, join(folder, 'empty.cjs')));
      ours.push(await launch(env, 500, ROOT, file));
    }
  }
  startFigures('Launching');
  figure('An empty Electron window', percentile(empty, 0.5), ms);
  figure('First lines painted, over that', percentile(ours, 0.5) - percentile(empty, 0.5), ms, 250);
  figure('The same at the very first launch', percentile(firsts, 0.5) - percentile(empty, 0.5), ms);
}

/** Until a program has read as much as the file holds. That is all that can be seen from outside, so it favours none. */
async function timeToRead(
  bytes: number,
  [command, ...words]: string[],
  env: NodeJS.ProcessEnv,
): Promise<{ time: number; memory: number }> {
  const start = performance.now();
  const child = spawn(command!, words, { env, stdio: 'ignore' });
  while (procFigure(child.pid!, 'io', 'rchar') < bytes && child.exitCode === null) await sleep(5);
  const time = performance.now() - start;
  await sleep(1000);
  const memory = memoryUnder(child.pid!);
  child.kill('SIGKILL');
  await sleep(1000);
  return { time, memory };
}

/** Keeps lnav running once it has read the file. */
const ENDLESS_QUERY = ';WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n';

export async function otherViewers({ folder, file, bytes }: Workbench): Promise<void> {
  const electron = await findRuntime();
  const viewers = Object.entries({
    Trawl: [electron, ...sandboxSwitches(electron), ROOT],
    glogg: ['glogg', '--multi'],
    'lnav, with no screen': ['lnav', '-n', '-c', ':goto -1', '-c', ENDLESS_QUERY],
  })
    .filter(([, [command]]) => command === electron || hasCommand(command!))
    .map(([name, words]) => ({ name, words, times: [] as number[], memories: [] as number[] }));
  output('dd', [`if=${file}`, 'of=/dev/null', 'bs=1M']);
  for (let round = 0; round < 3; round++)
    for (const { words, times, memories } of viewers) {
      const home = mkdtempSync(join(folder, 'home-'));
      const { time, memory } = await timeToRead(bytes, [...words, file], {
        ...environmentIn(home),
        HOME: home,
      });
      times.push(time);
      memories.push(memory);
    }
  printHeader('Opening the file', 'Viewer', 'Launch to all of it read', 'Memory (PSS)');
  for (const { name, times, memories } of viewers)
    printRow(name, ms(percentile(times, 0.5)), mib(percentile(memories, 0.5)));
}
