import { expect, test } from 'vitest';
import { BlockCounts } from './block-counts';

test('counts that are dropped as they go by take no more room, and still add up', () => {
  const counts = new BlockCounts();
  for (let first = 0; first < 1_000_000; first += 100) {
    counts.write(first, Array(100).fill(3));
    counts.dropBefore(first);
  }
  expect([counts.total, counts.before(999_950), counts.blockOf(3 * 999_950 + 2)]).toEqual([
    3_000_000,
    3 * 999_950,
    999_950,
  ]);
  expect(counts.counts.values.length).toBeLessThan(1000);
});
