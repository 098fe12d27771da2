import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { executableIn } from '../electron/cli/runtime/layout';
import { startByCommand } from './support/by-command';
import { expect, test } from './support/test';
import { COMMAND, environmentIn, ROOT } from './support/trawl';

const tabs = (page) => page.getByRole('tab');
/** More than Electron's own hand-over, or one environment variable, can carry. */
const manyWords = (bytes) =>
  Array.from({ length: bytes / 1000 }, (_, at) => `--glob=!${at}${'x'.repeat(990)}`);

test('a second command opens its files in the running window, whatever its words', async ({
  launch,
  files,
  run,
}) => {
  const trawl = await launch(files.lines('a.log', 3));
  const names = ['a.log', 'отчёт за май.log', ' b.log', 'c.log', 'd.log'];
  for (const name of names.slice(1)) files.lines(name, 30);
  expect(run([names[1]])).toMatchObject({ status: 0, err: '' });
  expect(run([names[2], '-q', 're:2$', '-s', '-A', '0', '--encoding', 'utf-8', '--no-cache']).status).toBe(0);
  await expect(trawl.totals).toContainText('3 matching lines');
  expect(run(['c.log', ...manyWords(30_000)]).status).toBe(0);

  // As a desktop build is started: with no command before it.
  const electron = executableIn(process.env.ELECTRON_OVERRIDE_DIST_PATH);
  const words = ['--no-sandbox', ROOT, 'd.log', ...manyWords(process.platform === 'win32' ? 30_000 : 40_000)];
  expect(
    spawnSync(electron, words, { cwd: files.folder, env: environmentIn(files.path('.home')) }).status,
  ).toBe(0);
  await expect(tabs(trawl.page)).toHaveText(names);
});

test('a first command takes more arguments than a variable holds', async ({ files }) => {
  test.skip(process.platform === 'win32', 'a command line is shorter there');
  const words = [COMMAND, files.lines('a.log', 3), ...manyWords(200_000)];
  const { page, stop } = await startByCommand(process.execPath, words, environmentIn(files.path('.home')));
  await expect(tabs(page)).toHaveText(['a.log']).finally(stop);
});

test('a suspended window is reported and left alive, and a killed one is replaced', async ({
  launch,
  files,
  run,
}) => {
  test.skip(process.platform === 'win32', 'needs signals');
  const trawl = await launch(files.lines('a.log', 3));
  const pid = await trawl.app.evaluate(() => process.pid);
  for (const name of ['lost.log', 'b.log']) files.lines(name, 3);
  process.kill(pid, 'SIGSTOP');
  const { status, err } = run(['lost.log']);
  process.kill(pid, 'SIGCONT');
  expect([status, err]).toEqual([
    2,
    expect.stringMatching(/^trawl: the open window has not answered.*fg\n$/),
  ]);
  expect(run(['b.log']).status).toBe(0);
  await expect(tabs(trawl.page)).toHaveText(['a.log', 'b.log']);

  await trawl.kill();
  const next = await launch(files.path('lost.log'));
  expect(run(['b.log']).status).toBe(0);
  await expect(tabs(next.page)).toHaveText(['lost.log', 'b.log']);
});

test('commands that start together share one window', async ({ files }) => {
  const env = environmentIn(files.path('.home'));
  const children = ['a', 'b', 'c'].map((name) =>
    spawn(process.execPath, [COMMAND, files.lines(`${name}.log`, 3)], { env, stdio: 'ignore' }),
  );
  try {
    const settings = join(
      files.path('.home'),
      process.platform === 'darwin' ? 'Library/Application Support' : 'config',
      'trawl/settings.json',
    );
    const stored = async () =>
      JSON.parse(await readFile(settings, 'utf8').catch(() => '{}')).workspace?.tabs.length;
    await expect.poll(stored).toBe(3);
    await expect
      .poll(() => children.map(({ exitCode }) => String(exitCode)).sort())
      .toEqual(['0', '0', 'null']);
  } finally {
    await Promise.all(
      children
        .filter(({ exitCode }) => exitCode === null)
        .map((child) => (child.kill(), once(child, 'exit'))),
    );
  }
});
