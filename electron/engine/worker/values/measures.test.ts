import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/arbitraries';
import { Columns } from '../fields/columns';
import { KIND_TEXT } from '../kernel/field-codes';
import { heap } from '../kernel/kernel';
import { NO_CONTEXT, readDatedValue } from '../time/typed-time';
import { measure } from './measures';
import { VALUE_KINDS, ValueReader } from './value-reader';

function measured(text, scheme = {}, clock = 'Z', wantsNumbers = false) {
  const pattern = { kind: 'pattern', source: '^(?<v>.*)$', names: ['v'], ...scheme };
  const reader = new ValueReader(pattern, 'v', { ...NO_CONTEXT, clock });
  const { kinds, amounts, decimals } = measure(
    new Columns(pattern, [{ name: 'v' }], true).readOne(text),
    0,
    reader,
    wantsNumbers,
  );
  const describe = (kind, ...rest) => (kind < KIND_TEXT ? [VALUE_KINDS[kind], ...rest] : [kind]);
  return {
    fast: describe(heap.bytes[kinds], heap.doubles[amounts / 8], heap.bytes[decimals]),
    slow: describe(reader.read(text), reader.amount, Math.min(255, reader.decimals)),
  };
}

test.each([
  ['7ms', 'duration', 0.007],
  ['2m30s', 'duration', 150],
  ['1h 2m 3.5s', 'duration', 3723.5],
  ['250µs', 'duration', 0.00025],
  ['-12 ms', 'duration', -0.012],
  ['1,5 s', 'duration', 1.5],
  ['1,234 ms', 'duration', 1.234],
  ['00:02:30.5', 'duration', 150.5],
  ['1.02:00:00', 'duration', 93_600],
  ['PT1M0.5S', 'duration', 60.5],
  ['2:05 PM', 'duration', 50_700],
  ['10MB', 'size', 1e7],
  ['1.5GiB', 'size', 1.5 * 2 ** 30],
  ['4.0K', 'size', 4096],
  ['10M', 'size', 10 * 2 ** 20],
  ['10m', 'duration', 600],
  ['512 bytes', 'size', 512],
  ['2024-03-15', 'time', Date.UTC(2024, 2, 15)],
  ['2024-03-15T10:00:00.25+02:00', 'time', Date.UTC(2024, 2, 15, 8, 0, 0, 250)],
  ['15/Mar/2024:10:00:01 -0100', 'time', Date.UTC(2024, 2, 15, 11, 0, 1)],
  ['Fri, 15 Mar 2024 10:00:00 GMT', 'time', Date.UTC(2024, 2, 15, 10)],
  ['3/15/2024 2:05:07 PM', 'time', Date.UTC(2024, 2, 15, 14, 5, 7)],
  ['2024-03-15 9:5:33', 'time', Date.UTC(2024, 2, 15, 9, 5, 33)],
  ['20240315T103000+05:30', 'time', Date.UTC(2024, 2, 15, 5)],
  ['15/Mar/2024:10:32', 'time', Date.UTC(2024, 2, 15, 10, 32)],
  ['1.2.3', KIND_TEXT, undefined],
  ['10.0.0.1', KIND_TEXT, undefined],
  ['5MB3s', KIND_TEXT, undefined],
])('%j is a %s', (text, kind, amount) => {
  const [found, foundAmount] = measured(text).fast;
  expect([found, foundAmount]).toEqual([kind, amount]);
});

test('a time that is read by its hour is the one that it is in full', () => {
  const parts = [
    ['2024-03-15', '15/Mar/2024', '20240315', '15.03.2024', 'Fri, 15 Mar 2024'],
    [' ', 'T', ':', ', '],
    [
      '10:32',
      '9:5',
      '9:05:33',
      '10:32:07.25',
      '10:32:07,123',
      '10:32:07:123',
      '103207',
      '10.32.07',
      '23:59:60',
    ],
    ['', 'Z', '+05:30', ' -03:30', ' +0100', ' PM', ' CET'],
  ];
  const context = { ...NO_CONTEXT, order: 'dmy' };
  const reader = new ValueReader({ kind: 'text', names: [] }, '1', context);
  for (const text of parts.reduce((all, each) => all.flatMap((start) => each.map((part) => start + part))))
    expect([text, reader.read(text) < KIND_TEXT ? reader.amount : undefined]).toEqual([
      text,
      readDatedValue(text, context),
    ]);
});

test('the kernel reads any value as JavaScript does', () => {
  const pieces = [
    ...'0123456789..,-+ :eTZmsMKBPµ/?$',
    'ms',
    'GiB',
    'min',
    'n/a',
    'NULL',
    'Mar',
    '000',
    '1234567',
    'seconds',
    'é',
  ];
  const seeds = [
    '2024-02-29T23:59:59.123456789+05:30',
    '1999-12-31 00:00:00Z',
    '2023-03-26T02:30:00',
    '2024-03-15',
    '1h2m3.5s',
    '1.500',
    '',
  ];
  const edit = fc.record({
    at: fc.nat(36),
    removed: fc.constantFrom(0, 1, 1, 1, 99),
    added: fc.constantFrom('', ...pieces),
  });
  const text = fc
    .tuple(fc.constantFrom(...seeds), fc.array(edit, { maxLength: 5 }))
    .map(([seed, edits]) =>
      edits.reduce(
        (value, { at, removed, added }) => value.slice(0, at) + added + value.slice(at + removed),
        seed,
      ),
    );
  fc.assert(
    fc.property(
      text,
      fc.constantFrom({}, { decimal: ',' }),
      fc.constantFrom('Z', '+02:00', 'Europe/Berlin'),
      (value, scheme, clock) => {
        const { fast, slow } = measured(value, scheme, clock);
        expect(fast).toEqual(slow);
        expect(measured(value, scheme, clock, true).fast[0] === 'number').toBe(slow[0] === 'number');
      },
    ),
    runs(20_000),
  );
});
