import { readFileSync } from 'node:fs';
import { expect, test } from './support/test';

const rareLines = (line) => (line % 25_000 ? `line ${line}` : 'rare');

test('shows how the query was understood, in the colours of its marks', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', 'error in db\n'), '-q', 'error OR fatal -retry db');
  await expect(trawl.page.getByText('(error or fatal) and not retry and db')).toBeVisible();
  const colours = (locator) =>
    locator.evaluateAll((all) => all.map((each) => getComputedStyle(each).backgroundColor));
  await expect(trawl.matches.locator('mark')).toHaveCount(2);
  const [error, , , db] = await colours(trawl.page.locator('.query-summary code'));
  expect(await colours(trawl.matches.locator('mark'))).toEqual([error, db]);
  expect(error).not.toBe(db);
});

test('steps through matches, and the map leads to them', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 110_000, rareLines), '-q', 'rare');
  await expect(trawl.totals).toContainText('4 matching lines,');
  await trawl.press('Enter', 'F3', 'Shift+Enter', 'Shift+F3');
  await expect(trawl.page.getByText('4 of 4')).toBeVisible();
  await expect(trawl.row(100_000)).toBeInViewport();
  await expect(trawl.lines.locator('.match-map .matches').last()).toHaveAttribute('d', /^(M[^M]+){4}$/);
  const track = await trawl.lines.getByRole('scrollbar', { name: 'Scroll', exact: true }).boundingBox();
  await trawl.page.mouse.click(track.x + 7, track.y + (track.height * 50) / 110 + 2);
  await expect(trawl.page.getByText('2 of 4')).toBeVisible();
  await expect(trawl.row(50_000)).toBeInViewport();
});

test('context is dimmed, with its gaps marked, and lists keep and drop', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 60_000, rareLines), '-q', 'rare', '-B', '1');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([24_999, 25_000, 49_999, 50_000]);
  await expect(trawl.matches.locator('.is-context')).toHaveCount(2);
  await expect(trawl.matches.locator('.follows-gap')).toHaveAttribute('data-line', '49999');
  await trawl.press('ControlOrMeta+k', 'Alt+x');
  await trawl.answerFileDialogs(files.lines('keep.txt', 10_000, (line) => `LINE ${line + 50_000}`));
  await trawl.button('From a file…').first().click();
  await expect(trawl.page.getByText('10,000 keywords')).toBeVisible();
  await trawl.page.getByRole('textbox', { name: 'Drop lines with any of' }).fill('line 51\nline 52\n');
  await trawl.button('Apply').click();
  await expect(trawl.totals).toContainText('8,000 matching lines');
});

test('keeps a history of queries', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 10));
  for (const query of ['first', 'second']) {
    await trawl.filter.fill(query);
    await trawl.press('Enter');
  }
  await trawl.filter.fill('');
  await trawl.press('Alt+ArrowUp', 'Alt+ArrowUp');
  await expect(trawl.filter).toHaveValue('first');
  await trawl.button('History').click();
  await trawl.page.getByRole('menuitem', { name: 'second' }).click();
  await expect(trawl.filter).toHaveValue('second');
});

test('filters are saved, exported and imported', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 30), '-E', '-q', '1$');
  await trawl.press('Alt+s');
  await trawl.page.getByRole('textbox', { name: 'Name' }).fill('Ones');
  await trawl.press('Enter');
  await trawl.answerFileDialogs(files.write('filters.json', '{}'));
  await trawl.button('Export…').click();
  await expect
    .poll(() => JSON.parse(readFileSync(files.path('filters.json'), 'utf8')).filters?.[0].name)
    .toBe('Ones');
  await trawl.button('Delete Ones').click();
  await trawl.button('Import…').click();
  await expect(trawl.button('Delete Ones')).toBeVisible();
  await trawl.press('Escape', 'ControlOrMeta+k', 'ControlOrMeta+Shift+p');
  await expect(trawl.matches).toBeHidden();
  await trawl.page.keyboard.type('ones\n');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([1, 11, 21]);
});
