import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from './support/test';

test('shows the encoding and the line ends, and changes them', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.txt', iconv.encode('déjà;vu\r\n', 'latin1')));
  await expect(trawl.row(1)).toHaveText('déjà;vu');
  await expect(trawl.alert).toContainText('which is a guess');
  await trawl.button('Choose an encoding').click();
  await trawl.page.getByRole('combobox', { name: 'Encoding' }).selectOption('windows-1251');
  await trawl.button('Apply').click();
  await expect(trawl.row(1)).toHaveText('dйjа;vu');
  await trawl.button('WINDOWS-1251 · CRLF').click();
  await trawl.page.getByRole('textbox', { name: 'Separator' }).fill(';');
  await trawl.press('Enter');
  await expect(trawl.row(2)).toHaveText('vu␍␊');
});

test('a huge file in GBK is right from the first paint, and after Cancel', async ({ launch, files }) => {
  const line = '数据库连接失败,请稍后重试。用户登录成功。';
  const path = files.write('huge.log', iconv.encode(`${line}\n`.repeat(100_000), 'gbk'));
  truncateSync(path, 2 ** 40);
  const trawl = await launch(path);
  expect(await trawl.row(1).textContent()).toBe(line);
  await trawl.button('Cancel').click();
  await trawl.goToLine(1000);
  await expect(trawl.row(1000)).toHaveText(line);
});

test('draws colours, shows controls, and keeps odd text within its row', async ({ launch, files }) => {
  const content =
    '\x1b[38;2;10;120;30mgreen\x1b[0m WARN\nnul\0bell\x07\n\u202eمرحبا 上😀 Z\u0351\u036b\u0343\nplain\n';
  const trawl = await launch(files.write('a.log', content), '-q', 'warn');
  await expect(trawl.row(1).getByText('green')).toHaveCSS('color', 'rgb(10, 120, 30)');
  await expect(trawl.row(1).locator('mark')).toHaveText('WARN');
  await expect(trawl.row(2)).toHaveText('nul␀bell␇');
  expect((await trawl.row(3).boundingBox()).height).toBe((await trawl.row(4).boundingBox()).height);
});

test('a binary file opens, with a notice', async ({ launch, files }) => {
  const trawl = await launch(
    files.write('a.bin', Buffer.from(Array.from({ length: 5000 }, (_, at) => at * 7))),
  );
  await expect(trawl.alert).toContainText('looks like a binary file');
  await expect(trawl.row(1)).toBeVisible();
});

test('the mark in a line of 20 MiB can be reached, also after a restart', async ({ launch, files }) => {
  const path = files.write('a.log', `top\n${'k'.repeat(20 << 20)}END\nbottom\n`);
  for (let start = 0; start < 2; start++) {
    const trawl = await launch(path);
    await trawl.filter.fill('END');
    await expect(trawl.totals).toContainText('3 lines · 1 matching line');
    await trawl.press('Enter');
    await expect(trawl.row(2).locator('mark')).toBeInViewport();
    await trawl.app.close();
  }
});

test('a line of 4 GiB scrolls sideways to its end', async ({ launch, files }) => {
  const path = files.lines('zeros.log', 3000);
  truncateSync(path, 2 ** 32 + 2 ** 20);
  appendFileSync(path, 'THE END\n');
  const trawl = await launch(path, '--line', '3001');
  await expect(trawl.totals).toHaveText('3,001 lines', { timeout: 60_000 });
  await trawl.focusRows();
  await trawl.press('$');
  await expect(trawl.row(3001)).toContainText('␀THE END', { timeout: 60_000 });
});

test('a record with a 2 MiB string draws only what shows', async ({ launch, files }) => {
  const trawl = await launch(
    files.write('a.jsonl', `{"a":1}\n{"level":"ERROR","b":"${'INFO 12:00:00 '.repeat(150_000)}"}\n{"a":3}\n`),
    '-q',
    'o',
  );
  await expect(trawl.row(3)).toHaveText('{"a":3}');
  expect((await trawl.row(2).textContent()).length).toBeLessThan(1000);
});

test('an archive opens, and a cut one says so', async ({ launch, files }) => {
  const packed = gzipSync(readFileSync(files.lines('a.log', 100_000)));
  const trawl = await launch(files.write('no-ending', packed));
  await expect(trawl.totals).toHaveText('100,000 lines');
  await trawl.drop(files.write('cut.gz', packed.subarray(0, 100_000)));
  await expect(trawl.alert).toContainText(/^The gzip data is cut or damaged.* cut\.gz$/);
  await expect(trawl.row(1)).toHaveText('line 1');
});
