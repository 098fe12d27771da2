import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/arbitraries';
import { detectScheme } from '../fields/detect';
import { detectTime } from './detect-time';
import { tryRule } from './records';
import { isTypedTime, NO_CONTEXT, readTypedTime } from './typed-time';

const SEEDS = [
  '2026-03-14T14:03:20.123Z INFO  gateway up',
  '2026-03-14T14:03:20.123456789+01:00 [warn] slow',
  '2026-03-14 14:03:20,123 4242 ERROR x',
  '2026-03-14 14:03:20 UTC [77] LOG:  x',
  '[2026-03-14 14:03:20] app.ERROR: x',
  '<27>Mar 14 14:03:20 host app[1]: error: x',
  'I0314 14:03:20.123456 1 main.go:1] x',
  '03-14 14:03:20.123  1702  2395 D Tag: x',
  '3/14/2026 2:03:20 PM - Information: x',
  '20260314-14:03:20:123|WARN|x',
  '{"time":"2026-03-14T14:03:20+01","level":"info"}',
  '192.0.2.1 - - [14/Mar/2026:14:03:20 -0500] "GET /"',
];
const edit = fc.record({
  at: fc.nat(50),
  removed: fc.constantFrom(1, 1, 1, 0, 2, 99),
  added: fc.constantFrom(
    ...'0123456789',
    ...'0569',
    ...' .,:+-Z]E',
    '',
    'WARN',
    ' CET',
    '+02',
    '.5',
    'fatal ',
  ),
});

const readingOf = (records, line) => [
  records.hasStamp(line) && [records.wallOf(line), records.zoneOf(line), records.spanOf(line, 'stamp')],
  records.levelOf(line),
  records.spanOf(line, 'level'),
];

test('a line reads the same among lines that are much like it as it does alone', () => {
  const rules = SEEDS.map((seed) => {
    const lines = Array(5).fill(seed);
    return detectTime({ lines, scheme: detectScheme(lines, {}, 'a.log'), options: {}, modified: Date.now() })
      .rule;
  });
  const change = (line, { at, removed, added }) => line.slice(0, at) + added + line.slice(at + removed);
  const property = fc.property(
    fc.nat(SEEDS.length - 1),
    fc.array(edit, { maxLength: 1 }),
    fc.array(fc.array(edit, { maxLength: 2 }), { minLength: 20, maxLength: 60 }),
    (which, common, edits) => {
      const lines = edits.map((some) => [...common, ...some].reduce(change, SEEDS[which]));
      const alone = lines.map((line) => readingOf(tryRule(rules[which], [line]), 0));
      const together = tryRule(rules[which], lines);
      expect(lines.map((_, at) => readingOf(together, at))).toEqual(alone);
    },
  );
  fc.assert(property, runs(1500));
});

test('no text makes detection or a typed time fail', () => {
  const piece = fc.oneof(
    fc.constantFrom(...SEEDS.flatMap((seed) => seed.split(/(?<=\W)/))),
    fc.constantFrom(
      ...'-/._:, \t|;"%[]()=#T+年月日時分秒',
      ...'0 7 18 03 2026 260314 140320 1773497000 Mar Sat PM 下午 UTC Europe/Berlin'.split(' '),
    ),
    fc.constantFrom('18.2.0', '10.0.0.5:80', '3/4/26', '2026-03-14', '14:03:20', 'Mar 14'),
  );
  const value = fc.array(piece, { maxLength: 12, size: 'max' }).map((pieces) => pieces.join(''));
  const property = fc.property(
    fc.array(fc.tuple(value, value), { minLength: 1, maxLength: 4 }),
    fc.nat(3),
    (rows, kind) => {
      const write = [
        (a, b) => a + b,
        (a, b) => JSON.stringify({ date: a, time: b }),
        (a, b) => `date=${a} time=${b}`,
        (a, b) => `${a},${b}`,
      ][kind];
      const lines = [...(kind === 3 ? ['Date,Time'] : []), ...rows.map(([a, b]) => write(a, b))];
      const scheme = detectScheme(lines, {}, kind === 3 ? 'a.csv' : 'a.log');
      const { stamps } = detectTime({ lines, scheme, options: {}, modified: Date.now() });
      expect(stamps.filter(({ wall }) => Number.isNaN(new Date(wall).getTime()))).toEqual([]);
      for (const [text] of rows)
        if (isTypedTime(text)) expect(readTypedTime(text, NO_CONTEXT).from).not.toBeNaN();
    },
  );
  fc.assert(property, runs(3000));
});
