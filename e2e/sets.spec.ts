import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';
import { COMMAND, environmentIn } from './support/trawl';

function makeLogs(files) {
  files.write('logs/app.log', 'ok\nERR newest');
  files.write('logs/app.log.1', Buffer.from('\ufeffERR é\r\n', 'utf16le'));
  files.write('logs/app.log.10.gz', gzipSync('ERR oldest'));
  files.write('logs/deep/quiet.txt', 'nothing\n');
  files.write('logs/image.bin', Buffer.from(`ERR${'\0\x01\x02'.repeat(50)}`));
  symlinkSync('..', files.path('logs/deep/loop'));
  symlinkSync('app.log', files.path('logs/current'));
  return files.path('logs');
}

test('a folder is one view in the terminal', ({ run, files }) => {
  makeLogs(files);
  expect(run(['-n', '-q', 'err', 'logs'])).toEqual({
    status: 0,
    out: 'logs/app.log.10.gz:1:ERR oldest\nlogs/app.log.1:1:ERR é\nlogs/app.log:2:ERR newest\n',
    err: 'trawl: logs/image.bin: skipped, as it is a binary file\n',
  });
  expect(run(['-lc', '--glob', '*.txt', '--glob', 'app*', '--glob', '!*.gz', 'logs']).out).toBe(
    'logs/app.log.1:1\nlogs/app.log:2\nlogs/deep/quiet.txt:1\n',
  );
  expect(run(['-l', '-q', 'est', 'logs/']).out).toBe('logs/app.log.10.gz\nlogs/app.log\n');
  expect(run(['-o', '-', '-q', 'err', 'logs']).out).toBe('ERR oldest\nERR é\r\nERR newest');
  expect(run(['-c', 'gone.log', 'logs/app.log'])).toEqual({
    status: 2,
    out: '2\n',
    err: 'trawl: gone.log: no such file or folder\n',
  });
});

test('10,000 files, some of them packed, need few handles', ({ files }) => {
  test.skip(process.platform === 'win32', 'needs a POSIX shell');
  const packed = gzipSync('a\nb\n');
  for (let index = 0; index < 10_000; index++)
    files.write(`many/${index % 50}/${index}`, index % 20 ? 'a\nb\n' : packed);
  const words = ['-c', 'ulimit -n 64; "$0" "$1" -c -q b "$2"', process.execPath, COMMAND, files.path('many')];
  expect(spawnSync('sh', words, { encoding: 'utf8', env: environmentIn(files.folder) })).toMatchObject({
    stdout: '10000\n',
    stderr: '',
  });
});

test('a folder is one view in the window, with a list of its files', async ({ launch, files }) => {
  const trawl = await launch(makeLogs(files), '-q', 'err');
  const list = trawl.page.getByRole('region', { name: 'Files' });
  await expect(trawl.totals).toContainText('3 matching lines in 3 of 4 files, ');
  await expect(trawl.matches.getByRole('option')).toHaveText([
    'app.log.10.gzERR oldest',
    'app.log.1ERR é',
    'app.logERR newest',
  ]);
  await expect(list.getByRole('listitem')).toHaveText([
    'app.log.10.gz1',
    'app.log.11',
    'app.log1',
    'deep/quiet.txt0',
    'image.binskipped',
  ]);
  await list.getByRole('button', { name: 'app.log 1', exact: true }).click();
  await expect(trawl.page.getByText('3 of 3', { exact: true })).toBeVisible();
  await trawl.press('ControlOrMeta+d');
  await list.getByRole('checkbox', { name: 'Include app.log.1', exact: true }).click();
  await expect(trawl.totals).toContainText('2 matching lines in 2 of 3 files');
  await expect(trawl.matches.locator('.is-bookmarked')).toContainText('ERR newest');
  files.write('logs/deep/new.log', 'ERR new file\n');
  await expect(trawl.totals).toContainText('3 matching lines in 3 of 4 files');
  await trawl.answerFileDialogs(files.write('out.log', ''));
  await trawl.press('ControlOrMeta+s');
  await expect
    .poll(() => readFileSync(files.path('out.log'), 'utf8'))
    .toBe('ERR oldest\nERR newest\nERR new file\n');
});

test('names that Electron would take for its own archives are files like any other', async ({
  launch,
  files,
}) => {
  files.write('logs/a.asar', 'ERR one\n');
  const trawl = await launch(files.path('logs'), '-q', 'err');
  await expect(trawl.totals).toContainText('1 matching line');
  files.write('logs/b.asar/c.asar', 'ERR two\n');
  await expect(trawl.totals).toContainText('2 matching lines');
  await trawl.answerFileDialogs(files.write('out.asar', ''));
  await trawl.press('ControlOrMeta+s');
  await expect.poll(() => readFileSync(files.path('out.asar'), 'utf8')).toBe('ERR one\nERR two\n');
});

test('several files open as tabs, which can be joined', async ({ launch, files }) => {
  const trawl = await launch(files.lines('b.log', 2), files.lines('a.log', 3));
  await expect(trawl.page.getByRole('tab')).toHaveCount(2);
  await trawl.chooseFromMenu('joinTabs');
  await expect(trawl.page.getByRole('tab')).toHaveText(['a.log and 1 more']);
  await expect(trawl.totals).toHaveText('5 lines in 2 files');
  await expect.poll(() => trawl.shownLines()).toEqual([1, 2, 3, 1, 2]);
});

test('a long list of files is read as it is scrolled, narrowed and left out', async ({ launch, files }) => {
  for (let index = 1000; index < 2000; index++)
    files.write(`many/f${index}x.txt`, index % 400 ? 'quiet\n' : 'ERR\n');
  const trawl = await launch(files.path('many'), '-q', 'err');
  const list = trawl.page.getByRole('region', { name: 'Files' });
  await expect(trawl.totals).toContainText('in 2 of 1,000 files');
  await list.getByRole('listitem').first().hover();
  await trawl.page.mouse.wheel(0, 100_000);
  await list.getByRole('button', { name: 'f1999x.txt' }).click();
  await expect(trawl.lines.locator('.is-current')).toHaveText('f1999x.txtquiet');
  await trawl.button('Only files with matches').click();
  await expect(list.getByRole('listitem')).toHaveText(['f1200x.txt1', 'f1600x.txt1']);
  const all = list.getByRole('checkbox', { name: 'Include all files' });
  await all.click();
  await expect(trawl.totals).toContainText('in 0 of 0 files');
  await expect(all).not.toBeChecked();
  await all.click();
  await expect(trawl.totals).toContainText('in 2 of 1,000 files');
});
