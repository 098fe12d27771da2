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
  const env = environmentIn(mkdtempSync(join(folder, 'home-')));
  const launch = async (...words: string[]): Promise<number> => {
    const start = performance.now();
    const child = spawn(
      electron,
      [...sandboxSwitches(electron), '-r', join(folder, 'observer.cjs'), ...words],
      { env, stdio: ['ignore', 'pipe', 'ignore'] },
    );
    await once(child.stdout, 'data');
    const taken = performance.now() - start;
    await sleep(500);
    child.kill();
    await once(child, 'exit');
    return taken;
  };
  const [ours, empty]: [number[], number[]] = [[], []];
  for (let round = 0; round < 9; round++) {
    ours.push(await launch(ROOT, file));
    empty.push(await launch(join(folder, 'empty.cjs')));
  }
  startFigures('Launching');
  figure('An empty Electron window', percentile(empty, 0.5), ms);
  figure('First lines painted, over that', percentile(ours, 0.5) - percentile(empty, 0.5), ms, 200);
}

/** Until a program has read as much as the file holds. That is all that can be seen from outside, so it favours none. */
async function timeToRead(
  bytes: number,
  command: string,
  words: string[],
  env: NodeJS.ProcessEnv,
): Promise<string[]> {
  const start = performance.now();
  const child = spawn(command, words, { env, stdio: 'ignore' });
  while (procFigure(child.pid!, 'io', 'rchar') < bytes && child.exitCode === null) await sleep(5);
  const cells = [ms(performance.now() - start)];
  await sleep(1000);
  cells.push(mib(memoryUnder(child.pid!)));
  child.kill('SIGKILL');
  return cells;
}

export async function otherViewers({ folder, file, bytes }: Workbench): Promise<void> {
  const home = mkdtempSync(join(folder, 'home-'));
  const env = { ...environmentIn(home), HOME: home };
  const electron = await findRuntime();
  output('dd', [`if=${file}`, 'of=/dev/null', 'bs=1M']);
  printHeader('Opening the file', 'Viewer', 'Launch to all of it read', 'Memory (PSS)');
  printRow('Trawl', ...(await timeToRead(bytes, electron, [...sandboxSwitches(electron), ROOT, file], env)));
  if (hasCommand('glogg')) printRow('glogg', ...(await timeToRead(bytes, 'glogg', ['--multi', file], env)));
  if (hasCommand('lnav'))
    printRow(
      'lnav, with no screen',
      ...(await timeToRead(
        bytes,
        'lnav',
        [
          '-n',
          '-c',
          ':goto -1',
          '-c',
          ';WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n',
          file,
        ],
        env,
      )),
    );
}
