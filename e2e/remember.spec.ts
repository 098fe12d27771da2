import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  closeSync,
  existsSync,
  openSync,
  readdirSync,
  statSync,
  truncateSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';
import { COMMAND, environmentIn } from './support/trawl';

const INDEX = '.home/cache/trawl/index';
const stored = (files) =>
  existsSync(files.path(INDEX))
    ? readdirSync(files.path(INDEX), { recursive: true }).map((name) => join(files.path(INDEX), name))
    : [];

/** The one change that samples can miss, which shows whether the index is being used. */
function editUnnoticed(path) {
  const fd = openSync(path, 'r+');
  writeSync(fd, 'needle', 100_000);
  closeSync(fd);
  appendFileSync(path, 'more\n');
}

test('only --remember writes an index, queries use it, and --no-cache does not', ({ files, run }) => {
  const path = files.lines('a.log', 500_000);
  expect(run(['-c', '-q', '"line 499999"', path]).out).toBe('1\n');
  expect(stored(files)).toEqual([]);
  expect(run(['--remember', path])).toEqual({ status: 0, out: '', err: '' });
  expect(stored(files).map((each) => statSync(each).mode & 0o77)).toEqual([0, 0, 0]);
  expect(run(['-pn', '-q', '123456', path]).out).toBe('123456:line 123456\n');
  editUnnoticed(path);
  expect(run(['-c', '-q', 'needle', path]).out).toBe('0\n');
  expect(run(['-c', '-q', 'needle', '--no-cache', path]).out).toBe('1\n');
});

test('a cache folder that cannot be written costs only speed', ({ files, run }) => {
  const path = files.lines('a.log', 100_000);
  files.write('.home/cache', 'a file in the way');
  expect(run(['-c', '-q', '99999', path])).toEqual({ status: 0, out: '1\n', err: '' });
  expect(run(['--remember', '-c', '-q', '99999', path])).toEqual({
    status: 2,
    out: '1\n',
    err: expect.stringMatching(/^trawl: .*a.log: not remembered.*\n$/),
  });
  expect(run(['--remember', files.write('b.gz', gzipSync('a'))])).toMatchObject({
    status: 2,
    err: expect.stringContaining('compressed'),
  });
});

test('two builds at once, and a kill during one, leave true results', async ({ files, run }) => {
  const path = files.lines('a.log', 200_000);
  truncateSync(path, 0.75 * 2 ** 30);
  appendFileSync(path, '\nthe last line\n'.repeat(20_000));
  const start = () =>
    spawn(process.execPath, [COMMAND, '--remember', path], { env: environmentIn(files.path('.home')) });
  const killed = start();
  const ended = once(killed, 'exit');
  while (!stored(files).some((name) => name.endsWith('.segment'))) await sleep(1);
  killed.kill('SIGKILL');
  await ended;
  const check = () =>
    expect(run(['-c', '-q', '"the last" OR 123456', path])).toEqual({ status: 0, out: '20001\n', err: '' });
  check();
  expect(await Promise.all([start(), start()].map(async (child) => (await once(child, 'exit'))[0]))).toEqual([
    0, 0,
  ]);
  check();
});

test('the window remembers a large file by itself, and Cancel keeps what it has', async ({
  files,
  launch,
}) => {
  const path = files.lines('large.log', 200_000);
  truncateSync(path, 4 * 2 ** 30);
  appendFileSync(path, '\nthe last line\n');
  const trawl = await launch();
  // A file of holes is signed at once, so the threads are kept waiting part of the way through.
  const held = await trawl.app.evaluateHandle(() => {
    const { prototype } = process.getBuiltinModule('worker_threads').Worker;
    const { postMessage } = prototype;
    let signed = 0;
    prototype.postMessage = function (...words) {
      if (words[0].name !== 'sign' || ++signed <= 40) postMessage.apply(this, words);
    };
    return { release: () => void (prototype.postMessage = postMessage) };
  });
  await trawl.drop(path);
  const progress = trawl.page.getByRole('progressbar', { name: 'Remembering' });
  await expect(progress).toHaveAttribute('aria-valuenow', '31', { timeout: 60_000 });
  await held.evaluate(({ release }) => release());
  await trawl.press('Escape', 'Escape');
  await trawl.button('Index 31% remembered').click();
  await trawl.button('Remember this file').click();
  await expect(trawl.button('Index remembered')).toBeVisible({ timeout: 60_000 });
  await expect(trawl.totals).toHaveText('200,002 lines');
});

test('Reload builds the index from nothing, and the window can clear it or switch it off', async ({
  files,
  launch,
  run,
}) => {
  const path = files.lines('a.log', 500_000);
  run(['--remember', path]);
  editUnnoticed(path);
  const trawl = await launch(path, '-q', 'needle');
  await expect(trawl.totals).toContainText('0 matching lines,');
  await trawl.goToLine(300_000);
  await expect(trawl.row(300_000)).toBeVisible();
  await trawl.press('F5');
  await expect(trawl.totals).toContainText('1 matching line,');
  await expect(trawl.row(300_000)).toBeVisible();
  await trawl.button('Index remembered').click();
  expect(run(['-c', '-q', 'needle', path]).out).toBe('1\n');

  await trawl.button('Clear all').click();
  await expect(trawl.page.getByRole('dialog')).toContainText('0 B of 10.0 GiB used');
  expect(stored(files)).toEqual([]);
  await trawl.page.getByRole('checkbox').uncheck();
  await expect(trawl.button('Remember this file')).toBeDisabled();
  await trawl.app.close();

  const other = files.lines('b.log', 500_000);
  run(['--remember', other]);
  editUnnoticed(other);
  await expect((await launch(other, '-q', 'needle')).totals).toContainText('1 matching line,');
});

test('--no-cache holds in the window too', async ({ files, launch, run }) => {
  const path = files.lines('a.log', 500_000);
  run(['--remember', path]);
  editUnnoticed(path);
  await expect((await launch('--no-cache', path, '-q', 'needle')).totals).toContainText('1 matching line,');
});
