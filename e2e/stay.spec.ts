import { appendFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from './support/test';

const CONFIG = '.home/config/trawl';
const tabs = (trawl) => trawl.page.getByRole('tab');

test('comes back with its tabs, places, filters and size; a file that is gone does not stop it', async ({
  launch,
  files,
}) => {
  const first = await launch(
    files.lines('a.log', 90_000),
    files.lines('gone.log', 1),
    files.lines('b.log', 5),
  );
  await expect(tabs(first)).toHaveCount(3);
  await first.resize(900, 600);
  await first.press('Control+Tab');
  await expect(first.totals).toHaveText('90,000 lines');
  await first.filter.fill('777');
  await first.goToLine(70_000);
  await expect(first.row(70_000)).toBeVisible();
  const shown = await first.shownLines();
  await first.app.close();
  rmSync(files.path('gone.log'));

  const second = await launch();
  await expect(tabs(second)).toHaveText(['a.log', 'b.log']);
  await expect(second.alert).toContainText('No such file or folder. gone.log');
  await expect(second.filter).toHaveValue('777');
  await expect.poll(async () => (await second.shownLines())[0]).toBe(shown[0]);
  expect(
    await second.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize()),
  ).toEqual([900, 600]);
  await second.press('ControlOrMeta+w');
  await expect(tabs(second)).toHaveText(['b.log']);
  await second.press('ControlOrMeta+w');
  await second.page.getByRole('navigation', { name: 'Recent files' }).getByText('a.log').click();
  await expect(second.totals).toHaveText('90,000 lines');
});

test('tabs that the last start did not survive are left closed, and offered', async ({ launch, files }) => {
  const first = await launch(files.lines('a.log', 3));
  await expect(first.totals).toHaveText('3 lines');
  await first.app.close();
  const second = await launch();
  await expect(second.totals).toHaveText('3 lines');
  await second.kill();
  const third = await launch();
  await expect(third.alert).toContainText('left closed');
  await third.button('Reopen closed tabs').click();
  await expect(third.totals).toHaveText('3 lines');
});

test('bookmarks come back after an append, but not on another file', async ({ launch, files }) => {
  const path = files.lines('a.log', 20_000);
  const first = await launch(path);
  for (const line of [15_000, 20]) {
    await first.goToLine(line);
    await first.press('m');
    await expect(first.row(line)).toHaveClass(/is-bookmarked/);
  }
  await first.press('a');
  await first.page.getByRole('textbox', { name: 'Note on line 20' }).fill('It starts here');
  await first.press('Enter', ']');
  await expect(first.row(15_000)).toBeInViewport();
  await first.app.close();

  appendFileSync(path, 'more\n');
  const second = await launch(path);
  await second.press('ControlOrMeta+b');
  await expect(second.page.getByRole('listitem')).toHaveText(['Line 20line 20', 'Line 15,000line 15000']);
  await expect(second.page.getByRole('textbox', { name: 'Note on line 20' })).toHaveValue('It starts here');
  await second.page.getByRole('button', { name: 'line 15000' }).click();
  await expect(second.row(15_000)).toBeInViewport();
  await second.app.close();

  const third = await launch(files.lines('a.log', 30_000, (line) => `other ${line}`));
  await expect(third.totals).toHaveText('30,000 lines');
  await third.press('ControlOrMeta+b');
  await expect(third.page.getByText('No bookmarks yet')).toBeVisible();
});

test('a tab in the background gives way to the one in view', async ({ launch, files }) => {
  const trawl = await launch(files.endless('huge.log', 10_000));
  await expect(trawl.button('Cancel')).toBeVisible();
  await trawl.drop(files.lines('small.log', 1_000_000));
  await expect(trawl.totals).toHaveText('1,000,000 lines');
});

test('damaged settings are set aside, not overwritten', async ({ launch, files }) => {
  files.write(`${CONFIG}/settings.json`, '{"version":1,"savedFil');
  await expect((await launch()).alert).toContainText('set aside');
  const aside = readdirSync(files.path(CONFIG)).find((name) => name.includes('damaged'));
  expect(readFileSync(files.path(`${CONFIG}/${aside}`), 'utf8')).toBe('{"version":1,"savedFil');
});
