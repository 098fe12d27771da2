import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NO_FILTER } from '../../../../shared/view-spec';
import { noticesOf } from '../../session/notices';
import {
  emitted,
  PLAIN_TEXT,
  PUBLIC_DATA,
  scanned,
  summarised,
  viewOf,
  withCatalog,
  withDocument,
} from '../../testing/harness';
import { fieldNoticesOf } from '../../view/field-notices';
import { detectScheme } from './detect';
import { NumberReader } from './numbers';
import { describeScheme } from './scheme';

async function recordsIn(document, filter = {}) {
  const text = await emitted(viewOf(document, { ...NO_FILTER, asRecords: true, ...filter }), {
    ...PLAIN_TEXT,
    asJson: true,
  });
  return text
    .toString()
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
const records = (content, filter) => withDocument(content, {}, (document) => recordsIn(document, filter));

test.each([
  ['a,b\n1,2\n', 'CSV, with a header'],
  ['1,2\n3,4\n', 'CSV, no header'],
  ['name,city\nAnn,Rome\nBob,Oslo', 'CSV, with a header'],
  ['country,2019,2020\nPeru,1,2\nChad,3,4', 'CSV, with a header'],
  ['c1,login\nc2,logout\nc3,login', 'CSV, no header'],
  ['a;b\n1,5;2,5\n3,5;4,5\n', 'Split at ";", with a header'],
  ['1,5;2,5\n3,5;4,5\n', 'Split at ";", no header'],
  ['a | b\n1 | 2\n3 | 4', 'Split at "|", with a header'],
  [
    '2026-01-01 10:00:00\tError\t7\tno, really\n2026-01-01 10:00:01\tInfo\t8\tfine, thanks\n',
    'TSV, no header',
  ],
  ['2026-01-01 10:00:00,7,x\n2026-01-01 10:00:01,8,y\n', 'CSV, no header'],
  ['2026-01-01 10:00:00,123 INFO up\n2026-01-01 10:00:01,456 WARN down\n', 'Split at white space'],
  ['10:00:00 INFO hello,world\n10:00:01 WARN bye,now\n', 'Split at white space'],
  ['Hello, world\nGoodbye, moon\n', 'Split at white space'],
  ['Exception\n\tat a.b\n\tat c.d\n\tat e.f\n\tat g.h\n', 'Split at white space'],
  ['{"a":1,"b":2}\nbroken\n{"a":3,"b":4}\n', 'JSON Lines'],
  ['level=info msg="a, b" n=1\nlevel=warn msg="c, d" n=2\n', 'logfmt'],
])('%j is %s', (content, label) => {
  expect(describeScheme(detectScheme(content.split('\n'), {}, 'a.log'))).toBe(label);
});

const ANN = [
  { name: 'Ann', n: '1' },
  { name: 'Bob', n: '2' },
];

test.each([
  ['a sep= line', 'sep=;\r\nname;n\r\nAnn;1\r\nBob;2\r\n', ANN],
  ['titles', 'Report\n\nname,n\nAnn,1\nBob,2\n', ANN],
  ['a padded title, and empty rows', 'Report,\n,\nname,n\n\nAnn,1\n,\nBob,2\n"",""\n', ANN],
  ['padded cells', 'name , n\n Ann , 1 \n "Bob" ,\xa02\n', ANN],
  [
    'ragged rows',
    'a,b,c\n1,2,3\n4,5\n6,7,8,9\n1,2,3\n',
    [
      { a: '1', b: '2', c: '3' },
      { a: '4', b: '5' },
      { a: '6', b: '7', c: '8', 4: '9' },
      { a: '1', b: '2', c: '3' },
    ],
  ],
  [
    'an unclosed quote',
    'a,b\n1,"open\n2,"x"\n3,5" disk\n4,y\n5,z\n',
    [
      { _raw: '1,"open' },
      { a: '2', b: 'x' },
      { a: '3', b: '5" disk' },
      { a: '4', b: 'y' },
      { a: '5', b: 'z' },
    ],
  ],
  [
    'stray quotes between tabs',
    '1\t"open\n2\tshut"\n',
    [
      { 1: '1', 2: '"open' },
      { 1: '2', 2: 'shut"' },
    ],
  ],
  ['logfmt', 'a=1 msg="x \\"y\\" z" bare b=\n', [{ a: '1', msg: 'x "y" z', bare: 'true', b: '' }]],
])('reads %s', async (_, content, expected) => {
  expect(await records(content)).toEqual(expected);
});

test.each([
  [
    'apache',
    '10.0.0.1 - ann [10/Oct/2026:13:55:36 +0000] "GET /a?b=1 HTTP/1.1" 503 12 "-" "curl/8"',
    { client: '10.0.0.1', path: '/a?b=1', status: '503', agent: 'curl/8' },
  ],
  [
    'syslog',
    'Jun  4 15:16:01 web sshd[19]: failed: twice',
    { host: 'web', program: 'sshd', pid: '19', message: 'failed: twice' },
  ],
  ['(?<n>\\d+) ms', 'took 12 ms', { n: '12' }],
])('the pattern %s', async (pattern, line, fields) => {
  expect(await records(line, { fields: { pattern } })).toMatchObject([fields]);
});

const JSON_LINES = [
  '{"s":200,"u":{"Name":"Ann"},"id":12345678901234567890}',
  '{"s":503,"u.name":"\\u0042ob","id":12345678901234567891}',
  '{"s":"n/a","t":"2026-02-01"}',
  '{"s":500,',
  '',
].join('\n');

test.each([
  ['@s>=500', [2]],
  ['@s!=200', [2]],
  ['-@s=200', [2, 3, 4]],
  ['@s=200.0 OR @s~A', [1, 3]],
  ['@u.name=ann', [1]],
  ['@u.name=bob', [2]],
  ['@id=12345678901234567891', [2]],
  ['@t>2026-01-15', [3]],
  ['@1=503', [2]],
])('%s', (query, lines) =>
  withDocument(JSON_LINES, {}, async (document) => {
    const printed = await emitted(await scanned(document, { query }), { ...PLAIN_TEXT, lineNumbers: true });
    expect(printed.toString().match(/^\d/gm).map(Number)).toEqual(lines);
  }),
);

test('an unknown field gets a message that lists the known ones', () =>
  withDocument('name,n\nAnn,1\n', {}, async (document) => {
    expect(fieldNoticesOf(await scanned(document, { query: '@nme=x' }))).toMatchObject([
      { message: expect.stringContaining('the fields are name, n'), isError: true },
    ]);
    expect(fieldNoticesOf(await scanned(document, { query: '@NAME=x' }))).toEqual([]);
    expect(fieldNoticesOf(await scanned(document, { query: '@NAME=x', caseSensitive: true }))).toHaveLength(
      1,
    );
  }));

test.each([
  ['-12.5', -12.5],
  ['1e3', 1000],
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['1 234,5', 1234.5],
  ["1'234'567", 1234567],
  ['0,25', 0.25],
  ['$1,200.00', 1200],
  ['(7)', -7],
  ['−3 €', -3],
  ['', NaN],
  ['12ms', NaN],
  ['0x10', NaN],
  ['192.168.100.200', NaN],
  ['2026-01-01', NaN],
  ['Infinity', NaN],
])('%j is the number %d', (text, number) => {
  expect(new NumberReader({ kind: 'table', delimiter: ',' }).fromText(text)).toBe(number);
});

test.each([
  ['a;n\nx;1.000\ny;2,5\n', 1002.5, 0],
  ['a,n\nx,"1,000"\ny,2.5\n', 1002.5, 0],
  ['a,n\nx,0.1\ny,0.2\n', 0.3, 0],
  ['a;n\nx;1.000\ny;2\n', 3, 1],
])('%j adds up to %d, with %d notices', (content, sum, notices) =>
  withDocument(content, {}, async (document) => {
    expect((await summarised(document, {}, { aggregates: ['n'] })).groups[0].aggregates[0].sum).toBe(sum);
    expect(noticesOf(document).filter(({ message }) => message.includes('ambiguous'))).toHaveLength(notices);
  }),
);

describe.skipIf(!existsSync(PUBLIC_DATA))('public samples', () => {
  const inFolder = (name, ending) =>
    existsSync(PUBLIC_DATA)
      ? readdirSync(join(PUBLIC_DATA, name)).filter((file) => file.endsWith(ending))
      : [];

  test.each(inFolder('csv-spectrum', '.csv'))('%s', async (name) => {
    const path = join(PUBLIC_DATA, 'csv-spectrum', name);
    expect(await withCatalog([path], {}, ({ document }) => recordsIn(document))).toEqual(
      JSON.parse(readFileSync(path.replace(/csv$/, 'json'), 'utf8')),
    );
  });

  test.each(inFolder('loghub', '.log'))('%s is text, from anywhere in it', (name) => {
    const lines = readFileSync(join(PUBLIC_DATA, 'loghub', name), 'utf8').split('\r\n');
    for (let from = 0; from < 2000; from += 100)
      expect(detectScheme(lines.slice(from, from + 200), {}, name)).toMatchObject(
        /^(Linux|OpenSSH)/.test(name) ? { label: 'syslog', hasWords: true } : { kind: 'text' },
      );
  });
});
