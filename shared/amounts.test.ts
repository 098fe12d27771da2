import { expect, test } from 'vitest';
import { areAmounts } from './amounts';

test.each([
  ['price', ['1,234.50', '($7)', '1.234,5 €', '-3e8', 'n/a'], true],
  ['took', ['250ms', '1.5s', '00:02:30'], true],
  ['size', ['10MB', '-', '-', '-'], true],
  ['time', ['14:03:20'], false],
  ['day', ['2026-03-14', '14.03.2026'], false],
  ['client', ['10.0.0.1', '192.168.1.20'], false],
  ['phone', ['555 0100'], false],
  ['note', ['', 'null'], undefined],
])('%s: %j', (name, values, expected) => {
  expect(areAmounts(name, values)).toBe(expected);
});
