import { expect, test } from 'vitest';
import { inViewOrder } from './file-order';

test.each([
  ['app.log.10.gz app.log.2 app.log.1 app.log'],
  ['a/z.log a-b.log B.log file2.log file10.log'],
  ['app.log-20260101.gz app.log-20260102 app.log app.log.old'],
  ['syslog.2.gz syslog.1'],
  ['chunk.1 chunk.2 chunk.10'],
  ['data.2 data.1 data'],
])('%s', (names) => {
  const paths = names.split(' ');
  expect(inViewOrder(paths.toReversed(), 'natural')).toEqual(paths);
  expect(inViewOrder(paths.toSorted(), 'natural')).toEqual(paths);
});

test('named files keep their order, but for a rotated set', () => {
  expect(inViewOrder(['z', 'app.log', 'app.log.1', 'a'], 'given')).toEqual([
    'z',
    'app.log.1',
    'app.log',
    'a',
  ]);
});
