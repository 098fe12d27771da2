import { createHash } from 'node:crypto';
import { closeSync, createReadStream, existsSync, openSync, writeSync } from 'node:fs';
import { expect, test } from './support/test';

async function dragOver(trawl, from, to) {
  const { mouse } = trawl.page;
  await mouse.move(...(await trawl.pointAt(...from)));
  await mouse.down();
  await mouse.move(...(await trawl.pointAt(...to)), { steps: 4 });
  await mouse.up();
}

test('a range of rows survives scrolling, and is copied whole', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 10_000));
  await trawl.row(10).click();
  const { height } = await trawl.row(10).boundingBox();
  await trawl.page.mouse.wheel(0, 4990 * height);
  await trawl.row(5000).click({ modifiers: ['Shift'] });
  await trawl.press('Home');
  await expect(trawl.row(10)).toHaveAttribute('aria-selected', 'true');
  await trawl.press('ControlOrMeta+c');
  await expect
    .poll(() => trawl.clipboard())
    .toBe(Array.from({ length: 4991 }, (_, index) => `line ${index + 10}`).join('\n'));
});

test('a long line is copied whole, and a NUL as its placeholder', async ({ launch, files }) => {
  const long = `${'0123456789'.repeat(5000)}tail`;
  const trawl = await launch(files.write('a.log', `${long}\nnul\0here\nlast\n`));
  await trawl.row(1).click();
  await trawl.press('ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe(long);
  await trawl.press('ArrowDown', 'Shift+ArrowDown');
  await expect(trawl.row(3)).toHaveAttribute('aria-selected', 'true');
  await trawl.press('ControlOrMeta+Shift+c');
  await expect.poll(() => trawl.clipboard()).toBe('2:nul␀here\n3:last');
});

test('text is selected by mouse, within and across rows, and among matches', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', 'alpha beta\n\x1b[31mgamma\x1b[0m delta\nepsilon\n'));
  await dragOver(trawl, [1, 6], [3, 3]);
  await trawl.press('ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe('beta\ngamma delta\neps');
  await dragOver(trawl, [2, 9], [2, 2]);
  await trawl.press('ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe('mma del');
  await trawl.filter.fill('p');
  await trawl.row(1, trawl.matches).click();
  await trawl.press('ControlOrMeta+a', 'ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe('alpha beta\nepsilon');
});

test('selected text is kept, excluded or highlighted, by key or by menu', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', 'disk full\ndisk fine\ncpu fine\n'));
  await trawl.page.mouse.dblclick(...(await trawl.pointAt(1, 1)));
  await trawl.press('+');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([1, 2]);
  await trawl.page.mouse.click(...(await trawl.pointAt(3, 6)), { button: 'right' });
  await trawl.page.getByRole('menuitem', { name: 'Exclude Text' }).click();
  await expect(trawl.filter).toHaveValue('disk -fine');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([1]);
  await trawl.press('*');
  await expect(trawl.lines.locator('.highlight')).toHaveText(['fine', 'fine']);
  await trawl.press('*');
  await expect(trawl.lines.locator('.highlight')).toHaveCount(0);
});

test('all of 700 MiB is not copied but saved, byte for byte', async ({ launch, files }) => {
  const path = files.write('a.log', '');
  const fd = openSync(path, 'w');
  for (let mib = 0; mib < 700; mib++)
    writeSync(fd, Buffer.alloc(2 ** 20, `${mib} is a line of some length\r\n`));
  closeSync(fd);
  const digest = async (file) =>
    (
      await createReadStream(file, { highWaterMark: 2 ** 20 }).reduce(
        (hash, bytes) => hash.update(bytes),
        createHash('sha1'),
      )
    ).digest('hex');
  const trawl = await launch(path);
  await trawl.row(1).click();
  await trawl.press('ControlOrMeta+a', 'ControlOrMeta+c');
  await expect(trawl.alert).toContainText('larger than 64.0 MiB');
  await trawl.answerFileDialogs(files.path('out.log'));
  await trawl.button('Save as a file…').click();
  await expect.poll(() => existsSync(files.path('out.log')), { timeout: 60_000 }).toBe(true);
  expect(await digest(files.path('out.log'))).toBe(await digest(path));
});
