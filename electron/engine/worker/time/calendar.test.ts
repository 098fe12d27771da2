import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../../shared/view-spec';
import { folderOf, inTerminal } from '../../testing/fronts';
import { stampsRead } from '../../testing/stamps-read';

const timesOf = async (stamps, circumstances?) =>
  (
    await stampsRead(
      stamps.map((stamp) => `${stamp} something happened`),
      circumstances,
    )
  ).entries.map((entry) => entry.replace(/:00\.000| none$/g, ''));

test('the last entry takes the latest year that its file allows', async () => {
  const stamps = ['Dec 30 10:00:00', 'Jan  2 10:00:00'];
  expect(await timesOf(stamps, { modified: '2026-01-01T12:00Z' })).toEqual([
    '2025-12-30T10:00Z',
    '2026-01-02T10:00Z',
  ]);
  expect(await timesOf(stamps, { modified: '2025-12-31' })).toEqual([
    '2024-12-30T10:00Z',
    '2025-01-02T10:00Z',
  ]);
  expect(await timesOf(stamps, { time: { year: 2019 } })).toEqual(['2018-12-30T10:00Z', '2019-01-02T10:00Z']);
});

test('lines out of order at New Year make it one new year', async () => {
  const stamps = ['Dec 31 23:59:00', 'Jan  1 00:00:00', 'Dec 31 23:59:00', 'Jan  1 00:01:00'];
  expect((await timesOf(stamps)).map((time) => time.slice(0, 4))).toEqual(['2025', '2026', '2025', '2026']);
});

test('years that no sample shows are counted too', async () => {
  const months = ['Jan', 'Apr', 'Jul', 'Oct'];
  const stamps = Array.from(
    { length: 80_000 },
    (_, at) => `${months[Math.floor(at / 4000) % 4]} 10 10:00:00`,
  );
  const times = await timesOf(stamps);
  expect([times[0], times[40_000], times.at(-1)]).toEqual([
    '2022-01-10T10:00Z',
    '2024-07-10T10:00Z',
    '2026-10-10T10:00Z',
  ]);
});

test('a packed log has the years of a plain one', async () => {
  const { entries } = await stampsRead(gzipSync('Dec 30 10:00:00 a\nJan  2 10:00:00 b\n'), {
    name: 'a.log.gz',
    modified: '2021-02-01',
  });
  expect(entries.map((entry) => entry.slice(0, 10))).toEqual(['2020-12-30', '2021-01-02']);
});

test('the values settle whether day or month is first, and a guess is owned up to', async () => {
  const settled = await stampsRead(['03/04/2026 10:00:00 a', '13/04/2026 10:00:00 b']);
  expect(settled).toEqual({
    entries: ['2026-04-03T10:00:00.000Z none', '2026-04-13T10:00:00.000Z none'],
    notices: [],
  });
  const open = ['03/04/2026 10:00:00', '04/04/2026 10:00:00', '05/04/2026 10:00:00'];
  expect((await timesOf(open))[0]).toBe('2026-04-03T10:00Z');
  expect((await stampsRead(open)).notices).toEqual([expect.stringContaining('are read as day, month, year')]);
  expect((await timesOf(open, { time: { dateOrder: 'mdy' } }))[0]).toBe('2026-03-04T10:00Z');
});

test('times are printed on the clock of the last offset, or on the one that is asked for', async () => {
  const stamps = ['2026-03-29T01:59:00+01:00', '2026-03-29T03:00:00+02:00'];
  expect(await timesOf(stamps)).toEqual(['2026-03-29T02:59+02:00', '2026-03-29T03:00+02:00']);
  expect(await timesOf(stamps, { time: { zone: 'Asia/Kolkata' } })).toEqual([
    '2026-03-29T06:29+05:30',
    '2026-03-29T06:30+05:30',
  ]);
});

test('the hour that a named zone repeats is read in the order of the log', async () => {
  const stamps = ['02:30', '02:59', '02:01', '03:00'].map((clock) => `2026-10-25 ${clock}:00`);
  expect((await timesOf(stamps, { time: { zone: 'Europe/Berlin' } })).map((time) => time.slice(11))).toEqual([
    '02:30+02:00',
    '02:59+02:00',
    '02:01+01:00',
    '03:00+01:00',
  ]);
});

test('a format or a field is taken in place of detection', async () => {
  expect(await timesOf(['073/2026 14h03'], { time: { format: '%j/%Y %Hh%M' } })).toEqual([
    '2026-03-14T14:03Z',
  ]);
  expect(await timesOf(['2026-03-14 14:03:00'], { time: { format: 'none' } })).toEqual(['']);
  const record = '{"time":"2026-03-14T14:03:00Z","due":"2027-01-01T00:00:00Z"}';
  expect((await stampsRead([record], { time: { field: 'due' } })).entries).toEqual([
    '2027-01-01T00:00:00.000Z none',
  ]);
});

test('a bare number is a time only in a steady column', async () => {
  const steady = Array.from({ length: 20 }, (_, at) => `[${1773497000 + 60 * at}] SERVICE ALERT`);
  expect((await stampsRead(steady)).entries[1]).toBe('2026-03-14T14:04:20.000Z none');
  const ids = Array.from({ length: 20 }, (_, at) => `${1e9 + ((at * 738_219_371) % 9e8)} parcel`);
  expect(new Set((await stampsRead(ids)).entries)).toEqual(new Set([' none']));
});

test('a long log in a named zone has as many entries in each hour, also as the clocks change', async () => {
  const format = new Intl.DateTimeFormat('sv', {
    timeZone: 'Europe/Berlin',
    dateStyle: 'short',
    timeStyle: 'medium',
  });
  const start = Date.UTC(2026, 9, 20);
  const lines = Array.from(
    { length: 240 * 60 },
    (_, minute) => `${format.format(start + minute * 60_000)} INFO ${'x'.repeat(300)}\n`,
  );
  const paths = [join(folderOf({ 'a.log': lines.join('') }), 'a.log')];
  const { bars } = await inTerminal(
    { paths, read: { time: { zone: 'Europe/Berlin' } } },
    {},
    ({ jobs }, { controls }) => jobs.histogram({ filter: NO_FILTER }, 3_600_000, controls),
  );
  expect(bars.map(({ start, count }) => [Date.parse(start), count])).toEqual(
    Array.from({ length: 240 }, (_, hour) => [start + hour * 3_600_000, 60]),
  );
});

const many = (count, textOf) => Array.from({ length: count }, (_, at) => textOf(at));

test.each([
  [
    'dates in the messages of a layout that is not known',
    many(40, (at) => `14 mars 21:22:17 x${at % 2 ? ` 2027-01-${at % 9}1 10:00:00` : ''}`),
  ],
  ['ids', ['id,name', ...many(20, (at) => `${1_500_000_000 + at},widget`)]],
  ['lengths of time', ['name,response_time', 'a,1200000000', 'b,2500000000']],
  ['sorted sizes', many(60, (at) => `${1_100_000_000 + 9_999_999 * at}\t/srv/${at}`)],
  ['a date beside a time that cannot be read', ['Date,Time', '2026-03-14,ten past', '2026-03-15,noon']],
])('no time is taken from %s', async (_, lines) => {
  const { entries } = await stampsRead(lines, { name: lines[0].includes(',') ? 'a.csv' : 'a.log' });
  expect(new Set(entries)).toEqual(new Set([' none']));
});

test('a record with no clock time has no time, and the others keep theirs', async () => {
  const { entries } = await stampsRead([
    'Date,Time',
    ...['', '10:00:00', 'n/a', '11:00:00'].map((time) => `2026-03-14,${time}`),
  ]);
  expect(entries.map((entry) => entry.slice(11, 13))).toEqual(['', '10', '', '11']);
});

test('what follows a stamp is a zone only if nothing else stands there', async () => {
  const stamps = ['-12 dBm', '-11 dBm', '-10 dBm'].map((rest) => `2026-03-14 10:00:00 ${rest}`);
  expect(new Set(await timesOf(stamps))).toEqual(new Set(['2026-03-14T10:00Z']));
  const seldom = many(20, (at) => `2026-03-14 10:00:00${at === 3 ? ' +0200' : ''}`);
  for (const format of [undefined, '%F %T'])
    expect((await timesOf(seldom, { time: { zone: 'Z', format } }))[3]).toBe('2026-03-14T08:00Z');
});

test('a level key that the samples miss is still read', async () => {
  for (const [usual, rare] of [
    ['{"time":"2026-03-14T10:00:00Z"}', '{"time":"2026-03-14T10:00:00Z","severity":"ERROR"}'],
    ['ts=2026-03-14T10:00:00Z a=b', 'ts=2026-03-14T10:00:00Z level=error'],
  ])
    expect((await stampsRead(many(9000, (at) => (at === 777 ? rare : usual)))).entries[777]).toMatch(
      /error$/,
    );
});

test('a sparse log stays in order through the hour that is repeated', async () => {
  const stamps = ['02:10', '02:50', '02:05', '02:55'].map((clock) => `2026-10-25 ${clock}:00`);
  const times = await timesOf(stamps, { time: { zone: 'Europe/Berlin' } });
  expect(times.map((time) => time.slice(16))).toEqual(['+02:00', '+02:00', '+01:00', '+01:00']);
});

test('a date in a stack trace starts no entry, though it stands where the stamps do', async () => {
  const lines = many(12, (at) =>
    at === 5 ? 'java.text.ParseException: date 2024-05-06 07:08:09' : 'INFO [a] 2026-03-14 14:00:00,000 x',
  );
  expect((await stampsRead(lines)).entries).toEqual(Array(11).fill('2026-03-14T14:00:00.000Z info'));
});
