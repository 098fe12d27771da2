// In a folder, a line's row changes whenever an earlier file does. Nothing that the user sees may change with it.
import { appendFileSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from './support/test';

const numbered = (name, from, to) =>
  Array.from({ length: to - from + 1 }, (_, index) => `${name} ${from + index}`).join('\n');

function makeLogs(files, counts) {
  for (const [name, count] of Object.entries(counts))
    files.write(`logs/${name}.log`, `${numbered(name, 1, count)}\n`);
  return files.path('logs');
}

const grow = (files, name, from, to) =>
  appendFileSync(files.path(`logs/${name}.log`), `${numbered(name, from, to)}\n`);

const rowOf = (region, text) =>
  region.getByRole('option').filter({ has: region.page().getByText(text, { exact: true }) });

/** The text of the first rows, and how far down the list each is. A notice may move and shorten the list. */
const pictureOf = (region) =>
  region
    .getByRole('listbox')
    .evaluate((list) =>
      [...list.querySelectorAll('.row-text')]
        .slice(0, 10)
        .map(
          (row) =>
            `${row.textContent} at ${Math.round(row.getBoundingClientRect().top - list.getBoundingClientRect().top)}`,
        ),
    );

/** Makes a change, waits for the row with this text to get its new number, and expects the same picture as before. */
async function expectStill(region, text, change, number) {
  const before = await pictureOf(region);
  await change();
  await expect(rowOf(region, text)).toHaveAttribute('aria-posinset', String(number));
  expect(await pictureOf(region)).toEqual(before);
}

async function goToLineOf(trawl, name, line) {
  await trawl.page.getByRole('button', { name: new RegExp(`^${name}\\.log`) }).click();
  await expect(trawl.lines.locator('.is-current')).toContainText(`${name} 1`);
  await trawl.goToLine(line);
  await expect(trawl.lines.locator('.is-current .row-text')).toHaveText(`${name} ${line}`);
}

async function expectCopy(trawl, text) {
  await trawl.press('ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe(text);
}

test('the chosen line stays the same and in place when an earlier file grows', async ({ launch, files }) => {
  const trawl = await launch(makeLogs(files, { a: 5, b: 200 }));
  await rowOf(trawl.lines, 'b 10').click();
  await trawl.press('m');
  await trawl.chooseFromMenu('toggleDetail');
  const detail = trawl.page.getByRole('region', { name: 'Detail' });
  await expect(detail).toHaveText('Line 10b 10');
  const box = await rowOf(trawl.lines, 'b 10').boundingBox();
  grow(files, 'a', 6, 12);
  await expect(rowOf(trawl.lines, 'b 10')).toHaveAttribute('aria-posinset', '22');
  expect(await rowOf(trawl.lines, 'b 10').boundingBox()).toEqual(box);
  await expect(trawl.lines.locator('.is-current.is-bookmarked .row-text')).toHaveText('b 10');
  await expect(detail).toHaveText('Line 10b 10');
  await expectCopy(trawl, 'b 10');
  await trawl.press('ArrowDown');
  await expect(detail).toHaveText('Line 11b 11');
  await trawl.chooseFromMenu('bookmarks');
  await expect(trawl.page.getByRole('region', { name: 'Bookmarks' }).getByRole('listitem')).toHaveText([
    'b.log:10b 10',
  ]);
});

test('the view stands still as files come, go, shrink, are renamed or left out', async ({
  launch,
  files,
}) => {
  const trawl = await launch(makeLogs(files, { b: 5000, c: 300 }));
  await expect(trawl.totals).toContainText('5,300 lines');
  await goToLineOf(trawl, 'c', 150);
  const still = (change, number) => expectStill(trawl.lines, 'c 150', change, number);
  const included = trawl.page.getByRole('checkbox', { name: 'Include b.log' });
  await still(() => makeLogs(files, { a: 40 }), 5190);
  await expect(trawl.page.getByRole('checkbox', { name: 'Include a.log' })).toBeVisible();
  await still(() => included.click(), 190);
  await expect(included).not.toBeChecked();
  await still(() => included.click(), 5190);
  await still(() => truncateSync(files.path('logs/b.log')), 190);
  await still(() => rmSync(files.path('logs/a.log')), 150);
  await still(
    () => makeLogs(files, { d: 500 }) && renameSync(files.path('logs/c.log'), files.path('logs/e.log')),
    650,
  );
  await trawl.focusRows();
  await expectCopy(trawl, 'c 150');
});

test('with no line chosen, no frame shows other lines while an earlier file grows', async ({
  launch,
  files,
}) => {
  const trawl = await launch(makeLogs(files, { a: 10, b: 1000 }), '-q', '1');
  await expect(trawl.totals).toContainText('1,010 lines');
  for (const region of [trawl.lines, trawl.matches]) {
    await region.hover();
    await trawl.page.mouse.wheel(0, 1010);
    await expect(region.getByRole('option').first()).toContainText('b.log');
  }
  const writer = setInterval(() => grow(files, 'a', 100, 102), 20);
  const pictures = await trawl.page.evaluate(async () => {
    const seen = new Set();
    for (let frame = 0; frame < 90; frame++) {
      await new Promise(requestAnimationFrame);
      const rows = [...document.querySelectorAll('.row-text')];
      seen.add(rows.map((row) => row.textContent + row.getBoundingClientRect().top).join());
    }
    return seen.size;
  });
  clearInterval(writer);
  expect(pictures).toBe(1);
  const number = await trawl.lines.getByRole('option').first().getAttribute('aria-posinset');
  expect(Number(number)).toBeGreaterThan(80);
});

test('a selection keeps its lines, also with both ends off screen', async ({ launch, files }) => {
  const trawl = await launch(makeLogs(files, { a: 10, b: 2000 }));
  await expect(trawl.totals).toContainText('2,010 lines');
  await goToLineOf(trawl, 'b', 1000);
  const { height } = await rowOf(trawl.lines, 'b 1000').boundingBox();
  await trawl.lines.hover();
  await trawl.page.mouse.wheel(0, -900 * height);
  await rowOf(trawl.lines, 'b 100').click({ modifiers: ['Shift'] });
  await expect(rowOf(trawl.lines, 'b 101')).toHaveAttribute('aria-selected', 'true');
  await expect(rowOf(trawl.lines, 'b 99')).toHaveAttribute('aria-selected', 'false');
  await trawl.page.mouse.wheel(0, 400 * height);
  await expect(rowOf(trawl.lines, 'b 500')).toBeVisible();
  await expectStill(trawl.lines, 'b 500', () => grow(files, 'a', 11, 3000), 3500);
  await expect(trawl.lines.getByRole('option', { selected: false })).toHaveCount(0);
  await expectCopy(trawl, numbered('b', 100, 1000));
  await trawl.answerFileDialogs(files.write('out.log', ''));
  await trawl.chooseFromMenu('saveSelection');
  await expect.poll(() => readFileSync(files.path('out.log'), 'utf8')).toBe(`${numbered('b', 100, 1000)}\n`);
});

test('the chosen match is renumbered, and the next is the one after it', async ({ launch, files }) => {
  const trawl = await launch(makeLogs(files, { a: 10, b: 900 }), '-q', '0');
  await expect(trawl.totals).toContainText('163 matching lines');
  await trawl.page.getByRole('button', { name: 'b.log 162' }).click();
  await expect(trawl.page.getByText('2 of 163', { exact: true })).toBeVisible();
  await trawl.goToLine(450);
  await expect(trawl.page.getByText('82 of 163', { exact: true })).toBeVisible();
  await expect(rowOf(trawl.matches, 'b 450')).toBeVisible();
  await expectStill(trawl.matches, 'b 450', () => grow(files, 'a', 11, 80), 89);
  await expect(trawl.page.getByText('89 of 170', { exact: true })).toBeVisible();
  await trawl.press('F3');
  await expect(trawl.lines.locator('.is-current .row-text')).toHaveText('b 460');
});

test('the table view keeps its place, on opening and as an earlier file grows', async ({ launch, files }) => {
  const record = (name) => (line) => `{"name":"${name} ${line}"}`;
  files.lines('logs/a.jsonl', 50, record('a'));
  files.lines('logs/b.jsonl', 500, record('b'));
  const trawl = await launch(files.path('logs'));
  await expect(trawl.totals).toContainText('550 lines');
  await trawl.goToLine('50%');
  await expect(trawl.lines.locator('.is-current')).toContainText('b 225');
  await trawl.chooseFromMenu('toggleTable');
  await expect(rowOf(trawl.lines, 'b 225')).toBeVisible();
  const append = () => appendFileSync(files.path('logs/a.jsonl'), `${record('a')(51)}\n`.repeat(70));
  await expectStill(trawl.lines, 'b 225', append, 345);
});

test('what was chosen in a file goes with it, and the lines after it stay', async ({ launch, files }) => {
  const trawl = await launch(makeLogs(files, { a: 300, b: 5, c: 300 }));
  await expect(trawl.totals).toContainText('605 lines');
  await goToLineOf(trawl, 'b', 3);
  const box = await rowOf(trawl.lines, 'c 1').boundingBox();
  rmSync(files.path('logs/b.log'));
  await expect(rowOf(trawl.lines, 'c 1')).toHaveAttribute('aria-posinset', '301');
  expect(await rowOf(trawl.lines, 'c 1').boundingBox()).toEqual(box);
  await expect(trawl.lines.locator('.is-current')).toHaveCount(0);
  await expectCopy(trawl, await trawl.lines.locator('.is-at-hand .row-text').textContent());
});

test('a folder opens at its start, and again where it was left, though its first file comes last', async ({
  launch,
  files,
}) => {
  files.write('logs/a.log.gz', gzipSync(`${numbered('a', 1, 300_000)}\n`));
  const first = await launch(makeLogs(files, { b: 2000 }));
  await expect(first.totals).toHaveText('302,000 lines in 2 files');
  await expect(first.lines.locator('.row-text').first()).toHaveText('a 1');
  await goToLineOf(first, 'b', 700);
  await expectStill(first.lines, 'b 700', () => makeLogs(files, { 0: 9 }), 300_709);
  const picture = await pictureOf(first.lines);
  await first.app.close();
  const second = await launch();
  await expect(second.lines.locator('.is-current .row-text')).toHaveText('b 700');
  await expect.poll(() => pictureOf(second.lines)).toEqual(picture);
});

test('the lines in view stay there when a large archive arrives before them, and after Reload', async ({
  launch,
  files,
}) => {
  files.lines('logs/app.log', 10);
  const trawl = await launch(files.path('logs'));
  await expect(trawl.totals).toHaveText('10 lines in 1 file');
  files.write('logs/app.log.1.gz', gzipSync('old\n'.repeat(3_000_000)));
  await expect(trawl.totals).toHaveText('3,000,010 lines in 2 files');
  await trawl.lines.getByText('line 7').click();
  await trawl.press('F5');
  await expect(trawl.totals).toContainText('so far');
  await expect(trawl.totals).toHaveText('3,000,010 lines in 2 files');
  await trawl.press('ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe('line 7');
});
