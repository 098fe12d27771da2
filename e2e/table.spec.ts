import { appendFileSync, readFileSync, renameSync } from 'node:fs';
import { expect, test } from './support/test';

const ORDERS = 'Orders\n\nid,item,price\n1,"desk\nlamp",10.5\n2,chair,20\n3,chair,n/a\n';

const cells = (row) => row.locator('[data-field]');
const header = (region, name) => region.getByRole('columnheader', { name, exact: true });
const widthOf = async (locator) => (await locator.boundingBox()).width;

test('a CSV opens as a table that fits its values, and keeps what was chosen for it', async ({
  launch,
  files,
}) => {
  const orders = files.write('orders.csv', ORDERS);
  const ids = files.lines('ids.txt', 3001, (line) => (line === 1 ? 'id,name' : `${line ** 3},n${line}`));
  let trawl = await launch(orders);
  await expect.poll(() => trawl.shownLines()).toEqual([4, 6, 7]);
  await expect(trawl.totals).toHaveText('7 lines · 3 records');
  await expect(cells(trawl.row(4))).toHaveText(['1', 'desk␊lamp', '10.5']);
  await expect(cells(trawl.row(4)).last()).toHaveCSS('text-align', 'right');
  await expect(cells(trawl.row(4)).nth(1)).not.toHaveCSS('text-align', 'right');

  await trawl.answerFileDialogs(files.write('copy.csv', ''));
  await trawl.chooseFromMenu('save');
  await expect.poll(() => readFileSync(files.path('copy.csv'), 'utf8')).toBe(ORDERS);

  const fitted = await widthOf(header(trawl.lines, 'item'));
  await trawl.lines.getByRole('separator', { name: 'Width of item' }).press('ArrowLeft');
  const dragged = await widthOf(header(trawl.lines, 'item'));
  expect(dragged).toBeLessThan(fitted);
  await trawl.button('Columns').click();
  await trawl.button('None').click();
  await expect(cells(trawl.row(6))).toHaveCount(0);
  await trawl.page.getByRole('searchbox', { name: 'Search the columns' }).fill('E');
  await expect(trawl.page.getByRole('checkbox')).toHaveCount(2);
  await trawl.button('All').click();
  await trawl.press('Escape');
  await expect(cells(trawl.row(6))).toHaveText(['chair', '20']);
  await cells(trawl.row(6)).first().click({ button: 'right' });
  await trawl.page.getByRole('menuitem', { name: 'Drop item = chair' }).click();
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([4]);
  await expect(trawl.totals).toContainText('1 matching record');

  // Only its header shows this one to be a table.
  await trawl.drop(ids);
  await expect(trawl.totals).toHaveText('3,001 lines · 3,000 records');
  const narrow = await widthOf(header(trawl.lines, 'id'));
  await trawl.chooseFromMenu('goToEnd');
  await expect(cells(trawl.row(3001))).toHaveText([String(3001 ** 3), 'n3001']);
  expect(
    await cells(trawl.row(3001))
      .first()
      .evaluate((cell) => cell.scrollWidth - cell.clientWidth),
  ).toBe(0);
  await trawl.chooseFromMenu('goToStart');
  await expect(trawl.row(2)).toBeVisible();
  expect(await widthOf(header(trawl.lines, 'id'))).toBeGreaterThan(narrow);
  await trawl.button('Table').click();
  await expect(trawl.row(1)).toHaveText('id,name');
  await trawl.chooseFromMenu('closeTab');
  await expect(trawl.page.getByRole('tab')).toHaveCount(1);
  await trawl.chooseFromMenu('closeTab');
  await expect(trawl.page.getByRole('tab')).toHaveCount(0);
  await trawl.app.close();

  trawl = await launch(orders);
  await expect(cells(trawl.row(6))).toHaveText(['chair', '20']);
  expect(await widthOf(header(trawl.lines, 'item'))).toBe(dragged);
  for (const [path, format, first] of [
    [ids, 'CSV, with a header', 'id,name'],
    [files.write('tabs.log', 'at\tlevel\n1\tinfo\n2\twarn\n'), 'TSV, with a header', 'at\tlevel'],
  ]) {
    await trawl.drop(path);
    await expect(trawl.row(1)).toHaveText(first);
    await expect(trawl.button(format)).toBeVisible();
    await expect(trawl.button('Table')).toHaveAttribute('aria-pressed', 'false');
  }
});

test('a record shows as clean cells and as names and values, and other lines as their text', async ({
  launch,
  files,
}) => {
  const record = { log: '\x1b[31mdisk\x1b[0m is full\n', stream: 'stderr', body: '{"disk":{"free":0}}' };
  files.write(
    'logs/a.jsonl',
    `${JSON.stringify(record)}\n  at write (disk.js)\n{"log":"ok\\n","stream":"stdout"}\n`,
  );
  files.write('logs/b.log', 'a plain line\n');
  const trawl = await launch(files.path('logs'));
  const detail = trawl.page.getByRole('region', { name: 'Detail' });
  const rows = trawl.lines.getByRole('option');
  await trawl.button('Table').click();
  await expect(cells(rows.first())).toHaveText(['disk is full', 'stderr', record.body]);
  await expect(rows.nth(1)).toContainText('at write (disk.js)');
  await expect(rows.nth(3)).toContainText('a plain line');

  await trawl.filter.fill('disk');
  await expect(rows.first().locator('mark')).toHaveText(['disk', 'disk']);
  await rows.nth(1).click();
  await trawl.press('d');
  await expect(detail.locator('pre mark')).toHaveText(['disk']);
  await rows.first().click();
  await expect(detail.getByRole('term')).toHaveText(['log', 'stream', 'body']);
  await expect(detail.locator('mark')).toHaveText(['disk', 'disk']);
  expect(await detail.getByRole('definition').last().textContent()).toBe(
    '{\n  "disk": {\n    "free": 0\n  }\n}',
  );
  await trawl.button('Close the detail').focus();
  await trawl.press('Tab', 'ArrowDown', 'Tab', 'Enter');
  await expect(trawl.filter).toHaveValue('disk -@stream=stderr');
  await trawl.filter.fill('');
  await trawl.button('Count by stream').click();
  await expect(trawl.page.getByRole('rowheader')).toHaveText(['stderr', 'stdout']);
  await trawl.button('Detail').click();
  await trawl.button('Keep this log').click();
  await expect(trawl.totals).toContainText('1 matching line');
});

test('the slowest requests take one click, and the slowest paths another', async ({ launch, files }) => {
  const took = { 700: '2.5s', 30: '1m', 1500: '900ms', 900: '1ms', 77: 'slow' };
  const path = files.lines('requests.csv', 2001, (line) =>
    line === 1 ? 'path,took' : `${line % 100 === 30 ? '/rare' : '/usual'},${took[line] ?? '20ms'}`,
  );
  const trawl = await launch(path);
  const top = async (count) => (await trawl.shownLines(trawl.matches)).slice(0, count);
  await header(trawl.lines, 'took').click();
  await expect(header(trawl.matches, 'took')).toHaveAttribute('aria-sort', 'descending');
  await expect.poll(() => top(4)).toEqual([30, 700, 1500, 2]);
  await expect(trawl.lines).toBeHidden();
  await expect(trawl.totals).toHaveText('2,001 lines · 2,000 records');
  await expect(trawl.alert).toHaveText(/^1 value of "took" is not a duration.* line 77\.$/);
  await trawl.button('Dismiss').click();
  await trawl.press('n', 'n');
  await expect(trawl.matches.locator('.is-current')).toHaveAttribute('data-line', '700');
  await trawl.row(30, trawl.matches).click();
  await trawl.row(1500, trawl.matches).click({ modifiers: ['Shift'] });
  await trawl.press('ControlOrMeta+c');
  await expect.poll(() => trawl.clipboard()).toBe('/rare,1m\n/usual,2.5s\n/usual,900ms');
  await trawl.press('f');
  appendFileSync(path, '/usual,2m\n');
  await expect.poll(() => top(2)).toEqual([2002, 30]);
  await trawl.press('f');

  await header(trawl.matches, 'took').getByRole('button').press('Enter');
  await expect(header(trawl.matches, 'took')).toHaveAttribute('aria-sort', 'ascending');
  await expect.poll(() => top(2)).toEqual([900, 2]);
  await expect(trawl.alert).toHaveCount(0);
  await trawl.press('Enter');
  await expect(trawl.matches).toBeHidden();
  await expect(header(trawl.lines, 'took').getByRole('button')).toBeFocused();

  await trawl.filter.fill('@took>100ms');
  await header(trawl.lines, 'path').click();
  await expect(header(trawl.matches, 'path')).toHaveAttribute('aria-sort', 'ascending');
  await header(trawl.lines, 'took').click();
  await expect.poll(() => top(9)).toEqual([2002, 30, 700, 1500]);
  await expect(header(trawl.lines, 'took')).toHaveAttribute('aria-sort', 'none');
  await trawl.page.getByRole('button', { name: 'Sorted by took, descending' }).click();
  await expect.poll(() => top(9)).toEqual([30, 700, 1500, 2002]);

  const summary = trawl.page.getByRole('region', { name: 'Summary' });
  await trawl.press('ControlOrMeta+k', 'Alt+u');
  await expect(summary.getByRole('rowheader')).toHaveText(['/usual', '/rare']);
  await summary.getByRole('combobox', { name: 'Statistics of' }).selectOption('took');
  await summary.getByRole('checkbox', { name: 'Percentiles' }).check();
  await header(summary, 'Average').getByRole('button').click();
  await expect(header(summary, 'Average')).toHaveAttribute('aria-sort', 'descending');
  await expect(summary.getByRole('rowheader')).toHaveText(['/rare', '/usual']);
  const median = expect.stringMatching(/^(19\.\d|20(\.\d)?) ms$/);
  expect(await summary.locator('tbody tr').first().getByRole('cell').allTextContents()).toEqual(
    expect.arrayContaining(['20', '3.02 s', median, '1 min']),
  );
});

test('a table chooses whole records, sorts a sparse column both ways, and follows its file', async ({
  launch,
  files,
}) => {
  const rest = Array.from({ length: 300 }, (_, at) => `${at + 2},x,${{ 250: 5, 260: 40 }[at] ?? ''}\n`);
  const path = files.write('a.csv', `id,note,err\n1,"a\nb,c,d\ne",\n${rest.join('')}`);
  const trawl = await launch(path, '--line', '3');
  await expect(trawl.row(2)).toHaveAttribute('aria-selected', 'true');

  await header(trawl.lines, 'err').click();
  await expect.poll(async () => (await trawl.shownLines(trawl.matches))[0]).toBe(255);
  await header(trawl.matches, 'err').click();
  await expect.poll(async () => (await trawl.shownLines(trawl.matches))[0]).toBe(265);
  await header(trawl.matches, 'err').click();

  renameSync(files.write('b.csv', 'city,people\nOslo,7\n'), path);
  await expect(trawl.lines.getByRole('columnheader')).toHaveText(['city', 'people']);
});
