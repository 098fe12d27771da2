import { expect, test } from 'vitest';
import { formatStatistic } from './figures';

test.each([
  ['mean', 0.000_25, 'duration', '250 µs'],
  ['p99', 0.9999, 'duration', '1 s'],
  ['sum', 5400, 'duration', '1.5 h'],
  ['max', 1536, 'size', '1.5 KiB'],
  ['skipped', 1536, 'size', '1,536'],
  ['min', Date.UTC(2026, 2, 14, 13), 'time', '2026-03-14 14:00:00'],
  ['sum', 1_234_567.891, 'number', '1,234,567.891'],
  ['mean', 15.2, 'number', '15.20'],
  ['p50', 1236, 'number', '1,236'],
  ['mean', null, 'number', '–'],
])('the %s %d of a %s is %s', (statistic, number, kind, text) => {
  expect(formatStatistic(statistic, number, kind, '+01:00')).toBe(text);
});
