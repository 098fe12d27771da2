import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';
import { COMMAND } from './support/trawl';

const unfinished = (files) => readdirSync(files.folder).filter((name) => name.endsWith('.tmp'));

test('saves the matches, then adds a range to them', async ({ launch, files }) => {
  const source = files.write('a.log', 'a 1\r\nb 2\r\na 3\r\nb 4');
  const trawl = await launch(source);
  const saved = () => expect.poll(() => readFileSync(files.path('out.log'), 'utf8'));
  await trawl.answerFileDialogs(files.write('out.log', ''));
  await trawl.filter.fill('b');
  await trawl.press('ControlOrMeta+s');
  await saved().toBe('b 2\r\nb 4');
  await trawl.press('ControlOrMeta+Shift+s');
  await trawl.page.getByRole('radio', { name: 'A range of lines' }).check();
  await trawl.page.getByRole('textbox', { name: 'To line' }).fill('1');
  await trawl.page.getByRole('checkbox', { name: 'Add to the end' }).check();
  await trawl.button('Choose a file…').click();
  await saved().toBe('b 2\r\nb 4\r\na 1\r\n');
  await trawl.answerFileDialogs(source);
  await trawl.press('ControlOrMeta+s');
  await expect(trawl.alert).toContainText('It is being viewed');
});

test('Cancel leaves the target as it was', async ({ launch, files }) => {
  const trawl = await launch(files.endless('huge.log', 100_000), '-q', 'line');
  await trawl.answerFileDialogs(files.write('out.log', 'old'));
  await trawl.press('ControlOrMeta+s');
  await expect(trawl.page.getByRole('progressbar', { name: 'Saving' })).toBeVisible();
  await trawl.button('Cancel').click();
  await expect(trawl.page.getByRole('progressbar', { name: 'Saving' })).toBeHidden();
  expect([readFileSync(files.path('out.log'), 'utf8'), unfinished(files)]).toEqual(['old', []]);
});

test('a killed export leaves the target as it was, and the next one tidies up', async ({ run, files }) => {
  const target = files.write('out.log', 'old\n');
  const child = spawn(process.execPath, [
    COMMAND,
    '-q',
    'line',
    '-o',
    target,
    '--force',
    files.endless('huge.log', 100_000),
  ]);
  await expect.poll(() => unfinished(files)).toHaveLength(1);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(run(['-o', 'out.log', '-'], 'new\n')).toMatchObject({
    status: 2,
    err: expect.stringContaining('--force'),
  });
  expect(run(['-o', 'out.log', '--append', '-'], 'new\n').status).toBe(0);
  expect([readFileSync(target, 'utf8'), unfinished(files)]).toEqual(['old\nnew\n', []]);
});

test('saving an archive that is still unpacking saves all of it', async ({ launch, files }) => {
  const text = Buffer.alloc(2 ** 23, 'a line of text.\n');
  const trawl = await launch(files.write('a.log.gz', Buffer.concat(Array(50).fill(gzipSync(text)))));
  await trawl.answerFileDialogs(files.path('out.log'));
  await expect(trawl.totals).toContainText('so far');
  await trawl.press('ControlOrMeta+s');
  await expect(trawl.page.getByText('Saved to')).toBeVisible({ timeout: 60_000 });
  expect(statSync(files.path('out.log')).size).toBe(50 * text.length);
});
