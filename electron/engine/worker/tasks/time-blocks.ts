import * as code from '../kernel/stamp-codes';
import { LEVELS } from '../../../../shared/time/levels';
import type { Block } from '../block/block';
import { NO_HINT, type Stamps } from '../block/stamps';
import { isAstray, type Written } from '../time/calendar';

// Sums up the times and levels of each block, for the time index.

/** The places of a block's numbers. Times are NaN where the block has too few stamps. */
export const FACT = {
  entries: 0,
  /** The first lines of its first and its last entry. */
  firstStart: 1,
  lastStart: 2,
  stamps: 3,
  first: 4,
  second: 5,
  beforeLast: 6,
  last: 7,
  earliest: 8,
  latest: 9,
  /** Of the stamps between the first and the last, without those that are astray. */
  innerEarliest: 10,
  innerLatest: 11,
  lastEntryTime: 12,
  lastLevel: 13,
  levels: 14,
  width: 14 + LEVELS.length,
};

export interface BlockTimes {
  facts: Float64Array;
  /** The slice's first and last stamp. The first was placed by a guess at the one before it, which is to be checked. */
  first?: Written & { time: number };
  last?: Written;
  swapped: number;
  /** The block, from the slice's first, that an append could change. */
  openAt?: number;
}

export class BlockTimer {
  readonly times: BlockTimes;

  constructor(
    blocks: number,
    private previous: number,
  ) {
    this.times = { facts: new Float64Array(blocks * FACT.width), swapped: 0 };
  }

  /** `carried` is for a table, as in `TimeHint`. */
  add(block: Block, at: number, carried?: number): void {
    const facts = this.times.facts.subarray(at * FACT.width, (at + 1) * FACT.width);
    block.timeHint = { ...NO_HINT, previous: this.previous, carried };
    if (!block.isOpen && block.stamps.summed) return this.addSummed(block.stamps, facts);
    this.addEachEntry(block, facts);
    if (block.isOpen || block.longLine?.reachedOpenEnd || block.records?.unsettledFrom !== undefined)
      this.times.openAt ??= at;
  }

  /** The usual block of a log has been summed up in the kernel. */
  private addSummed({ summed, starts, times, levels, count }: Stamps, facts: Float64Array): void {
    const { sums, first, last, low, high, shift } = summed!;
    facts[FACT.entries] = facts[FACT.stamps] = count;
    facts[FACT.firstStart] = starts[1]!;
    facts[FACT.lastStart] = starts[count]!;
    facts[FACT.first] = times[1]!;
    facts[FACT.second] = times[2]!;
    facts[FACT.beforeLast] = times[count - 1]!;
    facts[FACT.last] = facts[FACT.lastEntryTime] = this.previous = times[count]!;
    facts[FACT.earliest] = low + shift;
    facts[FACT.latest] = high + shift;
    facts[FACT.innerEarliest] = sums[code.SUM_EARLIEST]! + shift;
    facts[FACT.innerLatest] = sums[code.SUM_LATEST]! + shift;
    facts[FACT.lastLevel] = levels[count]!;
    for (let level = 0; level < LEVELS.length; level++)
      facts[FACT.levels + level] = sums[code.SUM_LEVELS + level]!;
    this.times.first ??= { ...first, time: facts[FACT.first]! };
    this.times.last = last;
    this.times.swapped += sums[code.SUM_SWAPPED]!;
  }

  private addEachEntry(block: Block, facts: Float64Array): void {
    const { count, starts, times, levels, first, last, swapped } = block.stamps;
    let [stamps, before, latest] = [0, NaN, NaN];
    let [low, high, innerLow, innerHigh] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let entry = 1; entry <= count; entry++) {
      facts[FACT.levels + levels[entry]!]!++;
      const time = times[entry]!;
      if (time !== time) continue;
      if (stamps < 2) facts[FACT.first + stamps] = time;
      else if (!isAstray(before, latest, time)) {
        if (latest < innerLow) innerLow = latest;
        if (latest > innerHigh) innerHigh = latest;
      }
      if (time < low) low = time;
      if (time > high) high = time;
      before = latest;
      latest = time;
      stamps++;
    }
    facts.set([count, starts[1]!, starts[count]!, stamps]);
    facts.set(
      [before, latest, low, high, innerLow, innerHigh, times[count]!, levels[count]!],
      FACT.beforeLast,
    );
    if (stamps > 0) this.previous = latest;
    this.times.first ??= first && { ...first, time: facts[FACT.first]! };
    this.times.last = last ?? this.times.last;
    this.times.swapped += swapped;
  }
}
