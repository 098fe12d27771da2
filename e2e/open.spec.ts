import { chmodSync } from 'node:fs';
import { expect, test } from './support/test';

test('opens by button, key, menu and drop, each in a tab', async ({ launch, files }) => {
  const trawl = await launch();
  const ways = [
    () => trawl.button('Open a file').click(),
    () => trawl.press('ControlOrMeta+o'),
    () => trawl.chooseFromMenu('open'),
    (path) => trawl.drop(path),
  ];
  for (const [index, open] of ways.entries()) {
    const path = files.write(`${index}.log`, `file ${index}\r\n`);
    await trawl.answerFileDialogs(path);
    await open(path);
    await expect(trawl.row(1)).toHaveText(`file ${index}`);
    await expect(trawl.totals).toHaveText('1 line');
  }
  await expect(trawl.page.getByRole('tab')).toHaveCount(4);
});

test('opens an argument with its view options', async ({ launch, files }) => {
  const trawl = await launch(
    '--disable-gpu',
    files.lines('a.log', 5000),
    '-q',
    '"line 49"',
    '--line',
    '3000',
  );
  await expect(trawl.totals).toContainText('111 matching lines');
  await expect(trawl.row(3000)).toBeInViewport();
});

test('makes a sample of the size that it names, with an incident in it', async ({ launch }) => {
  const trawl = await launch();
  await expect(trawl.button('Try a sample')).toHaveAccessibleDescription(/about 200 MiB/);
  await trawl.button('Try a sample').click();
  await expect(trawl.page.getByRole('progressbar', { name: 'Making the sample' })).toBeVisible();
  await expect(trawl.totals).toHaveText(/^\d,\d{3},\d{3} lines in 4 files$/, { timeout: 80_000 });
  await expect(trawl.page.getByText(/^(19|20)\d MiB$/)).toBeVisible();
  await expect(trawl.page.getByRole('complementary', { name: 'Suggestion' })).toContainText('revision');
  for (const [name, time] of Object.entries({ From: '14:04', To: '14:10' })) {
    await trawl.page.getByRole('textbox', { name, exact: true }).fill(time);
    await trawl.press('Enter');
  }
  await trawl.button('Show the changes').click();
  await expect(
    trawl.page.getByRole('option', { name: /db\.pool\.size .* configuration more/ }),
  ).toBeVisible();
  await trawl.press('ControlOrMeta+k');
  await trawl.filter.fill('revision');
  await expect(trawl.matches).toContainText(/14:02:10.*pool/);
});

test('a missing file gets a plain message, and the app lives on', async ({ launch, files }) => {
  const trawl = await launch(files.path('gone.log'));
  await expect(trawl.alert).toHaveText('No such file or folder. gone.log');
  await trawl.drop(files.write('empty.log', ''));
  await expect(trawl.totals).toHaveText('0 lines');
  await expect(trawl.alert).toBeHidden();
});

test('an unreadable file gets a plain message', async ({ launch, files }) => {
  test.skip(process.getuid?.() === 0, 'root can read anything');
  chmodSync(files.write('secret.log', 'x'), 0);
  await expect((await launch(files.path('secret.log'))).alert).toContainText('secret.log: permission denied');
});

test('content and names stay text, and the page is shut in', async ({ launch, files }) => {
  const line = 'got <qty>5</qty>  &amp; more <img src=x onerror=alert(1)>';
  const trawl = await launch(files.write('&amp;.log', line));
  await expect.poll(() => trawl.row(1).textContent()).toBe(line);
  await expect(trawl.page.getByRole('tab')).toHaveText('&amp;.log');
  const seen = await trawl.page.evaluate(async () => [
    typeof require,
    typeof process,
    await fetch('trawl://app/index.html').catch(() => 'blocked'),
    await window.trawl.request('rows', { tabId: 1, first: -1, count: 1, column: 0 }),
    await window.trawl.request('constructor', {}),
  ]);
  const refused = { problem: 'The request was refused' };
  expect(seen).toEqual(['undefined', 'undefined', 'blocked', refused, refused]);
});
