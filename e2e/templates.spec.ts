import { appendFileSync, readFileSync } from 'node:fs';
import { expectNoSeriousFault } from './support/faults';
import { expect, test } from './support/test';

const stampAt = (second) => new Date(Date.UTC(2026, 2, 14, 14, 0, second)).toISOString();
const NAMES = ['ann', 'ann', 'bob', 'cy', 'dee'];

/** An hour from 14:00, with an entry each second. The pool is empty from 14:30 to 14:35. */
function shopLog(files) {
  return files.lines('shop.log', 3600, (line) => {
    const stamp = stampAt(line - 1);
    if (line === 2000) return `${stamp} FATAL out of "disk space" on /var/a`;
    if (line > 1800 && line <= 2100 && line % 3 === 0)
      return `${stamp} ERROR no connection after ${line} ms\n    at Pool.borrow`;
    return line % 2 ? `${stamp} INFO user ${NAMES[line % 5]} logged in` : `${stamp} DEBUG tick ${line}`;
  });
}

async function openTemplates(trawl) {
  await trawl.focusRows();
  await trawl.press('p');
  const region = trawl.page.getByRole('region', { name: 'Templates' });
  await expect(region).toHaveAttribute('aria-busy', 'false');
  return { region, options: region.getByRole('option') };
}

test('templates are ranked, a click keeps exactly their count, and noise is peeled away', async ({
  launch,
  files,
}) => {
  const trawl = await launch(shopLog(files));
  const { region, options } = await openTemplates(trawl);
  await expect(options).toHaveText([
    /^user <\*> logged in.*1,750.*info/,
    /^tick <\*>.*1,749/,
    /^no connection.*100.*error/,
    /^out of/,
  ]);
  await expect(options.first().locator('.sparkline')).toBeVisible();
  await region.getByRole('radio', { name: 'Worst level' }).check();
  await expect(options).toContainText(['out of', 'no connection', 'user', 'tick']);
  await region.getByRole('radio', { name: 'Rarest' }).check();
  await expect(options).toContainText(['out of', 'no connection', 'tick', 'user']);

  await options.nth(1).click();
  await expect(trawl.totals).toContainText('100 matching entries');
  await expect(trawl.matches).toContainText('at Pool.borrow');
  await expect(options).toHaveCount(1);
  await trawl.press('Delete');
  await expect(trawl.filter).toHaveValue('-@_template="no connection after <*> ms"');
  await expect(options).toHaveCount(3);
  for (const left of [2, 1]) {
    await options.last().getByTitle('Hide lines like this').click();
    await expect(options).toHaveCount(left);
  }
  await expect(trawl.totals).toContainText('1 matching line');
  await options.click();
  await expect(trawl.matches).toContainText('disk space');
  await trawl.button('All templates').click();
  await trawl.button('Show 3 hidden').click();
  await expect(trawl.filter).toHaveValue('');
  await expect(options).toHaveCount(4);
  await trawl.filter.fill('bob OR borrow');
  await expect(options).toHaveText([/no connection.*100/, /logged in.*350/]);

  // As whole entries, this filter would keep none of them.
  await trawl.filter.fill('-borrow -user');
  await expect(options).toContainText(['out of', 'no connection', 'tick']);
  await options.nth(1).click({ position: { x: 4, y: 4 } });
  await expect(trawl.totals).toContainText('100 matching lines');
  await trawl.filter.fill('-user @_template="no connection after <*> ms"');
  await expect(trawl.totals).toContainText('200 matching lines of 100 entries');
});

test('a varying part shows its values, and a row leads to its template', async ({ launch, files }) => {
  const trawl = await launch(shopLog(files));
  await trawl.row(2).click({ button: 'right' });
  await trawl.page.getByRole('menuitem', { name: 'Hide lines like this' }).click();
  await expect(trawl.filter).toHaveValue('-@_template="tick <*>"');
  await trawl.row(1).click({ button: 'right' });
  await trawl.page.getByRole('menuitem', { name: 'Lines like this', exact: true }).click();
  await expect(trawl.totals).toContainText('1,750 matching entries');
  const { options } = await openTemplates(trawl);
  await options.getByText('<*>').click();
  const values = trawl.page.getByRole('region', { name: 'Values' });
  await expect(values.getByRole('listitem')).toHaveText(['ann700', 'bob350', 'cy350', 'dee350']);
  for (const theme of ['light', 'dark']) {
    await trawl.useTheme(theme);
    await expectNoSeriousFault(trawl);
  }
  await values.getByRole('button', { name: 'bob' }).click();
  await expect(trawl.totals).toContainText('350 matching entries');
});

test('what changed lists the new, and a file that grows can be counted again', async ({ launch, files }) => {
  const path = shopLog(files);
  const trawl = await launch(path, '--since', '14:30', '--until', '14:35');
  const { region, options } = await openTemplates(trawl);
  await trawl.button('What changed').click();
  await expect(options).toHaveText([/^no connection.*new 100 from 14:30:02/, /^out of.*new 1 from 14:33:19/]);
  await expectNoSeriousFault(trawl);
  await options.last().click();
  await expect(trawl.totals).toContainText('1 matching entry');
  await expect(options).toHaveCount(2);
  await trawl.press('ControlOrMeta+k');
  await expect(region).toContainText('Drag across the timeline');
  await expect(options).toHaveCount(4);
  appendFileSync(path, `${stampAt(3600)} INFO shutting down\n`);
  await trawl.button('Refresh').click();
  await expect(region).toContainText('5 templates in 3,601 entries');
});

test('a chosen template keeps its meaning when lines with another header come', async ({ launch, files }) => {
  const login = (line) =>
    `${stampAt(line)} INFO [main] app.Auth: user ${['ann', 'bob', 'cy'][line % 3]} logged in`;
  const path = files.lines('auth.log', 3, login);
  const trawl = await launch(path);
  const { options } = await openTemplates(trawl);
  await options.filter({ hasText: 'ann' }).click();
  await expect(trawl.totals).toContainText('1 matching');
  for (const line of [4, 5, 6, 7, 8, 9])
    appendFileSync(path, `${login(line)}\n${stampAt(line)} WARN plain words ${line}\n`);
  await expect(trawl.totals).toContainText('3 matching');
});

test('the list fills in as it counts, and can be cancelled and resumed', async ({ launch, files }) => {
  const path = files.path('big.log');
  // Escapes keep each line out of the kernel, which makes the count slow enough to watch.
  const piece = `${JSON.stringify({ time: stampAt(0), msg: 'a "quoted" word' })}\n`.repeat(100_000);
  for (let pieces = 0; pieces < 30; pieces++) appendFileSync(path, piece);
  const trawl = await launch(path);
  await trawl.press('Alt+p');
  const region = trawl.page.getByRole('region', { name: 'Templates' });
  await expect(region.getByRole('option')).toContainText('quoted');
  await trawl.press('Escape');
  await expect(trawl.button('Resume')).toBeVisible();
  await expect(region).toContainText(/1 template in [\d,]+ entries so far/);
  await trawl.button('Resume').click();
  await expect(region).toContainText(/1 template in 3,000,000 entries$/, { timeout: 60_000 });
});

test('the terminal lists, compares and filters by templates, also from a pipe', ({ files, run }) => {
  const text = readFileSync(shopLog(files));
  const rows = [
    '1750\tuser <*> logged in',
    '1749\ttick <*>',
    '100\tno connection after <*> ms',
    '1\tout of "disk space" on <*>',
  ];
  expect(run(['shop.log', '--templates'])).toEqual({ status: 0, out: `${rows.join('\n')}\n`, err: '' });
  expect(run(['-', '--templates', '--top', '1'], text).out).toBe(`${rows[0]}\n`);
  for (const [count, template] of rows.map((row) => row.split('\t')))
    expect(run(['-', '-c', '--entries', '-q', `@_template="${template}"`], text).out).toBe(`${count}\n`);
  const compared = run([
    'shop.log',
    '--templates',
    '--compare',
    '--since',
    '14:30',
    '--until',
    '14:35',
    '--json',
  ]);
  expect(JSON.parse(compared.out)[0]).toEqual({
    value: 'no connection after <*> ms',
    inside: 100,
    outside: 0,
    change: 'new',
  });
  expect(run(['shop.log', '--templates', '-q', 'absent'])).toEqual({ status: 1, out: '', err: '' });
  expect(run(['shop.log', '--templates', '--compare'])).toMatchObject({
    status: 2,
    err: 'trawl: --compare needs --since or --until\n',
  });
});
