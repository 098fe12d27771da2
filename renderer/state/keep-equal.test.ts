import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keepEqual } from './keep-equal';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    fc.constantFrom(0, 1, NaN, 'a', undefined, null),
    fc.array(tie('value'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', 'b', '0'), tie('value'), { noNullPrototype: true }),
  ),
}));

test('what comes out equals the new value, whatever the old one was', () => {
  fc.assert(
    fc.property(value, value, (before, now) => {
      expect(keepEqual(before, now)).toStrictEqual(now);
      expect(keepEqual(before, structuredClone(before))).toBe(before);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('a part that has not changed is the old one', () => {
  const before = { count: 1, rows: [{ text: 'a' }, { text: 'b' }] };
  const { rows } = keepEqual(before, { count: 2, rows: [{ text: 'a' }, { text: 'c' }] });
  expect(rows[0]).toBe(before.rows[0]);
  expect(rows[1]).toEqual({ text: 'c' });
});
