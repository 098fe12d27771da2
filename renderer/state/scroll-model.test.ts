import { expect, test } from 'vitest';
import * as scroll from './scroll-model';

import fc from 'fast-check';

const RUNS = { seed: 1, numRuns: 500 };
const even = (rowCount) => ({ rowCount, height: 610, heightOf: () => 20 });
const uneven = (rowCount) => ({ rowCount, height: 610, heightOf: (row) => 20 * (1 + (row % 7)) });

test.each([100, 2 ** 31, 2 ** 32 + 5, 5e9, 2 ** 50])('one step is one row, at row %d', (row) => {
  const geometry = even(row + 1000);
  expect(scroll.scrollBy({ row, offset: 0 }, 20, geometry)).toEqual({ row: row + 1, offset: 0 });
  expect(scroll.scrollBy({ row, offset: 0 }, -1, geometry)).toEqual({ row: row - 1, offset: 19 });
  expect(scroll.topOf(row, scroll.centre(row, geometry, 20), geometry)).toBe(280);
});

test.each([even(5e9), uneven(5e9)])('the last row sits on the bottom edge', (geometry) => {
  const last = geometry.rowCount - 1;
  for (const end of [scroll.atFraction(1, geometry, 20), scroll.clamp({ row: 6e9, offset: 0 }, geometry)]) {
    expect(scroll.topOf(last, end, geometry) + geometry.heightOf(last)).toBe(geometry.height);
    expect(scroll.fractionOf(end, geometry)).toBe(1);
  }
});

test.each([0, 1, 30])('%d rows that fit do not scroll', (rowCount) => {
  expect(scroll.scrollBy(scroll.START, 500, even(rowCount))).toEqual(scroll.START);
  expect(scroll.visibleShare(even(rowCount))).toBe(1);
});

test('scrolling agrees with adding up every height', () => {
  fc.assert(
    fc.property(fc.nat(200), fc.array(fc.integer({ min: -3000, max: 3000 })), (rowCount, steps) => {
      const geometry = uneven(rowCount);
      const topOf = (row) =>
        Array.from({ length: row }, (_, above) => geometry.heightOf(above)).reduce((a, b) => a + b, 0);
      let position = scroll.START;
      let pixels = 0;
      for (const step of steps) {
        position = scroll.scrollBy(position, step, geometry);
        pixels = Math.max(0, Math.min(pixels + step, topOf(rowCount) - geometry.height));
        expect(topOf(position.row) + position.offset).toBe(pixels);
      }
    }),
    RUNS,
  );
});

test('any row of five billion can be revealed from anywhere', () => {
  const row = fc.integer({ min: 0, max: 5e9 - 1 });
  fc.assert(
    fc.property(row, row, (from, wanted) => {
      const geometry = uneven(5e9);
      const position = scroll.reveal(wanted, scroll.clamp({ row: from, offset: 0 }, geometry), geometry);
      expect(scroll.showsWhole(wanted, position, geometry)).toBe(true);
    }),
    RUNS,
  );
});
