import axe from 'axe-core';
import { expect, test } from './support/test';

const wordy = (line) => `${line} ${'some words here '.repeat((line * 7) % 40)}end`;

test('wrapped lines scroll exactly, in both panes, at any zoom', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 50_000, wordy), '-q', 'end');
  await expect(trawl.totals).toContainText('50,000 matching lines,');
  await trawl.focusRows();
  await trawl.press('w');
  for (const region of [trawl.lines, trawl.matches]) {
    await trawl.focusRows(region);
    await trawl.press('ControlOrMeta+=', 'End');
    await expect(trawl.row(50_000, region).locator('mark')).toBeInViewport({ ratio: 0.99 });
    await expect(trawl.row(49_999, region).locator('mark')).toBeInViewport({ ratio: 0.99 });
    await expect(trawl.row(49_999, region)).toHaveText(wordy(49_999));
  }
  await trawl.goToLine(30_005);
  const before = await trawl.row(30_005).boundingBox();
  expect(before.height).toBeGreaterThan(80);
  await trawl.row(30_005).hover();
  await trawl.page.mouse.wheel(0, 37);
  await expect.poll(async () => (await trawl.row(30_005).boundingBox()).y).toBe(before.y - 37);
});

test('levels are coloured until that is turned off, and the detail lays out JSON', async ({
  launch,
  files,
}) => {
  const trawl = await launch(
    files.write('a.log', '2026-01-02 03:04:05 ERROR got {"id":7,"ok":false} back\n'),
  );
  await expect(trawl.row(1).locator('[class^=tone]')).toHaveText(['2026-01-02 03:04:05', 'ERROR']);
  await trawl.chooseFromMenu('toggleLevels');
  await expect(trawl.row(1).locator('[class^=tone]')).toHaveCount(0);
  await trawl.row(1).click();
  await trawl.press('d');
  await expect
    .poll(() => trawl.page.getByRole('region', { name: 'Detail' }).textContent())
    .toContain('{\n  "id": 7,\n  "ok": false\n}');
});

for (const theme of ['light', 'dark']) {
  test(`axe finds no serious fault in the ${theme} theme`, async ({ launch, files }) => {
    const trawl = await launch();
    const check = async (where) => {
      await trawl.page.evaluate(() =>
        Promise.all(document.getAnimations().map((animation) => animation.finished)),
      );
      const { violations } = await trawl.page.evaluate(() => window.axe.run());
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${where}: ${id} ${html}`))).toEqual(
        [],
      );
    };
    await trawl.useTheme(theme);
    await trawl.page.evaluate(axe.source);
    await check('welcome');
    await trawl.drop(
      files.lines(
        'a.log',
        12,
        (line) => `12:00:00 ${['ERROR', 'WARN', 'INFO', 'DEBUG'][line % 4]} {"n":${line}} \0`,
      ),
    );
    await trawl.filter.fill('error OR warn -5 n');
    await trawl.press('Enter', 'Alt+d', 'ControlOrMeta+d');
    await expect(trawl.page.getByRole('region', { name: 'Detail' })).toContainText('"n"');
    await check('a file');
    await trawl.press('Alt+d', 'Alt+t', 'Alt+u');
    await trawl.page.getByRole('combobox', { name: 'Count by' }).selectOption('Field 2');
    await trawl.page.getByRole('combobox', { name: 'Statistics of' }).selectOption('Field 1');
    await expect(trawl.page.getByText('2 values')).toBeVisible();
    await check('a table and a summary');
    await trawl.drop(files.write('a.csv', 'name,n\na,1\nb,x\nc,3\n'));
    await trawl.page.getByRole('columnheader', { name: 'n', exact: true }).click();
    await trawl.row(4, trawl.matches).click();
    await trawl.press('d');
    await trawl.button('Columns').click();
    await expect(trawl.page.getByRole('definition')).toHaveText(['c', '3']);
    await check('a sort, a record and the columns');
    await trawl.press('Escape');
    for (const dialog of [
      'goToLine',
      'saveWithOptions',
      'readOptions',
      'timeOptions',
      'filterOptions',
      'savedFilters',
      'share',
      'highlight',
      'fieldOptions',
      'palette',
      'help',
    ]) {
      await trawl.chooseFromMenu(dialog);
      await expect(trawl.page.getByRole('dialog')).toBeVisible();
      await check(dialog);
      await trawl.press('Escape');
      await expect(trawl.page.getByRole('dialog')).toBeHidden();
    }
  });
}
