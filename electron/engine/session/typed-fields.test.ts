import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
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
  [TIMES, '@ts>=14:04', [2, 3]],
  [TIMES, '@ts<2026-03-04T15:04+01:00', [1]],
  [linesOf('{"at":1772632200}', '{"at":1772633040000}'), '@at>=2026-03-04T14:04', [2]],
  [linesOf('{"step":1,"loss":0.5}', '{"step":2,"loss":NaN}'), '@step>=1', [1, 2]],
  [linesOf('{"v":1.10}', '{"v":1.1}'), '@v~1.10', [1]],
  [linesOf('{"log":"{\\"user\\":{\\"id\\":7}}\\n"}', '{"log":"plain"}'), '@log.user.id=7', [1]],
  [linesOf('a=1 msg="caf\\u00e9 noir"', "a=2 msg='café noir'", 'a=3 msg=café'), '@msg="café noir"', [1, 2]],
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
