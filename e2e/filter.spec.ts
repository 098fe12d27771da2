import { expect, test } from './support/test';

const LOG = 'ERROR disk full\nwarn: Disk almost full\nerrors: none\ndebug retry a.b\n';

test('filters on each key, in every mode, with marks', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', LOG));
  const shown = () => expect.poll(() => trawl.shownLines(trawl.matches));
  await trawl.page.keyboard.type('err');
  await shown().toEqual([1, 3]);
  await expect(trawl.matches.locator('mark')).toHaveText(['ERR', 'err']);
  await trawl.page.keyboard.type('or');
  await trawl.button('Match whole words').click();
  await shown().toEqual([1]);
  await expect(trawl.totals).toContainText('1 matching line,');
  await trawl.button('Match case').click();
  await expect(trawl.totals).toContainText('0 matching lines');
  await trawl.press('Alt+c', 'Alt+w');
  await trawl.filter.fill('disk full');
  await shown().toEqual([1, 2]);
  await trawl.page.getByRole('radio', { name: 'Text' }).check();
  await shown().toEqual([1]);
  await trawl.page.getByRole('radio', { name: 'Regex' }).check();
  await trawl.filter.fill('^\\w+:');
  await shown().toEqual([2, 3]);
  await trawl.filter.fill('^\\w+:(');
  await expect(trawl.alert).toContainText('Unterminated group');
  await shown().toEqual([2, 3]);
});

test('a runaway regex freezes nothing, ends with the next key, and never shows', async ({
  launch,
  files,
}) => {
  const trawl = await launch(
    files.lines('a.log', 5000, (line) => (line % 1000 ? `${'a'.repeat(50)}!` : 'quick')),
    '-E',
  );
  await trawl.filter.fill('^(a+)+$');
  await expect(trawl.button('Cancel')).toBeVisible();
  await trawl.goToLine(3000);
  await expect(trawl.row(3000)).toHaveText('quick');
  await trawl.filter.fill('quick');
  await expect(trawl.totals).toContainText('5 matching lines,');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([1000, 2000, 3000, 4000, 5000]);
});

const slowLine = (line) => `${'a'.repeat(12)}${line % 2 ? '!' : ''}`;

test('a slow query never overwrites the one typed after it', async ({ launch, files }) => {
  const trawl = await launch(
    files.lines('a.log', 200_000, (line) => (line === 7 ? 'quick' : slowLine(line))),
    '-E',
  );
  await expect(trawl.totals).toHaveText('200,000 lines');
  const seen = await trawl.filter.evaluate(async (box) => {
    const texts = new Set();
    new MutationObserver(() => {
      for (const row of document.querySelectorAll('[aria-label=Matches] [data-line]'))
        texts.add(row.textContent);
      texts.add(
        /([\d,]+) matching/.exec(document.querySelector('[aria-label=Totals]').textContent)?.[1] ?? '0',
      );
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
    for (const query of ['^(a+)+$', 'quick']) {
      box.select();
      document.execCommand('insertText', false, query);
    }
    await new Promise((resolve) => setTimeout(resolve, 1500));
    return [...texts].filter((text) => text !== '0').sort();
  });
  expect(seen).toEqual(['1', 'quick']);
});

test('a line chosen before the filter reaches it shows among the matches once it has', async ({
  launch,
  files,
}) => {
  const path = files.lines('a.log', 20_000, slowLine);
  const trawl = await launch(path, '-E', '-q', '^(a+)+$', '--line', '15000');
  await expect(trawl.row(15_000, trawl.matches)).toBeInViewport();
  await expect(trawl.alert).toHaveCount(0);
});

test('a cancelled filter stays usable, and resumes to the exact count', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 600_000, slowLine), '-E');
  await expect(trawl.totals).toHaveText('600,000 lines');
  await trawl.filter.fill('^(a+)+$');
  await expect(trawl.row(2, trawl.matches)).toBeVisible();
  await trawl.press('Escape');
  await expect(trawl.matches.getByRole('listbox')).toBeFocused();
  await expect(trawl.button('Cancel')).toBeVisible();
  await trawl.press('Escape');
  await expect(trawl.button('Resume')).toBeVisible();
  await expect(trawl.totals).toContainText('matching lines so far');
  await trawl.row(4, trawl.matches).click();
  await trawl.button('Resume').click();
  await expect(trawl.totals).toContainText('300,000 matching lines,', { timeout: 80_000 });
});

test('scrolls and filters while indexing, which can be cancelled and resumed', async ({ launch, files }) => {
  const trawl = await launch(files.endless('huge.log', 200_000));
  await expect(trawl.page.getByRole('progressbar')).toHaveAttribute(
    'aria-valuetext',
    /^\d+% · .+\/s · .+ left$/,
  );
  await trawl.goToLine(150_000);
  await expect(trawl.row(150_000)).toHaveText('line 150000');
  await trawl.button('Cancel').click();
  await expect(trawl.button('Resume')).toBeVisible();
  await expect(trawl.totals).toHaveText('200,001 lines so far');
  await trawl.button('Resume').click();
  await expect(trawl.button('Cancel')).toBeVisible();
  await trawl.filter.fill('"line 1234"');
  await expect(trawl.row(1234, trawl.matches)).toBeVisible();
});

test('alternatives from the command line show, and can be removed', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', LOG), '-q', 'r', '-e', 'disk -warn', '-e', 'retry');
  const shown = () => expect.poll(() => trawl.shownLines(trawl.matches));
  await shown().toEqual([1, 4]);
  await expect(trawl.page.locator('.query-summary')).toHaveText('r and ((disk and not warn) or retry)');
  await trawl.button('Remove the alternatives').click();
  await shown().toEqual([1, 2, 3, 4]);
});
