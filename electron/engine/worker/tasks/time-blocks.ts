import * as code from '../kernel/stamp-codes';
import { LEVELS } from '../../../../shared/time/levels';
import type { Block } from '../block/block';
import { calendarOf, NO_HINT } from '../block/stamps';
import { isAstray, writtenAt, type Written } from '../time/calendar';
import { Records } from '../time/records';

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

const records = new Records();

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
    if (this.addSummed(block, facts)) return;
    block.timeHint = { ...NO_HINT, previous: this.previous, carried };
    this.addEachEntry(block, facts);
    if (block.isOpen || block.longLine?.reachedOpenEnd || block.records?.unsettledFrom !== undefined)
      this.times.openAt ??= at;
  }

  /** The usual block of a log is summed up in the kernel. Returns whether this is one. */
  private addSummed(block: Block, facts: Float64Array): boolean {
    const { times: subject, snapshot } = block.access;
    const { reading } = subject!;
    const isLog = !subject!.records && !(reading.rule.how & code.LEVEL_OF_EVERY_LINE);
    if (!isLog || block.isOpen || block.longLine || block.start === block.end) return false;
    const sums = records.read(reading.rule, block.text(), snapshot.layout.blockBytes + 1).sum();
    if (!sums) return false;
    const firstLine = sums[code.SUM_FIRST_LINE]!;
    const lastLine = sums[code.SUM_LAST_LINE]!;
    const first = writtenAt(records, firstLine);
    const last = writtenAt(records, lastLine);
    const low = Math.min(first.wall, last.wall, sums[code.SUM_EARLIEST]!);
    const high = Math.max(first.wall, last.wall, sums[code.SUM_LATEST]!);
    const shift = calendarOf(reading).shiftFor(first, low, high, this.previous);
    if (shift === undefined) return false;
    facts[FACT.entries] = facts[FACT.stamps] = sums[code.SUM_STAMPS]!;
    facts[FACT.firstStart] = firstLine;
    facts[FACT.lastStart] = lastLine;
    facts[FACT.first] = first.wall + shift;
    facts[FACT.second] = records.wallOf(records.stampedNextTo(firstLine, 1)) + shift;
    facts[FACT.beforeLast] = records.wallOf(records.stampedNextTo(lastLine, -1)) + shift;
    facts[FACT.last] = facts[FACT.lastEntryTime] = this.previous = last.wall + shift;
    facts[FACT.earliest] = low + shift;
    facts[FACT.latest] = high + shift;
    facts[FACT.innerEarliest] = sums[code.SUM_EARLIEST]! + shift;
    facts[FACT.innerLatest] = sums[code.SUM_LATEST]! + shift;
    facts[FACT.lastLevel] = records.levelOf(lastLine);
    for (let level = 0; level < LEVELS.length; level++)
      facts[FACT.levels + level] = sums[code.SUM_LEVELS + level]!;
    this.times.first ??= { ...first, time: facts[FACT.first]! };
    this.times.last = last;
    this.times.swapped += sums[code.SUM_SWAPPED]!;
    return true;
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
