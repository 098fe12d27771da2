import type { Statistics } from '../../../../shared/summary';

// A group's numbers are its count, then these for each aggregated field.
const COUNT = 0;
const SUM = 1;
/** What rounding has taken from the sum. */
const LOST = 2;
const MIN = 3;
const MAX = 4;
const DECIMALS = 5;
const WIDTH = 6;

export const widthFor = (aggregates: number): number => 1 + WIDTH * aggregates;
export const startOf = (field: number): number => 1 + WIDTH * field;

function combine(
  numbers: Float64Array,
  at: number,
  count: number,
  sum: number,
  min: number,
  max: number,
  decimals: number,
): void {
  const before = numbers[at + SUM]!;
  const after = before + sum;
  numbers[at + LOST]! += Math.abs(before) >= Math.abs(sum) ? before - after + sum : sum - after + before;
  numbers[at + SUM] = after;
  if (numbers[at + COUNT] === 0 || min < numbers[at + MIN]!) numbers[at + MIN] = min;
  if (numbers[at + COUNT] === 0 || max > numbers[at + MAX]!) numbers[at + MAX] = max;
  if (decimals > numbers[at + DECIMALS]!) numbers[at + DECIMALS] = decimals;
  numbers[at + COUNT]! += count;
}

export function addNumber(numbers: Float64Array, at: number, number: number, decimals: number): void {
  combine(numbers, at, 1, number, number, number, decimals);
}

export function mergeStatistics(into: Float64Array, at: number, from: Float64Array, fromAt: number): void {
  if (from[fromAt + COUNT] === 0) return;
  combine(
    into,
    at,
    from[fromAt + COUNT]!,
    from[fromAt + SUM]!,
    from[fromAt + MIN]!,
    from[fromAt + MAX]!,
    from[fromAt + DECIMALS]!,
  );
  into[at + LOST]! += from[fromAt + LOST]!;
}

/** A sum has no more decimals than its terms, so rounding to those makes 0.1 + 0.2 exactly 0.3. */
export function readStatistics(numbers: Float64Array, at: number, records: number): Statistics {
  const count = numbers[at + COUNT]!;
  const decimals = numbers[at + DECIMALS]!;
  const raw = numbers[at + SUM]! + (numbers[at + LOST]! || 0);
  const sum = decimals <= 100 ? Number(raw.toFixed(decimals)) : raw;
  const [min, max, mean] =
    count === 0 ? [null, null, null] : [numbers[at + MIN]!, numbers[at + MAX]!, sum / count];
  return { count, sum, min, max, mean, skipped: records - count };
}
