import * as code from '../kernel/field-codes';
import type { Statistics } from '../../../../shared/summary';

/** Each group's statistics of one field, as kernel/field-codes.ts lays them out. */
export class StatisticsTable {
  private numbers = new Float64Array(0);

  constructor(private readonly kind: number) {}

  /** `groups` has the number here of each group there. */
  merge(from: Float64Array, groups: Int32Array, groupCount: number): void {
    if (groupCount * code.STAT_WIDTH > this.numbers.length) {
      const larger = new Float64Array(Math.ceil(1.5 * groupCount) * code.STAT_WIDTH);
      larger.set(this.numbers);
      this.numbers = larger;
    }
    const into = this.numbers;
    for (let index = 0, there = 0; index < groups.length; index++, there += code.STAT_WIDTH) {
      if (from[there + code.STAT_COUNT] === 0) continue;
      const at = groups[index]! * code.STAT_WIDTH;
      const isFirst = into[at + code.STAT_COUNT] === 0;
      const before = into[at + code.STAT_SUM]!;
      const sum = from[there + code.STAT_SUM]!;
      const after = (into[at + code.STAT_SUM] = before + sum);
      const lost = Math.abs(before) >= Math.abs(sum) ? before - after + sum : sum - after + before;
      into[at + code.STAT_LOST]! += lost + from[there + code.STAT_LOST]!;
      into[at + code.STAT_COUNT]! += from[there + code.STAT_COUNT]!;
      const min = from[there + code.STAT_MIN]!;
      const max = from[there + code.STAT_MAX]!;
      const decimals = from[there + code.STAT_DECIMALS]!;
      if (isFirst || min < into[at + code.STAT_MIN]!) into[at + code.STAT_MIN] = min;
      if (isFirst || max > into[at + code.STAT_MAX]!) into[at + code.STAT_MAX] = max;
      if (decimals > into[at + code.STAT_DECIMALS]!) into[at + code.STAT_DECIMALS] = decimals;
    }
  }

  /** A sum has no more decimals than its terms, so rounding to those makes 0.1 + 0.2 exactly 0.3. */
  read(group: number, records: number): Statistics {
    const numberOf = (which: number): number => this.numbers[group * code.STAT_WIDTH + which] ?? 0;
    const [count, decimals] = [numberOf(code.STAT_COUNT), numberOf(code.STAT_DECIMALS)];
    const raw = numberOf(code.STAT_SUM) + (numberOf(code.STAT_LOST) || 0);
    const isTime = this.kind === code.KIND_TIME;
    const sum = decimals <= 100 && !isTime && !Number.isInteger(raw) ? Number(raw.toFixed(decimals)) : raw;
    const [min, max, mean] =
      count === 0 ? [null, null, null] : [numberOf(code.STAT_MIN), numberOf(code.STAT_MAX), sum / count];
    return { count, sum: isTime ? null : sum, min, max, mean, skipped: records - count };
  }
}
