import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, renameSync } from 'node:fs';
import { expectNoSeriousFault } from './support/faults';
import { expect, test } from './support/test';
import { COMMAND, environmentIn } from './support/trawl';

const stampAt = (second) => new Date(Date.UTC(2026, 2, 14, 14, 0, second)).toISOString();

/** A line each second. Every 10th is an error, and every 25th has a needle. */
const log = (files, name = 'a.log', step = 1) =>
  files.lines(
    name,
    3000,
    (line) =>
      `${stampAt(step * line)} ${line % 10 ? 'INFO' : 'ERROR'} step ${line}${line % 25 ? '' : ' needle'}`,
  );

const current = (region) => expect(region.locator('.is-current'));
const topOf = (trawl, region) => expect.poll(async () => (await trawl.shownLines(region))[0]);

test('Find counts and steps among the matches or in the whole file, and leaves the filter', async ({
  launch,
  files,
}) => {
  const path = log(files);
  const trawl = await launch(path, '-q', 'error');
  const found = trawl.page.getByRole('status', { name: 'Found' });
  await expect(trawl.totals).toContainText('300 matching lines,');
  await trawl.press('ControlOrMeta+Shift+F');
  await trawl.page.keyboard.type('needle');
  await expect(found).toHaveText('1 of 60');
  await trawl.press('Enter', 'Enter');
  await expect(found).toHaveText('3 of 60');
  await current(trawl.matches).toHaveAttribute('data-line', '150');
  await expect(trawl.row(150, trawl.matches).locator('mark')).toHaveText(['ERROR', 'needle']);
  await expect(trawl.matches.locator('.match-map .found')).toHaveAttribute('d', /^(M[^M]+){60}$/);
  await trawl.page.keyboard.type(' info');
  await expect(found).toHaveText('0 found in the matches');
  await trawl.page.getByRole('searchbox', { name: 'Find' }).fill('needle');
  await trawl.page.getByRole('checkbox', { name: 'In the whole file' }).check();
  await expect(found).toContainText('of 120');
  await trawl.page.getByRole('searchbox', { name: 'Find' }).fill('needle -re:0.n');
  await expect(found).toHaveText(/^\d of 60$/);
  appendFileSync(path, `${stampAt(4000)} INFO needle\n`);
  await expect(found).toContainText('of 61');
  await expectNoSeriousFault(trawl);
  await trawl.page.getByRole('searchbox', { name: 'Find' }).fill('re:(');
  await expect(trawl.alert).toContainText('Unterminated group');
  await trawl.press('Escape');
  await expect(trawl.page.locator('mark[data-term=found]')).toHaveCount(0);
  await expect(trawl.filter).toHaveValue('error');
});

test('Back and Forward retrace jumps, and Undo takes back what keys and clicks added', async ({
  launch,
  files,
}) => {
  const trawl = await launch(log(files));
  await trawl.goToLine(1001);
  await current(trawl.lines).toHaveAttribute('data-line', '1001');
  await trawl.press('e', 'End');
  await current(trawl.lines).toHaveAttribute('data-line', '3000');
  await trawl.press('Alt+ArrowLeft');
  await expect(trawl.row(1010)).toHaveClass(/is-current/);
  await trawl.press('Alt+ArrowLeft', 'Alt+ArrowLeft');
  await topOf(trawl).toBe(1);
  const devTools = await trawl.page.context().newCDPSession(trawl.page);
  for (const type of ['mousePressed', 'mouseReleased'])
    await devTools.send('Input.dispatchMouseEvent', {
      type,
      x: 400,
      y: 400,
      button: 'forward',
      clickCount: 1,
    });
  await expect(trawl.row(1001)).toHaveClass(/is-current/);

  for (const [key, word] of [
    ['+', 'info'],
    ['-', '1001'],
  ]) {
    await trawl.press(key);
    await trawl.page.getByRole('dialog').getByRole('combobox').fill(word);
    await trawl.press('Enter');
    await expect(trawl.lines.getByRole('listbox')).toBeFocused();
  }
  await expect(trawl.filter).toHaveValue('INFO -1001');
  await trawl.press('/', 'End');
  await trawl.page.keyboard.type(' step');
  for (const query of ['INFO -1001', 'INFO', '']) {
    await trawl.press('ControlOrMeta+z');
    await expect(trawl.filter).toHaveValue(query);
  }
  await trawl.press('ControlOrMeta+Shift+Z');
  await expect(trawl.filter).toHaveValue('INFO');
});

test('a split has two places or two files, keeps them in step, and comes back', async ({ launch, files }) => {
  const first = await launch(log(files, 'b.log', 2), log(files));
  const sideOf = (trawl, name) => trawl.page.getByRole('group', { name: `${name} side` });
  const [left, right] = ['Left', 'Right'].map((name) => sideOf(first, name));
  await first.button('Dismiss').click();
  await first.press('ControlOrMeta+\\');
  await expect(right.getByRole('listbox')).toBeFocused();
  await expect(first.page.getByRole('tab')).toHaveCount(2);
  await first.goToLine(2000);
  await first.press('m');
  await expect(first.row(2000, right)).toHaveClass(/is-bookmarked/);
  await first.row(3, left).click();
  await first.filter.fill('needle');
  await expect(left.getByRole('region', { name: 'Matches' })).toBeVisible();
  await expect(right.getByRole('region', { name: 'Matches' })).toBeHidden();
  await first.filter.fill('');

  await right.getByRole('combobox').selectOption('b.log');
  await first.button('In step').click();
  await first.row(3, left).click();
  await first.goToLine(1200);
  await current(right).toHaveAttribute('data-line', '600');
  await first.press('Shift+F6', 'j');
  await current(left).toHaveAttribute('data-line', '1202');
  await expectNoSeriousFault(first);
  await first.app.close();

  const second = await launch();
  await expect(second.row(1202, sideOf(second, 'Left'))).toBeInViewport();
  await expect(second.button('In step')).toHaveAttribute('aria-pressed', 'true');
  await second.button('Close the left side').click();
  await expect(second.lines).toHaveCount(1);
  await second.page.getByRole('tab', { name: 'a.log' }).click({ button: 'right' });
  await second.page.getByRole('menuitem', { name: 'Join with the Current Tab' }).click();
  await expect(second.totals).toHaveText('6,000 lines in 2 files');
});

test('findings are shared with their places and notes, and the command gives the same lines', async ({
  launch,
  files,
}) => {
  for (const name of ['a', "b's", 'c']) log(files, `logs/${name}.log`);
  const trawl = await launch(files.path('logs'), '--merge', '-q', '"step 25 " OR $(x)');
  await trawl.page.getByRole('checkbox', { name: 'Include c.log' }).click();
  await expect(trawl.totals).toContainText('2 matching lines');
  const text = `${stampAt(25)} INFO step 25 needle`;
  const copied = async (act) => {
    await trawl.app.evaluate(({ clipboard }) => clipboard.writeText(''));
    await act();
    await expect.poll(() => trawl.clipboard()).not.toBe('');
    return trawl.clipboard();
  };
  const command = await copied(() => trawl.chooseFromMenu('copyCommand'));
  if (process.platform !== 'win32') {
    const script = `trawl() { "${process.execPath}" "${COMMAND}" "$@"; }; ${command} -n`;
    const printed = execFileSync('bash', ['-c', script], {
      encoding: 'utf8',
      env: environmentIn(files.folder),
    });
    await trawl.focusRows(trawl.matches);
    expect(`${await copied(() => trawl.press('ControlOrMeta+a', 'ControlOrMeta+Shift+C'))}\n`).toBe(printed);
    expect(printed).toBe(
      ['a', "b's"].map((name) => `${files.path(`logs/${name}.log`)}:25:${text}\n`).join(''),
    );
  }
  await trawl.row(25, trawl.matches).last().click();
  await trawl.press('a');
  await expect(trawl.page.getByRole('textbox', { name: 'Note on line 25' })).toBeFocused();
  await trawl.page.keyboard.type('Look *here*\n');
  await expectNoSeriousFault(trawl);
  const markdown = await copied(() => trawl.press('ControlOrMeta+e', 'Enter'));
  expect(markdown).toContain('- Query: `"step 25 " OR $(x)`');
  expect(markdown).toContain(
    `\`\`\`text\nb's.log:25 [${stampAt(25)}] ${text}\n\`\`\`\n\n**Note:** Look \\*here\\*\n`,
  );
  await trawl.answerFileDialogs(files.path('findings.txt'));
  await trawl.button('Share findings…').click();
  await trawl.page.getByRole('radio', { name: 'Plain text' }).check();
  await trawl.button('Save…').click();
  await expect(trawl.page.getByText('Saved to')).toBeVisible();
  expect(readFileSync(files.path('findings.txt'), 'utf8')).toContain(`${text}\n    Note: Look *here*\n`);
});

test('a note on a bookmarked line takes what is typed', async ({ launch, files }) => {
  const trawl = await launch(log(files));
  await trawl.goToLine(700);
  await trawl.press('m');
  await expect(trawl.row(700)).toHaveClass(/is-bookmarked/);
  await trawl.press('a');
  const note = trawl.page.getByRole('textbox', { name: 'Note on line 700' });
  await expect(note).toBeFocused();
  await trawl.page.keyboard.type('keep me');
  await expect(note).toHaveValue('keep me');
});

test('notes outlive a second tab on the file, a slip of the finger and a rotation', async ({
  launch,
  files,
}) => {
  const path = log(files, 'logs/a.log');
  const first = await launch(files.path('logs'), path);
  const noteOn = (trawl, line) => trawl.page.getByRole('textbox', { name: `Note on line ${line}` });
  const write = async (line, text) => {
    await first.goToLine(line);
    await first.press('a');
    await noteOn(first, line).fill(text);
    await first.press('Enter');
  };
  await write(10, 'ten');
  await first.page.getByRole('tab', { name: 'logs' }).click();
  await expect(first.row(10)).toHaveClass(/is-bookmarked/);
  await write(20, 'twenty');
  await first.press('m');
  await expect(noteOn(first, 20)).toBeHidden();
  await first.page.getByRole('tab', { name: 'a.log' }).click();
  await first.goToLine(20);
  await first.press('m');
  await expect(noteOn(first, 20)).toHaveValue('twenty');

  renameSync(path, `${path}.1`);
  files.lines('logs/a.log', 50);
  await expect(first.totals).toHaveText('50 lines');
  await write(30, 'new');
  await first.app.close();
  const second = await launch(files.path('logs'));
  await second.press('ControlOrMeta+b');
  await expect(second.page.locator('.bookmark')).toHaveText([/^a.log.1:10/, /^a.log.1:20/, /^a.log:30/]);
  await expect(noteOn(second, 10)).toHaveValue('ten');
});

test('changing a split moves no rows, and keeps the panel, the focus and the order of the tabs', async ({
  launch,
  files,
}) => {
  const trawl = await launch(log(files), log(files, 'b.log', 2), files.lines('c.txt', 500));
  const [left, right] = ['Left', 'Right'].map((name) =>
    trawl.page.getByRole('group', { name: `${name} side` }),
  );
  await trawl.page.getByRole('tab', { name: 'a.log' }).click();
  await trawl.goToLine(1200);
  await trawl.press('d', 'v');
  await trawl.button('In step').click();
  await right.getByRole('combobox').focus();
  await trawl.press('ArrowDown');
  await current(right).toHaveAttribute('data-line', '600');
  await current(left).toHaveAttribute('data-line', '1200');
  await expect(right.getByRole('combobox')).toBeFocused();
  await trawl.press('ArrowDown');
  await expect(trawl.button('In step')).toHaveAttribute('aria-pressed', 'false');
  await expect(trawl.page.getByRole('region', { name: 'Detail' })).toBeVisible();
  // Only the left side has a timeline.
  await trawl.row(1203, left).click();
  await current(left).toHaveAttribute('data-line', '1203');

  await right.getByRole('combobox').selectOption('a.log');
  await trawl.button('Close the left side').click();
  await expect(trawl.lines.getByRole('listbox')).toBeFocused();
  await expect(trawl.page.getByRole('tab')).toHaveText(['a.log', 'b.log', 'c.txt']);
});

test('in a merged view, a note right after a bookmark keeps it', async ({ launch, files }) => {
  for (const name of ['a', 'b']) log(files, `logs/${name}.log`);
  const trawl = await launch(files.path('logs'), '--merge');
  await trawl.row(5).first().click();
  await trawl.press('m', 'a');
  await expect(trawl.page.getByRole('textbox', { name: 'Note on line 5' })).toBeFocused();
});

test('a note does not move to a sibling log that starts alike', async ({ launch, files }) => {
  const path = files.lines('logs/worker1.log', 3);
  files.lines('logs/worker2.log', 20);
  const first = await launch(path);
  await first.row(3).click();
  await first.press('m');
  await expect(first.row(3)).toHaveClass(/is-bookmarked/);
  await first.app.close();
  renameSync(path, `${path}.old`);
  const second = await launch(files.path('logs/worker2.log'), `${path}.old`);
  await expect(second.row(3)).toHaveClass(/is-bookmarked/);
  await second.page.getByRole('tab', { name: 'worker2.log' }).click();
  await expect(second.row(20)).toBeVisible();
  await expect(second.row(3)).not.toHaveClass(/is-bookmarked/);
});

test('Back returns to where Follow was switched on', async ({ launch, files }) => {
  const trawl = await launch(log(files));
  await trawl.goToLine(700);
  await trawl.goToLine(1500);
  await expect(trawl.row(1500)).toBeVisible();
  await trawl.press('f');
  await expect(trawl.row(3000)).toBeVisible();
  await trawl.press('Alt+ArrowLeft');
  await expect(trawl.row(1500)).toBeVisible();
});

test('scrolling the other side leaves the focus in the filter', async ({ launch, files }) => {
  const trawl = await launch(log(files));
  const [left, right] = ['Left', 'Right'].map((name) =>
    trawl.page.getByRole('group', { name: `${name} side` }),
  );
  await trawl.press('ControlOrMeta+\\');
  await expect(right.getByRole('listbox')).toBeFocused();
  await trawl.filter.fill('err');
  await left.getByRole('listbox').hover();
  await trawl.page.mouse.wheel(0, 200);
  await topOf(trawl, left).toBeGreaterThan(1);
  await trawl.page.keyboard.type('or needle');
  await expect(trawl.filter).toHaveValue('error needle');
});

test('a dead end offers a way on, and editing the filter keeps the place', async ({ launch, files }) => {
  const trawl = await launch(log(files));
  await trawl.filter.fill('error AND needle');
  await trawl.button('Try error needle').click();
  await expect(trawl.totals).toContainText('60 matching lines,');
  await trawl.filter.fill('error');
  await expect(trawl.totals).toContainText('300 matching lines,');
  await trawl.matches.hover();
  await trawl.page.mouse.wheel(0, 20 * 149);
  await topOf(trawl, trawl.matches).toBe(1500);
  await trawl.filter.fill('error nothing');
  await expect(trawl.matches).toContainText('No line matches "nothing".');
  await trawl.filter.fill('needle');
  await expect(trawl.totals).toContainText('120 matching lines,');
  await topOf(trawl, trawl.matches).toBe(1500);

  await trawl.press('Alt+p');
  await expect(trawl.page.getByRole('listbox', { name: 'List of templates' })).toBeFocused();
  await trawl.press('Alt+u');
  await expect(trawl.page.getByRole('region', { name: 'Templates' })).toBeHidden();
  await trawl.button('Close the summary').click();
  await expect(trawl.filter).toBeFocused();
});

test('a match far to the right has a sign, and is shown with its time', async ({ launch, files }) => {
  const trawl = await launch(
    files.lines('a.log', 50, (line) => `${stampAt(line)} INFO ${'x '.repeat(200)}far${line}`),
    '-q',
    'far7',
  );
  await expect(trawl.row(7, trawl.matches).locator('.row-beyond')).toBeInViewport();
  await trawl.press('Enter');
  for (const region of [trawl.lines, trawl.matches]) {
    await expect(trawl.row(7, region).locator('mark')).toBeInViewport();
    await expect(trawl.row(7, region).locator('.row-time')).toHaveAttribute('data-text', '14:00:07');
    await expect(trawl.row(7, region).locator('.row-beyond')).toHaveCount(0);
  }
});

test('a bad regex typed after a slow one leaves the error alone', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.log', 5000, () => `${'a'.repeat(50)}!`));
  await trawl.page.keyboard.type('re:"^(a+)+$" re:"(foo"', { delay: 25 });
  await expect(trawl.alert).toContainText('Unterminated group');
  await expect(trawl.totals).toHaveText('5,000 lines');
  await expect(trawl.page.getByRole('button', { name: /Resume|Cancel/ })).toHaveCount(0);
  await trawl.filter.fill('nothing');
  await expect(trawl.totals).toContainText('0 matching lines,');
  await trawl.filter.fill('nothing re:(');
  await expect(trawl.totals).toHaveText('5,000 lines');
  await expect(trawl.page.getByText('No line matches')).toHaveCount(0);
  await trawl.chooseFromMenu('copyCommand');
  await expect(trawl.page.getByText('Nothing was copied')).toBeVisible();
});
