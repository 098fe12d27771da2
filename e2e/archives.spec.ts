import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { tarOf, zipOf } from '../electron/engine/testing/archives';
import { expectNoSeriousFault } from './support/faults';
import { expect, test } from './support/test';

const at = (second, text) => `2026-03-14T14:00:0${second}Z ${text}\n`;
const LOGS = [
  ['logs/web.log', at(2, 'ERROR web newest')],
  ['logs/web.log.1.gz', gzipSync(at(0, 'INFO web oldest'))],
  ['logs/db.log', at(1, 'ERROR db one') + at(3, 'INFO db two')],
  [
    'more.zip',
    zipOf([
      ['a', 'in a\n'],
      ['b', 'in b\n'],
    ]),
  ],
];
const BUNDLE = gzipSync(tarOf(LOGS));

test('a bundle is a folder in the terminal, from a file or a pipe', ({ run, files }) => {
  files.write('b.tar.gz', BUNDLE);
  expect(run(['-n', '-q', 'web', 'b.tar.gz'])).toEqual({
    status: 0,
    out: `b.tar.gz/logs/web.log.1.gz:1:${at(0, 'INFO web oldest')}b.tar.gz/logs/web.log:1:${at(2, 'ERROR web newest')}`,
    err: expect.stringMatching(/^trawl: b.tar.gz\/more.zip: is a zip archive.*--search-archives\n$/),
  });
  expect(run(['-p', '-q', 'one', 'b.tar.gz/logs/db.log']).out).toBe(at(1, 'ERROR db one'));
  expect(run(['-l', '--search-archives', '--glob', 'b', '-'], BUNDLE).out).toBe('-/more.zip/b\n');
  expect(run(['-c', 'b.tar.gz/gone'])).toMatchObject({
    status: 2,
    err: 'trawl: b.tar.gz/gone: no such file or folder\n',
  });
  expect(
    run(['-c', '--max-unpacked', '1kB', files.write('big.tgz', gzipSync(tarOf([['a', '\n'.repeat(1e7)]])))]),
  ).toMatchObject({
    status: 2,
    err: expect.stringContaining('--max-unpacked allows more'),
  });
});

test('in the window it merges by time, and comes back with its bookmarks', async ({ launch, files }) => {
  const path = files.write('b.tar.gz', BUNDLE);
  const first = await launch(path, '--merge', '--search-archives');
  const rows = [/web oldest/, /db one/, /web newest/, /db two/, /in a/, /in b/];
  await expect(first.lines.getByRole('option')).toHaveText(rows);
  await expectNoSeriousFault(first);
  await first.lines.getByText('db one').click();
  await first.press('m');
  await expect(first.lines.locator('.is-bookmarked')).toContainText('db one');
  await first.answerFileDialogs(files.path('out.log'));
  await first.press('ControlOrMeta+s');
  await expect
    .poll(() => existsSync(files.path('out.log')) && readFileSync(files.path('out.log'), 'utf8'))
    .toContain('db two\nin a');
  await first.drop(files.write('other.log', 'other\n'));
  await expect(first.totals).toHaveText('1 line');
  await first.chooseFromMenu('joinTabs');
  await expect(first.totals).toContainText('7 lines in 6 files');
  await first.app.close();
  const second = await launch();
  await expect(second.totals).toContainText('7 lines in 6 files');
  await expect(second.lines.locator('.is-bookmarked')).toContainText('db one');
});

test('files can be read while the rest unpacks, which can be cancelled', async ({ launch, files }) => {
  test.skip(process.platform === 'win32', 'needs a named pipe');
  // Through a pipe, so that it cannot be over before Cancel is reached.
  const path = files.path('b.tgz');
  execFileSync('mkfifo', [path]);
  const writer = await open(path, 'r+');
  await writer.write(BUNDLE);
  const trawl = await launch(path, '-q', 'error');
  await expect(trawl.matches.getByRole('option')).toHaveText([/db one/, /web newest/]);
  await trawl.button('Cancel').click();
  await expect(trawl.button('Resume')).toBeVisible();
  await writer.write(gzipSync(tarOf([['a.log', 'a later error\n']])));
  await writer.close();
  await trawl.page.waitForTimeout(300);
  await expect(trawl.totals).toContainText('4 lines so far');
  await trawl.button('Resume').click();
  await expect(trawl.totals).toContainText('5 lines · 3 matching lines in 3 of 4 files');
});

test('an archive that is refused shows only the reason', async ({ launch, files }) => {
  const trawl = await launch(files.write('b.rar', 'Rar!\x1a\x07\x01\0'));
  await expect(trawl.alert).toContainText('is a RAR archive');
  await expect(trawl.page.locator('body')).not.toContainText(/empty|0 B|0 lines/);
});
