import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { Facts } from './facts';

test('sums and selections equal a fresh pass, whatever comes, goes and changes', () => {
  const step = fc.record({
    members: fc.option(fc.subarray([0, 1, 2, 3, 4])),
    which: fc.nat(4),
    value: fc.nat(3),
    isRead: fc.boolean(),
    forgets: fc.nat(9),
  });
  fc.assert(
    fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
      const all = [0, 1, 2, 3, 4].map((id) => ({ id, value: 1 }));
      const facts = new Facts();
      const [sum, odd] = [facts.sum({ value: ({ value }) => value }), facts.select(({ value }) => value % 2)];
      let items = [];
      for (const { members, which, value, isRead, forgets } of steps) {
        if (members) facts.setItems((items = members.map((id) => all[id])));
        all[which].value = value;
        if (forgets === 0) facts.touchAll();
        else facts.touch(all[which]);
        if (!isRead) continue;
        expect(sum().value).toBe(items.reduce((total, item) => total + item.value, 0));
        expect(odd()).toEqual(new Set(items.filter((item) => item.value % 2)));
      }
    }),
    any.runs(2000),
  );
});
