import { expect, test } from 'vitest';
import { splitLogfmt } from '../fields/logfmt';
import { suggestGrouping } from './suggest';

test.each([
  [(n) => `city=c${n % 3} log.level=info`, 'log.level'],
  [(n) => `city=c${n % 3} status=${200 + (n % 2)}`, 'status'],
  [(n) => `day=2026-03-0${n % 2} host=one city=c${n % 3}`, 'city'],
  [(n) => `user=u${n} n=${n % 3}${n < 9 ? ' level=info' : ''}`, undefined],
  [(n) => `user=u${n} took=${n}ms zip=${n}`, 'took'],
])('%s', (lineOf, name) => {
  const records = Array.from({ length: 50 }, (_, n) => splitLogfmt(lineOf(n)));
  expect(suggestGrouping(records)?.name).toBe(name);
});
