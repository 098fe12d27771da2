import { appendFileSync, readFileSync } from 'node:fs';
import { expect, test } from './support/test';

function makeCustomerLogs(files) {
  const line = (type, customer) => `2026-03-01 10:00:00\t${type}\t${customer}\tsomething happened, again\n`;
  files.write(
    'logs/monday.log',
    line('Error', 24809).repeat(3) + line('Info', 24809) + line('Error', 101).repeat(2),
  );
  files.write('logs/tuesday.log', line('Info', 7).repeat(9) + line('Error', 24809) + line('Error', 7));
  files.write('phones.csv', 'id,name,phone\r\n24809,"Ames, Jo",+1 555 0100\r\n101,=1+1,555 0101\r\n');
}

const RANKED =
  '\ufeffcount,value,name,phone\r\n4,24809,"Ames, Jo",\'+1 555 0100\r\n2,101,\'=1+1,555 0101\r\n1,7,,\r\n';
const ORDERS = 'Orders\n\nid,item,price\n1,"desk\nlamp",10.5\n2,chair,20\n3,chair,n/a\n';

test('which customers had the most errors, in the window', async ({ launch, files }) => {
  makeCustomerLogs(files);
  const trawl = await launch(files.path('logs'));
  const summary = trawl.page.getByRole('region', { name: 'Summary' });
  await trawl.filter.fill('@2=Error');
  await expect(trawl.totals).toContainText('7 matching lines in 2 of 2 files');
  await trawl.button('Summary').click();
  await summary.getByRole('combobox', { name: 'Count by' }).selectOption('Field 3');
  await trawl.answerFileDialogs(files.path('phones.csv'));
  await trawl.button('Join a table…').click();
  await expect(summary.locator('tbody tr')).toHaveText([
    '24809Ames, Jo · +1 555 0100457.1%',
    '101=1+1 · 555 0101228.6%',
    '7114.3%',
  ]);
  await trawl.answerFileDialogs(files.write('ranked.csv', ''));
  await trawl.button('Save the summary').click();
  await trawl.page.getByRole('menuitem', { name: 'Save as CSV…' }).click();
  await expect.poll(() => readFileSync(files.path('ranked.csv'), 'utf8')).toBe(RANKED);
  await summary.getByRole('button', { name: /^101/ }).click();
  await expect(trawl.filter).toHaveValue('@2=Error @3=101');
  await expect(summary.locator('tbody tr')).toHaveCount(1);
});

test('which customers had the most errors, in the terminal', ({ run, files }) => {
  makeCustomerLogs(files);
  const question = ['logs', '-q', '@2=Error', '--group-by', '3'];
  expect(run(question)).toEqual({ status: 0, out: '4\t24809\n2\t101\n1\t7\n', err: '' });
  expect(JSON.parse(run([...question, '--lookup', 'phones.csv', '--json']).out)).toEqual([
    { value: '24809', count: 4, lookup: { id: '24809', name: 'Ames, Jo', phone: '+1 555 0100' } },
    { value: '101', count: 2, lookup: { id: '101', name: '=1+1', phone: '555 0101' } },
    { value: '7', count: 1, lookup: null },
  ]);
  run([...question, '--lookup', 'phones.csv', '-o', 'ranked.csv']);
  expect(readFileSync(files.path('ranked.csv'), 'utf8')).toBe(RANKED);
});

for (const [words, out, status = 0] of [
  [
    ['--aggregate', 'price'],
    'field\tcount\tsum\tmin\tmax\tmean\tskipped\nprice\t2\t30.5\t10.5\t20\t15.25\t1\n',
  ],
  [
    ['--aggregate', 'price', '-q', 'none', '--json'],
    '{"price":{"count":0,"sum":0,"min":null,"max":null,"mean":null,"skipped":0}}\n',
    1,
  ],
  [
    ['--group-by', 'item', '--top', '1', '--aggregate', 'id', '--json'],
    '[{"value":"chair","count":2,"aggregates":{"id":{"count":2,"sum":5,"min":2,"max":3,"mean":2.5,"skipped":0}}}]\n',
  ],
  [['--group-by', 'item'], '2\tchair\n1\tdesk\\nlamp\n'],
  [['--top-words', '--top', '1'], '2\tchair\n'],
  [['-n', '--unique-by', 'item'], '4:1,"desk\nlamp",10.5\n6:2,chair,20\n'],
  [['-p', '--json', '-q', 'lamp'], '{"id":"1","item":"desk\\nlamp","price":"10.5"}\n'],
  [
    ['-p', '--json', '-C', '0', '-q', '@id!=2'],
    '{"id":"1","item":"desk\\nlamp","price":"10.5"}\n{"id":"3","item":"chair","price":"n/a"}\n',
  ],
  [['-o', '-', '-q', '@price>15'], 'id,item,price\n2,chair,20\n'],
  [['-c', '-q', '@cost>15'], '', 2],
]) {
  test(`trawl ${words.join(' ')}`, ({ run, files }) => {
    expect(run([...words, files.write('orders.csv', ORDERS)])).toMatchObject({ status, out });
    expect(run([...words, '--format', 'csv', '-'], ORDERS)).toMatchObject({ status, out });
  });
}

test('names are completed, an unknown one is explained, and the format can be changed', async ({
  launch,
  files,
}) => {
  const trawl = await launch(files.write('orders.csv', ORDERS));
  await expect(trawl.button('CSV, with a header')).toBeVisible();
  await trawl.page.keyboard.type('@pr');
  await expect(trawl.page.getByRole('option', { name: 'price', exact: true })).toBeVisible();
  await trawl.page.keyboard.type('\n20');
  await expect(trawl.filter).toHaveValue('@price=20');
  await expect(trawl.matches.locator('mark')).toHaveText(['20']);
  await trawl.filter.fill('@first=2');
  await expect(trawl.alert).toContainText(['the fields are id, item, price', 'Passed over 1 line']);
  await trawl.button('Change the format').click();
  await trawl.page.getByRole('combobox', { name: 'Format' }).selectOption('pattern');
  await trawl.page.getByRole('textbox', { name: 'Pattern' }).fill('^(?<first>\\d),(?<initial>.)');
  await trawl.press('Enter');
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([6]);
  await expect(trawl.button('Split by a regex')).toBeVisible();
  await trawl.press('ControlOrMeta+k', 'Alt+x');
  await trawl.page
    .getByRole('combobox', { name: 'Repeats' })
    .selectOption('Keep one line for each value in “initial”');
  await trawl.button('Apply').click();
  await expect.poll(() => trawl.shownLines(trawl.matches)).toEqual([4, 6]);
});

test('a bar keeps what it counted, and a summary never passes for that of a changed file', async ({
  launch,
  files,
}) => {
  const path = files.write('a.log', 'city=paris n=1\ncity=paris n=2\ncity=Paris n=3\n');
  const trawl = await launch(path);
  const summary = trawl.page.getByRole('region', { name: 'Summary' });
  await trawl.button('Summary').click();
  await expect(summary.getByRole('combobox', { name: 'Count by' })).toHaveValue('@city');
  await summary.getByRole('button', { name: /^paris/ }).click();
  await expect(trawl.totals).toContainText('2 matching lines');
  await expect(summary.locator('footer')).toHaveText('2 records · 1 value');
  appendFileSync(path, 'city=paris n=4\n');
  await expect(summary.locator('footer')).toContainText('Out of date');
  files.write('a.log', 'city=paris n=5\n');
  await expect(summary.locator('footer')).toHaveText('1 record · 1 value');
});

test('a click on a bar leaves the meaning of the other terms alone', async ({ launch, files }) => {
  const trawl = await launch(
    files.write('a.log', 'city=paris is=ERROR\ncity=Paris is=ERROR\ncity=rome is=ERROR\n'),
    '-q',
    'error',
  );
  await trawl.button('Summary').click();
  await trawl.page.getByRole('combobox', { name: 'Count by' }).selectOption('city');
  await trawl.page.getByRole('button', { name: /^paris/ }).click();
  await expect(trawl.totals).toContainText('2 matching lines');
});

test('a summary shows partial results, and can be cancelled', async ({ launch, files }) => {
  const trawl = await launch(files.endless('huge.log', 400_000));
  await trawl.button('Summary').click();
  const summary = trawl.page.getByRole('region', { name: 'Summary' });
  await expect(summary.getByRole('rowheader').first()).toContainText('line');
  await trawl.button('Cancel').click();
  await expect(summary.locator('footer')).toHaveAttribute('aria-busy', 'false');
  await expect(summary).toContainText('words so far');
  await expect(trawl.button('Save the summary')).toBeDisabled();
});
