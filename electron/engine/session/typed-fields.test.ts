import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spellFieldValue, withTerm } from '../../../shared/query/spell';
import { NO_FILTER } from '../../../shared/view-spec';
import { printedOf, summaryOf } from '../testing/answers';
import { runs, tinyLayout } from '../testing/arbitraries';
import { inWindow, TEXT_STYLE, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';

const linesOf = (...lines) => lines.map((line) => `${line}\n`).join('');
const pairsOf = (...values) => linesOf(...values.map((value) => `id=x v=${value}`));
const tableOf = (...values) => linesOf('id,v', ...values.map((value, at) => `${at},${value}`));

async function kept(content, query, setup) {
  const { text, notices } = await printedOf(content, { query }, setup, { ...TEXT_STYLE, lineNumbers: true });
  return [text.match(/^\d+/gm)?.map(Number) ?? [], notices];
}

const TIMES = linesOf(
  '{"ts":"2026-03-04T13:50:00Z"}',
  '{"ts":"2026-03-04T14:04:00Z"}',
  '{"ts":"2026-03-04T14:30:00Z"}',
);

test.each([
  [pairsOf('7ms', '6.2s', '2m30s', '5000ms', '0'), '@v>5s', [2, 3]],
  [pairsOf('7ms', '0.007s', '7001us'), '@v<=0.007s', [1, 2]],
  [pairsOf('9.9MB', '10MiB', '1GB', '10000kB'), '@v>10MB', [2, 3]],
  [pairsOf('1.10.2', '1.2.3', '2.0.0'), '@v>1.2.3', [3]],
  [pairsOf('14:03:59', '14:04:00', '9:00:00'), '@v>=14:04', [2]],
  [tableOf('14/03/2024', '15/03/2024', '02/04/2024', '04/02/2024'), '@v>=2024-03-15', [3, 4]],
  [tableOf('03/14/2024', '03/15/2024', '02/04/2024', '04/02/2024'), '@v>=2024-03-15', [3, 5]],
  [tableOf('14.03.2024', '15.03.2024', '02.04.2024'), '@v>=2024-03-15', [3, 4]],
  [tableOf('2024/03/14', '2024/03/15', '2024/11/01'), '@v>=2024-03-15', [3, 4]],
  [tableOf('14 Mar 2024', '15 Mar 2024', '1 Apr 2024'), '@v>=2024-03-15', [3, 4]],
  [tableOf('20240314', '20240315'), '@v>=2024-03-15', [3]],
  [tableOf('2024-03-14', '2024-03-15', '2024-04-02'), '@v>"15 Mar 2024"', [4]],
  [tableOf('2024-03-15 23:59:59', '2024-03-16 00:00:00'), '@v<=2024-03-15', [2]],
  [tableOf('2024-02', '2024-03'), '@v>=2024-03', [3]],
  [tableOf('2024-03-14-a.pdf', '2024-03-15-b.pdf'), '@v>=2024-03-15', [3]],
  [tableOf('Mon 25/03/2024', 'Mon 01/04/2024', 'Mon 05/02/2024'), '@v>=2024-03-01', [2, 3]],
  [tableOf('2024-01-01', '9999-12-31', '1850-02-28'), '@v>=2024-06-01', [3]],
  [tableOf('2010-11', '2011-12', '2019-20'), '@v>=2011-12', [3, 4]],
  [pairsOf('12', '12%'), '@v=12', [1]],
  ['ids,v\n"1,2",1.234ms\n"3,4",2.5s\n', '@v>1s', [3]],
  ['name,age,v,\nann,30,5,\nbo,31,6,\ncy,unknown,absent,ill\ndi,33,7,\ned,33,7,\n', '@v=7', [5, 6]],
  [pairsOf('9%', '12%', '100%'), '@v>50%', [3]],
  ['a;d\n1,5;1,250 s\n2,5;2,900 s\n', '@d>2s', [3]],
  [
    pairsOf('2026-03-04T13:50:00.123456789Z', '2026-03-04T13:50:00.1234564Z'),
    '@v>2026-03-04T13:50:00.1234565Z',
    [1],
  ],
  [TIMES, '@ts>=14:04', [2, 3]],
  [TIMES, '@ts<2026-03-04T15:04+01:00', [1]],
  [linesOf('{"at":1772632200}', '{"at":1772633040000}'), '@at>=2026-03-04T14:04', [2]],
  [linesOf('{"step":1,"loss":0.5}', '{"step":2,"loss":NaN}'), '@step>=1', [1, 2]],
  [linesOf('{"v":1.10}', '{"v":1.1}'), '@v~1.10', [1]],
  [linesOf('{"log":"{\\"user\\":{\\"id\\":7}}\\n"}', '{"log":"plain"}'), '@log.user.id=7', [1]],
  [linesOf('a=1 msg="caf\\u00e9 noir"', "a=2 msg='café noir'", 'a=3 msg=café'), '@msg="café noir"', [1, 2]],
  [linesOf('web-1  | {"a":1}', 'db-1   | {"a":1}'), '@_prefix=db-1', [2]],
  [linesOf('a=1 b=2 cached', 'a=1 b=2'), '@cached=true', [1]],
  [linesOf('a=1 "first name"=Ann', 'a=1 b=2'), '@"first name"=ann', [1]],
])('%j under %s', async (content, query, lines) => {
  expect(await kept(content, query)).toEqual([lines, []]);
});

test.each(
  [
    [
      pairsOf('7ms', '9000', 'n/a', '6s', ''),
      '@v>5s',
      [4],
      /2 values of "v" are not a duration.*"9000" on line 2$/,
    ],
    [tableOf('Nov-23', 'Dec-23', 'Jan-24'), '@v>=2024-01-01', [4], /a month and its year/],
    [tableOf('01/01/20', '01/02/21', '01/12/25'), '@v>=2025-01-01', [4], /do not show their order/],
    [pairsOf('7ms', '9'), '@v>5', [2], /1 value of "v" is not a number.*"7ms" on line 1$/],
    [
      pairsOf('2MB', '512', '3000000'),
      '@v>1MB',
      [1, 3],
      /2 values of "v" have no unit, and are taken as bytes/,
    ],
    [
      tableOf('45365', '45366'),
      '@v>=2024-03-15',
      [],
      /2 values of "v" are not a date.*line 2.*spreadsheet's serial/,
    ],
    [
      tableOf('01/03/2024', '02/03/2024', '03/03/2024'),
      '@v>=2024-03-02',
      [3, 4],
      /do not show their order.*day first/,
    ],
    [
      linesOf('{"a":1}', '', '{"a":', '{"a":1}', 'oops', '{"a":2}'),
      '@a=1 OR @a=2',
      [1, 4, 6],
      /2 lines cannot be split.*line 3$/,
    ],
    [linesOf('{"a":"abc"}', '{"a":"x', '{"a":"y"}'), '@a=abc', [1], /1 line cannot be split.*line 2$/],
    [
      `${'{"a":1}\n'.repeat(5)}{"a":${'['.repeat(2e6)}${']'.repeat(2e6)}}\n`,
      '@a=1',
      [1, 2, 3, 4, 5],
      /1 line cannot be split.*line 6$/,
    ],
    [tableOf('1', '"2', '3', '4'), '@v>0', [2, 4, 5], /1 line cannot be split.*line 3$/],
  ].map(([content, ...rest]) => [content.slice(0, 40), content, ...rest]),
)('what %j cannot give is named', async (_, content, query, lines, notice) => {
  expect(await kept({ 'a.log': content }, query)).toEqual([lines, [expect.stringMatching(notice)]]);
});

test('a short year may come first', async () => {
  const [lines, notices] = await kept(tableOf('24-03-13', '24-03-14', '24-04-01'), '@v>=2024-03-14');
  expect(lines).toEqual([3, 4]);
  expect(notices.join()).toMatch('the year first');
});

test("a time that has no year or no zone is read as the file's own stamps are", async () => {
  const syslog = linesOf(
    'Dec 30 10:00:00 h a[1]: x',
    'Jan  2 10:00:00 h a[1]: x',
    'Jun 25 10:00:00 h a[1]: x',
  );
  const { text } = await summaryOf(syslog, { aggregates: ['time'] }, { read: { time: { year: 2024 } } });
  expect(JSON.parse(text).time).toMatchObject({
    min: '2023-12-30T10:00:00.000Z',
    max: '2024-06-25T10:00:00.000Z',
  });

  const files = { 'ny.csv': 'ts,v\n2026-03-04 10:00:00,ny\n', 'os.csv': 'ts,v\n2026-03-04 12:00:00,os\n' };
  const read = { time: { zone: 'Z', zones: [{ glob: 'ny.csv', zone: '-05:00' }] } };
  const placesUnder = async (filter) => (await printedOf(files, filter, { read })).text.match(/[a-z]+/g);
  expect(await placesUnder({ query: '@ts>=2026-03-04T14:00Z' })).toEqual(['ny']);
  expect(await placesUnder({ sort: { by: 'ts' } })).toEqual(['os', 'ny']);
});

test('fields that change far into a log are told of', async () => {
  const log = `#Fields: date time sc-status time-taken\n${'2026-03-04 00:00:01 200 15\n'.repeat(300)}#Fields: date time time-taken sc-status\n`;
  const { notices } = await summaryOf(log, { groupBy: 'sc-status', aggregates: [] });
  expect(notices).toEqual([expect.stringContaining('its fields change further on')]);
});

test('a bare word does not stand for a key that the line has', async () => {
  const { text } = await printedOf(
    'a=1 user=ann msg=unknown user\n',
    { asRecords: true },
    {},
    { ...TEXT_STYLE, asJson: true },
  );
  expect(text).toBe('{"a":"1","user":"ann","msg":"unknown"}\n');
});

test('titles of two cells do not hide a header of three', async () => {
  const bank =
    'Account:,12345\nPeriod:,March\n\nDate,Description,Amount\n01/03/2024,Shop,-5.00\n15/03/2024,Pay,100.00\n';
  expect(
    JSON.parse((await summaryOf({ 'bank.csv': bank }, { aggregates: ['Amount'] })).text).Amount.sum,
  ).toBe(95);
});

test('the order of day and month is found far into a file, or can be given', async () => {
  const dates = tableOf(...Array(3000).fill('03/04/2024'), ...Array(400).fill('13/04/2024'));
  expect(await kept(dates, '@v<2024-04-01')).toEqual([[], []]);
  expect(
    await kept(tableOf('03/04/2024'), '@v<2024-04-01', { read: { time: { dateOrder: 'dmy' } } }),
  ).toEqual([[], []]);
});

test.each([
  ['2026-03-14 14:03:20,123 INFO [main] org.shop.Cart - added 2 items', 'added 2 items'],
  ['2026-03-14T14:03:20Z ERROR payment failed: no funds', 'payment failed: no funds'],
  ['[2026-03-14 14:03:20] [warn] disk is full', 'disk is full'],
  ['Mar 14 14:03:20 web sshd[19]: failed: twice', 'failed: twice'],
  ['2026-03-14 14:03:20 | INFO | api | started', 'started'],
  ['I0304 14:03:00.123456 1 main.go:12] Starting x', 'Starting x'],
  ['2026-03-14 14:03:20 user logged in', 'user logged in'],
  ['{"ts":"2026-03-14T14:03:20Z","msg":"hello"}', 'hello'],
  ['{"log":"hello\\n","stream":"stdout"}', 'hello'],
  ['level=info message="hello there" n=1', 'hello there'],
])('the message of %j', async (line, message) => {
  const style = { ...TEXT_STYLE, columns: { names: ['_message'], format: 'tsv' } };
  expect((await printedOf(linesOf(line, line), { asRecords: true }, {}, style)).text).toBe(
    linesOf(message, message),
  );
});

test.each([
  [['7ms', '1.5s', '2m', '12', '-'], { count: 3, sum: 121.507, min: 0.007, max: 120, skipped: 2 }, 1],
  [['1KiB', '1.5MB'], { count: 2, sum: 1_501_024, skipped: 0 }, 0],
  [['-', '-', '-', '3', '4'], { count: 2, sum: 7, skipped: 3 }, 1],
  [
    ['2024-03-15', '2024-03-17'],
    { sum: null, min: '2024-03-15T00:00:00.000Z', mean: '2024-03-16T00:00:00.000Z' },
    0,
  ],
])('%j adds up', async (values, statistics, notices) => {
  const answer = await summaryOf(pairsOf(...values), { aggregates: ['v'] });
  expect(JSON.parse(answer.text).v).toMatchObject(statistics);
  expect(answer.notices).toHaveLength(notices);
});

test('numbers that differ only in their last digit or their spelling are different groups', async () => {
  const content = linesOf(
    ...['1772633040000000001', '1772633040000000002', '1.10', '1.1'].map((v) => `{"v":${v}}`),
  );
  expect(JSON.parse((await summaryOf(content, { groupBy: 'v', aggregates: [] })).text)).toHaveLength(4);
});

test('a value that is kept or dropped is exactly that value, also under an inverted query', () => {
  const text = fc.array(fc.constantFrom(...'ab \n\r\t\\'), { maxLength: 3 }).map((parts) => parts.join(''));
  const earlier = fc.record({
    query: fc.constantFrom('', 'n1', 'n1 OR n2', 'n -n3', 'n1 OR n2 "n2'),
    alternatives: fc.constantFrom(undefined, undefined, ['n1', 'n id -n4']),
  });
  return fc.assert(
    fc.asyncProperty(
      fc.array(text, { minLength: 5, maxLength: 5 }),
      earlier,
      fc.boolean(),
      fc.boolean(),
      async (values, asked, invert, drops) => {
        const content = linesOf(...values.map((v, at) => JSON.stringify({ id: `n${at}`, v })));
        const linesUnder = async (filter) =>
          (await printedOf(content, filter)).text.split('\n').filter(Boolean);
        const narrowed = withTerm(
          { ...NO_FILTER, ...asked, invert },
          (drops ? '-' : '') + spellFieldValue('v', values[1]),
        );
        expect(narrowed.query).not.toMatch(/[\r\n]/);
        expect(await linesUnder(narrowed)).toEqual(
          (await linesUnder({ ...asked, invert })).filter(
            (line) => (JSON.parse(line).v === values[1]) !== drops,
          ),
        );
      },
    ),
    runs(100),
  );
});

const record = fc.record({
  key: fc.constantFrom('a', 'b', 'a long key of é', undefined),
  amount: fc.oneof(fc.integer({ min: -50, max: 50 }), fc.nat(1e7)),
  unit: fc.constantFrom('', '', 's', 's', 'x', 'broken'),
});
const asJson = ({ key, amount, unit }) =>
  unit === 'broken' ? '{"v":' : JSON.stringify({ k: key, v: unit ? amount + unit : amount });
const FORMAT = { fields: { format: 'jsonl' } };

test('groups, their statistics and their ranking agree with the naive ones', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(record, { minLength: 1, maxLength: 60, size: 'max' }),
      tinyLayout,
      async (records, layout) => {
        const having = (unit) => records.filter((each) => each.unit === unit).length;
        const unit = having('s') > having('') ? 's' : '';
        const spec = {
          groupBy: 'k',
          aggregates: ['v'],
          percentiles: true,
          rankBy: { field: 'v', statistic: 'max' },
        };
        const groups = JSON.parse(
          (await summaryOf(linesOf(...records.map(asJson)), spec, { layout }, FORMAT)).text,
        );
        const keyed = records.filter((each) => each.key && each.unit !== 'broken');
        expect(groups.map(({ value }) => value).sort()).toEqual(
          [...new Set(keyed.map(({ key }) => key))].sort(),
        );
        const maxima = groups.map(({ aggregates }) => aggregates.v.max ?? -1e9);
        expect(maxima).toEqual(maxima.toSorted((a, b) => b - a));
        for (const {
          value,
          count,
          aggregates: { v },
        } of groups) {
          const own = keyed.filter(({ key }) => key === value);
          const amounts = own
            .filter((each) => each.unit === unit)
            .map(({ amount }) => amount)
            .sort((a, b) => a - b);
          expect([count, v.count, v.sum, v.min]).toEqual([
            own.length,
            amounts.length,
            amounts.reduce((a, b) => a + b, 0),
            amounts[0] ?? null,
          ]);
          for (const share of amounts.length > 0 ? [50, 90, 95, 99] : []) {
            const truth = amounts[Math.ceil((share * amounts.length) / 100) - 1];
            expect(Math.abs(v[`p${share}`] - truth)).toBeLessThanOrEqual(0.0051 * Math.abs(truth));
          }
        }
      },
    ),
    runs(150),
  ));

test('a growing file has the misfits of its whole text, whatever was typed before', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(record, { minLength: 1, maxLength: 25, size: 'max' }),
      fc.nat(),
      tinyLayout,
      async (records, cut, layout) => {
        const bytes = Buffer.from(linesOf(...records.map(asJson)));
        const path = writeScratch(bytes.subarray(0, cut % bytes.length));
        const placesOf = (...units) =>
          records.flatMap(({ unit }, at) => (units.includes(unit) ? at + 1 : []));
        const expected = [placesOf('broken'), placesOf('s', 'x')]
          .filter((lines) => lines.length > 0)
          .map((lines) => `${lines.length} ${lines[0]}`);
        await inWindow({ paths: [path], read: { encoding: 'utf-8' } }, { layout }, async ({ browser }) => {
          const settled = (size) =>
            until(
              () => browser.status().bytes === size && browser.status().matches.isFinal && !browser.hasWork,
            );
          for (const query of ['@v>0', '@v>0 @v>1']) {
            browser.setFilter({ ...NO_FILTER, ...FORMAT, query });
            await settled(cut % bytes.length);
          }
          appendFileSync(path, bytes.subarray(cut % bytes.length));
          await settled(bytes.length);
          const said = browser.status().notices.filter(({ kind }) => kind === 'misfit');
          expect(
            said.map(({ message }) => message.replace(/.*?: (\d+) .* line (\d+)$/, '$1 $2')).sort(),
          ).toEqual(expected.sort());
        });
      },
    ),
    runs(40),
  ));
