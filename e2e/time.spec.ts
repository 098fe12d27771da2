import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { expectNoSeriousFault } from './support/faults';
import { expect, test } from './support/test';
import { COMMAND } from './support/trawl';

const stampAt = (second) => new Date(Date.UTC(2026, 2, 14, 14, 0, second)).toISOString();

/** An hour from 14:00, with a line each second. Each 100th is an error. */
const hourLog = (files, name = 'a.log') =>
  files.lines(name, 3600, (line) => `${stampAt(line - 1)} ${line % 100 ? 'INFO' : 'ERROR'} step ${line}`);

const TRACE = [
  `${stampAt(0)} INFO started`,
  `${stampAt(1)} ERROR checkout failed`,
  '    at Cart.total(Cart.java:12)',
  'Caused by: pool is empty',
  `${stampAt(2)} INFO stopped`,
  '',
].join('\n');

function timelineOf({ page }) {
  const group = page.getByRole('group', { name: 'Timeline' });
  const plot = group.getByRole('slider');
  const pointTo = async (share) => {
    await plot.waitFor();
    const { x, y, width, height } = await group.boundingBox();
    await page.mouse.move(x + share * width, y + height / 2);
  };
  const [from, to] = ['From', 'To'].map((name) => group.getByRole('textbox', { name }));
  return { group, plot, pointTo, from, to };
}

const current = (trawl) => trawl.lines.locator('.is-current [data-line], .is-current[data-line]');

test('a drag sets the range, and one action steps back out', async ({ launch, files }) => {
  const trawl = await launch(hourLog(files));
  const { pointTo, from, to } = timelineOf(trawl);
  const drag = async () => {
    await pointTo(0.3);
    await trawl.page.mouse.down();
    await pointTo(0.6);
    await trawl.page.mouse.up();
  };
  const seconds = async () =>
    (Date.parse(await to.inputValue()) - Date.parse(await from.inputValue())) / 1000;
  await drag();
  await expect(from).toHaveValue(/^2026-03-14 14:1[78]/);
  const wide = await seconds();
  await expect(trawl.totals).toContainText(`${wide.toLocaleString('en')} matching lines,`);
  await expect(trawl.page.locator('.timeline text').first()).not.toContainText('14:00');
  await drag();
  await expect.poll(seconds).toBeLessThan(wide / 2);
  await trawl.button('Zoom out').click();
  await expect.poll(seconds).toBe(wide);
  await trawl.button('Zoom out').click();
  await expect(trawl.matches).toBeHidden();
});

test('the timeline tells, goes, works by keys, and hides', async ({ launch, files }) => {
  const trawl = await launch(hourLog(files), '-q', 'error');
  const { group, plot, pointTo, from, to } = timelineOf(trawl);
  await pointTo(0.5);
  await expect(trawl.page.getByRole('tooltip')).toHaveText(/^14 Mar 2026, 14:[23]\d.*Entries 30.*Matches/);
  await trawl.page.mouse.down();
  await trawl.page.mouse.up();
  await expect(current(trawl)).toContainText(/T14:(29|30):[03]0/);
  await plot.focus();
  await trawl.press('Home', 'ArrowRight', 'ArrowRight', 'Shift+ArrowRight', 'Enter');
  await expect(from).toHaveValue(/^2026-03-14 14:01/);
  await expect(to).toHaveValue(/^2026-03-14 14:02/);
  await expect(trawl.totals).toContainText('1 matching line,');
  await to.fill('soon');
  await to.press('Enter');
  await expect(trawl.alert).toContainText('is not a time');
  await to.fill('14:10');
  await to.press('Enter');
  await expect(trawl.totals).toContainText('6 matching lines,');
  await trawl.button('Hide the timeline').click();
  await expect(group).toBeHidden();
  await trawl.focusRows();
  await trawl.press('T');
  await expect(group).toBeVisible();
});

test('levels filter, e and E step through errors, and Ctrl+G takes a time', async ({ launch, files }) => {
  const path = hourLog(files);
  const trawl = await launch(path);
  await trawl.button('Errors 36').waitFor();
  await trawl.goToLine('14:05');
  await expect(current(trawl)).toHaveAttribute('data-line', '301');
  await trawl.press('e', 'e', 'E');
  await expect(current(trawl)).toHaveAttribute('data-line', '400');
  await trawl.row(395).click();
  await trawl.row(400).click({ modifiers: ['Shift'] });
  await expect(trawl.page.getByRole('status', { name: 'Time between' })).toHaveText(/^5 ?s apart/);
  await trawl.button('Errors 36').click();
  await expect(trawl.totals).toContainText('36 matching lines,');
  appendFileSync(path, `${stampAt(4000)} FATAL the end\n  of it all\n`);
  await expect(trawl.button('Errors 37')).toHaveAttribute('aria-pressed', 'true');
  await expect(trawl.totals).toContainText('38 matching lines,');
});

test('a match in a stack trace leads to its entry', async ({ launch, files }) => {
  const trawl = await launch(files.write('a.log', TRACE), '-q', 'pool');
  await expect(trawl.matches.getByTitle('Its entry has 3 lines')).toBeVisible();
  await trawl.row(4, trawl.matches).click();
  await trawl.press('d');
  await expect(trawl.page.getByRole('region', { name: 'Detail' })).toContainText(/checkout.*Cart.*pool/s);
  await trawl.filter.fill('checkout pool');
  await expect(trawl.totals).toContainText('0 matching lines,');
  await trawl.button('Whole entries').click();
  await expect(trawl.totals).toContainText('1 matching entry,');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([2, 3, 4]);
});

test('logs that are opened together can be merged, followed, marked and saved', async ({ launch, files }) => {
  const paths = ['a', 'b'].map((name, at) =>
    files.lines(`${name}.log`, 500, (line) => `${stampAt(2 * line + at)} INFO ${name}${line};`),
  );
  const trawl = await launch(...paths);
  await trawl.button('Merge by time').click();
  await expect(trawl.lines).toContainText(/a1;.*b1;.*a2;.*b2;/s);
  await trawl.lines.getByText('b2;').click();
  await trawl.press('m', 'f');
  appendFileSync(paths[0], `${stampAt(2000)} INFO later;\n`);
  await expect(trawl.lines).toContainText(/a500;.*b500;.*later;/s);
  await trawl.press('[');
  await expect(current(trawl)).toContainText('b2;');
  await trawl.filter.fill('re:[ab][12];');
  await expect(trawl.matches).toContainText(/a1;.*b1;.*a2;.*b2;/s);
  await trawl.answerFileDialogs(files.path('saved.txt'));
  await trawl.press('ControlOrMeta+s');
  await expect(async () =>
    expect(readFileSync(files.path('saved.txt'), 'utf8').match(/\w+;/g).join('')).toBe('a1;b1;a2;b2;'),
  ).toPass();
});

test('merging keeps the chosen match in view, and follows the logs past a file with no time', async ({
  launch,
  files,
}) => {
  files.lines('logs/README.txt', 100);
  const [path] = ['a', 'b'].map((name) => hourLog(files, `logs/${name}.log`));
  const trawl = await launch(files.path('logs'), '-q', 'step');
  await expect(trawl.totals).toContainText('7,200 matching lines in');
  await trawl.goToLine('14:30');
  await expect(trawl.row(1801, trawl.matches)).toBeVisible();
  await trawl.press('M');
  await expect(trawl.row(1801, trawl.matches)).toHaveCount(2);
  await expect(trawl.row(1801)).toHaveCount(2);
  await trawl.press('f');
  appendFileSync(path, `${stampAt(4000)} INFO the latest\n`);
  await expect(trawl.lines).toContainText('the latest');
});

test('a range stays on its lines in another zone, and a relative one is read anew', async ({
  launch,
  files,
}) => {
  const path = files.lines('a.log', 3600, (line) => `${stampAt(line - 1).slice(0, 19)} step`);
  const trawl = await launch(path);
  const { from } = timelineOf(trawl);
  const type = (text) => from.fill(text).then(() => from.press('Enter'));
  await type('14:50');
  await expect(trawl.totals).toContainText('600 matching lines,');
  await trawl.chooseFromMenu('timeOptions');
  await trawl.page.getByRole('textbox', { name: 'Zone' }).fill('Asia/Tokyo');
  await trawl.page.getByRole('textbox', { name: 'Format' }).fill('%Q');
  await trawl.button('Apply').click();
  await expect(trawl.alert).toContainText('%Q');
  await trawl.page.getByRole('textbox', { name: 'Format' }).fill('');
  await trawl.button('Apply').click();
  await expect(trawl.page.getByRole('button', { name: /^Time in Asia/ })).toBeVisible();
  await expect(trawl.totals).toContainText('600 matching lines,');
  await type('end-1m');
  await expect(trawl.page.getByText('from 2026-03-14 14:58:59')).toBeVisible();
  await type('');
  appendFileSync(path, `${stampAt(7200).slice(0, 19)} later\n`);
  await expect(trawl.totals).toHaveText('3,601 lines');
  await type('end-1m');
  await expect(trawl.totals).toContainText('1 matching line,');
});

test('a range, a level and the switches come back with their tab', async ({ launch, files }) => {
  const words = ['--since', '14:10', '--until', '14:20', '--level', 'error', '--entries', '--merge'];
  const first = await launch(hourLog(files), hourLog(files, 'b.log'), ...words, '--zone', '+02:00');
  await expect(first.totals).toContainText('0 matching entries');
  await first.page.getByRole('button', { name: /^Time in/ }).click();
  await first.page.getByRole('textbox', { name: /^Zone Times|^Zone$/ }).fill('UTC');
  await first.button('Apply').click();
  await expect(first.totals).toContainText('12 matching entries');
  await first.app.close();
  const second = await launch();
  await expect(second.totals).toContainText('12 matching entries');
  await expect(second.button('Merged by time')).toHaveAttribute('aria-pressed', 'true');
});

test('a file with no time has none of this', async ({ launch, files }) => {
  const trawl = await launch(files.lines('a.txt', 100));
  await expect(trawl.totals).toHaveText('100 lines');
  await expect(trawl.page.getByText(/Whole entries|Time in|Errors/)).toHaveCount(0);
  await expect(timelineOf(trawl).group).toBeHidden();
});

test('axe finds no serious fault around the timeline', async ({ launch, files }) => {
  files.write('logs/b.log', TRACE);
  hourLog(files, 'logs/a.log');
  const trawl = await launch(files.path('logs'), '--merge', '-q', 'pool OR error', '--since', '14:00');
  for (const theme of ['light', 'dark']) {
    await trawl.useTheme(theme);
    await timelineOf(trawl).pointTo(0.5);
    await expectNoSeriousFault(trawl);
  }
});

test('the terminal cuts, merges and sums up by time', ({ files, run }) => {
  hourLog(files);
  files.write('b.log', TRACE);
  files.write('plain.txt', 'no time here\n');
  const out = (...words) => run(words).out;
  expect(out('a.log', '--since', '14:10', '--until', '14:11', '-c')).toBe('60\n');
  expect(out('b.log', '--entries', '-q', 'checkout pool', '-c')).toBe('1\n');
  expect(out('a.log', 'b.log', '--merge', '-m', '3', '--columns', '_file,_line,_level')).toBe(
    'a.log\t1\tinfo\nb.log\t1\tinfo\na.log\t2\tinfo\n',
  );
  expect(out('a.log', '--level', 'error', '--histogram', '30m', '--zone', '+01:00')).toBe(
    '2026-03-14T15:00:00.000+01:00\t18\n2026-03-14T15:30:00.000+01:00\t18\n',
  );
  expect(JSON.parse(run(['-', '--overview'], TRACE).out)).toMatchObject({
    entries: 3,
    earliest: stampAt(0),
    latest: stampAt(2),
    levels: { info: 2, error: 1 },
  });
  expect(run(['a.log', '--since', '2027', '-p'])).toMatchObject({
    status: 1,
    err: expect.stringContaining(`from ${stampAt(0)} to ${stampAt(3599)}`),
  });
  expect(run(['plain.txt', '--since', '14:00', '-c'])).toMatchObject({ status: 2, out: '' });
  expect(run(['plain.txt', 'b.log', '--since', '14:00', '-c'])).toMatchObject({
    status: 0,
    out: '5\n',
    err: expect.stringContaining('plain.txt: no time'),
  });
});

test('a file whose banner alone matches is listed, and its count of 0 is explained', ({ files, run }) => {
  files.write('a.log', `a banner\n${TRACE}`);
  const answer = (option) => run(['a.log', '--entries', '-q', 'banner', option]);
  const err = expect.stringContaining('only the lines before its first stamp match');
  expect(answer('-p')).toMatchObject({ status: 0, out: 'a banner\n' });
  expect(answer('--output=-')).toMatchObject({ status: 0, out: 'a banner\n' });
  expect(answer('-l')).toMatchObject({ status: 0, out: 'a.log\n' });
  expect(answer('-c')).toMatchObject({
    status: 0,
    out: '0\n',
    err,
  });
  for (const option of ['--overview', '--histogram=1m', '--templates'])
    expect(answer(option)).toMatchObject({ status: 1, err });
});

test('in a merged answer with a limit, a banner is kept if it comes before the last match', ({
  files,
  run,
}) => {
  const hits = [0, 2].map((second) => `${stampAt(second)} INFO hit\n`);
  files.write('a.log', `a hit\n${stampAt(1)} INFO one\n${stampAt(3)} INFO two\n`);
  files.write('b.log', hits.join(''));
  const first = (count) =>
    run(['a.log', 'b.log', '--entries', '--merge', '--no-filename', '-q', 'hit', '-m', count]).out;
  expect(first('1')).toBe(hits[0]);
  for (const count of ['2', '5']) expect(first(count)).toBe(`${hits[0]}a hit\n${hits[1]}`);
});

test('every file with a match is listed, in whatever order the lines are', ({ files, run }) => {
  for (const name of ['a.log', 'b.log']) files.write(name, TRACE);
  const listed = (...words) => run(['a.log', 'b.log', '-q', 'checkout', '-l', ...words]).out;
  expect(listed('--merge')).toBe('a.log\nb.log\n');
  expect(listed('--sort', '2')).toBe('a.log\nb.log\n');
  expect(listed('--merge', '-m', '2')).toBe('a.log\nb.log\n');
  expect(listed('--merge', '-m', '1')).toBe('a.log\n');
});

test('a pipe that pauses after its banner is a log all the same', () => {
  const script = 'echo starting; sleep 2; printf %s "$2"';
  const words = [
    '-c',
    `(${script}) | "$0" "$1" - -p --entries -q 'checkout pool'`,
    process.execPath,
    COMMAND,
    TRACE,
  ];
  expect(execFileSync('sh', words, { encoding: 'utf8' })).toMatch(/^\S+ ERROR checkout.*pool is empty\n$/s);
});

test('the terminal lets a record keep its own fields, and prints columns that some files lack', ({
  files,
  run,
}) => {
  files.write('own.jsonl', '{"_level":3,"_time":120}\n');
  expect(run(['own.jsonl', '-q', '@_level=3 @_time>100', '-c']).out).toBe('1\n');
  files.write('a.log', `a banner\n${TRACE}`);
  expect(run(['a.log', '-q', '@_level>=wran', '-c']).err).toContain('"wran" is not a level');
  expect(run(['a.log', '--columns', '_line', '-m', '3']).out).toBe('2\n3\n6\n');
  files.write('x.csv', `time,a\n${stampAt(2)},1\n`);
  files.write('y.csv', `time,b\n${stampAt(1)},2\n`);
  expect(run(['x.csv', 'y.csv', '--merge', '--columns', 'a,b']).out).toBe('\t2\n1\t\n');
  expect(run(['x.csv', 'y.csv', '--columns', 'a,tiem']).err).toMatch(/^[^\n]*"tiem"\n$/);
});

test('remembered times give the same answers, also after an append and on another clock', ({
  files,
  run,
}) => {
  const lineAt = (second) => `${stampAt(second).slice(0, 19)} ${second % 100 ? 'INFO' : 'ERROR'} step`;
  const path = files.lines('a.log', 200_000, (line) => lineAt(line - 1));
  expect(run(['a.log', '--remember']).status).toBe(0);
  expect(readdirSync(files.path('.home/cache'), { recursive: true }).join()).toMatch(/times/);
  const count = (...words) => run(['a.log', '-c', '--since', '2026-03-15T14:00Z', ...words]).out;
  expect(count()).toBe('113600\n');
  expect(count('--zone', '+01:00')).toBe('110000\n');
  appendFileSync(path, `${lineAt(200_000)}\n  and more\n`);
  expect(count('--level', 'error')).toBe('1138\n');
});
