import { expect, test } from 'vitest';
import { inGivenOrder, inNaturalOrder } from './file-order';

test.each([
  ['app.log.10.gz app.log.2 app.log.1 app.log'],
  ['a/z.log a-b.log B.log file2.log file10.log'],
  ['app.log-20260101.gz app.log-20260102 app.log app.log.old'],
  ['syslog.2.gz syslog.1'],
  ['chunk.1 chunk.2 chunk.10'],
  ['big.log.00 big.log.01 big.log.10'],
  ['data.2 data.1 data'],
])('%s', (names) => {
  const paths = names.split(' ');
  expect(inNaturalOrder(paths.toReversed())).toEqual(paths);
  expect(inNaturalOrder(paths.toSorted())).toEqual(paths);
});

test.each([
  ['z app.log app.log.1 a', 'z app.log.1 app.log a'],
  ['app.log.1 app.log.2.gz', 'app.log.2.gz app.log.1'],
  ['app.log-20260102 app.log-20260101', 'app.log-20260101 app.log-20260102'],
  ['big.log.1 z big.log.2 big.log.3'],
  ['big.log.3 big.log.2 big.log.1'],
  ['big.log.1.gz big.log.2.gz'],
  ['big.log big.log.000 big.log.001'],
])('named files keep their order, but for a rotated set: %s', (given, expected = given) => {
  expect(inGivenOrder(given.split(' '), () => 0).join(' ')).toBe(expected);
});

test('times that fall as the numbers rise show a rotated set', () => {
  const names = ['app.log.1', 'app.log.2', 'app.log.3'];
  expect(inGivenOrder(names, (path) => -60_000 * path.at(-1))).toEqual(names.toReversed());
  expect(inGivenOrder(names, (path) => 60_000 * path.at(-1))).toEqual(names);
});
