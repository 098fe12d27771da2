import { LEVELS } from '../../../../shared/time/levels';
import { firstWhere } from '../../base/search';
import type { Bounds } from '../../worker/block/access';
import { isInBounds, type TimeHint } from '../../worker/block/stamps';
import { FACT, type BlockTimes } from '../../worker/tasks/time-blocks';
import { Calendar, isAstray, type Written } from '../../worker/time/calendar';
import { hasTime } from '../../worker/time/detect-time';
import type { TimeReading } from '../../worker/time/rule';
import { BlockArray, type Numbers } from '../block-array';
import { BlockCounts } from '../block-counts';
import { Coverage, type Batch } from '../coverage';

/** Before and after any time that a stamp can have. Files with no time are merged last. */
export const BEFORE_ALL = -1e15;
export const AFTER_ALL = 1e15;

/** `none` is what the others leave, and could overflow its column. */
const NAMED_LEVELS = LEVELS.length - 1;
const LEVEL_BITS = 0x07;
const CARRIES_NO_TIME = 0x10;
const HAS_UNTIMED = 0x20;
const ENDS_ASTRAY = 0x40;

/** What the blocks so far come to. The last stamp is not yet in `reach` or `floor`: the next says whether it is astray. */
export interface Running {
  first: number;
  beforeLast: number;
  last: number;
  lastBlock: number;
  reach: number;
  floor: number;
  /** Of the last entry. */
  time: number;
  level: number;
  levels: number[];
  lastWritten?: Written;
  swapped: number;
}

const START: Running = {
  first: NaN,
  beforeLast: NaN,
  last: NaN,
  lastBlock: -1,
  reach: BEFORE_ALL,
  floor: AFTER_ALL,
  time: NaN,
  level: 0,
  levels: LEVELS.map(() => 0),
  swapped: 0,
};

/** The times and levels of each block of a file, in about fifty bytes. */
export class TimeIndex {
  readonly coverage = new Coverage();
  readonly entries = new BlockCounts();
  readonly hasTime: boolean;
  /** How many of its blocks are in the cache. */
  remembered = 0;
  private readonly columns = {
    earliest: new BlockArray(Float64Array),
    latest: new BlockArray(Float64Array),
    previous: new BlockArray(Float64Array),
    reachAfter: new BlockArray(Float64Array),
    firstStart: new BlockArray(Uint16Array),
    lastStart: new BlockArray(Uint16Array),
    flags: new BlockArray(Uint8Array),
  };
  private readonly levelCounts = new BlockArray(Uint16Array);
  private stable = START;
  private now = START;
  private readonly calendar: Calendar;

  constructor(
    readonly reading: TimeReading,
    private readonly lines: Pick<BlockCounts, 'get' | 'before'>,
    private readonly isTable: boolean,
  ) {
    this.calendar = new Calendar(reading);
    this.hasTime = hasTime(reading);
  }

  get totals(): Readonly<Running> {
    return this.now;
  }

  /** Without the stamps that are astray. */
  get span(): { start: number; end: number } | undefined {
    const { floor, reach, last } = this.now;
    return Number.isNaN(last) ? undefined : { start: Math.min(floor, last), end: Math.max(reach, last) };
  }

  earliestIn(block: number): number {
    return this.columns.earliest.get(block);
  }

  latestIn(block: number): number {
    return this.columns.latest.get(block);
  }

  countOf(level: number, block: number): number {
    if (level > 0) return this.levelCounts.get(block * NAMED_LEVELS + level - 1);
    return this.entries.get(block) - this.countFrom(1, block);
  }

  /** Of this level or worse. */
  countFrom(level: number, block: number): number {
    let count = 0;
    for (let at = level; at < LEVELS.length; at++) count += this.countOf(at, block);
    return count;
  }

  /** How many of its lines belong to an earlier entry, or come before the first. */
  leadOf(block: number): number {
    return this.entries.get(block) > 0 ? this.columns.firstStart.get(block) : this.lines.get(block);
  }

  hasUntimed(block: number): boolean {
    return (this.columns.flags.get(block) & HAS_UNTIMED) !== 0;
  }

  /** The time of those lines. Before the first stamp they have its time, but for a table's header. */
  carriedTime(block: number): number {
    const previous = this.columns.previous.get(block);
    if (Number.isNaN(previous)) return this.isTable ? NaN : this.now.first;
    return this.columns.flags.get(block) & CARRIES_NO_TIME ? NaN : previous;
  }

  /** The latest time up to the end of a block, by which files are merged. It never falls. */
  reachAfter(block: number): number {
    if (!this.hasTime || Number.isNaN(this.now.first)) return AFTER_ALL;
    const opening = this.reading.startsAstray ? BEFORE_ALL : this.now.first;
    return block < 0 ? opening : Math.max(opening, this.columns.reachAfter.get(block));
  }

  /** The first block that reaches a time, or with `isPast`, goes past it. */
  blockReaching(time: number, isPast: boolean): number {
    return firstWhere(this.entries.length, (block) =>
      isPast ? this.reachAfter(block) > time : this.reachAfter(block) >= time,
    );
  }

  /** Which of a block's lines are within the bounds, as far as that shows without reading it. */
  shareInBounds(block: number, bounds: Bounds): 'none' | 'some' | 'all' {
    const entries = this.entries.get(block);
    const earliest = this.earliestIn(block);
    const latest = this.latestIn(block);
    const hasRange = bounds.from > -Infinity || bounds.to < Infinity;
    const isOutside = hasRange && (latest < bounds.from || earliest >= bounds.to);
    const levelled = isOutside ? 0 : bounds.level === 0 ? entries : this.countFrom(bounds.level, block);
    const hasLead = this.leadOf(block) > 0;
    const keepsLead =
      hasLead && isInBounds(this.carriedTime(block), this.columns.flags.get(block) & LEVEL_BITS, bounds);
    if (levelled === 0 && !keepsLead) return 'none';
    const isInside = !hasRange || (earliest >= bounds.from && latest < bounds.to && !this.hasUntimed(block));
    return isInside && levelled === entries && keepsLead === hasLead ? 'all' : 'some';
  }

  /** The line at which the last entry before a block starts. */
  lastStartBefore(block: number): number {
    const earlier = this.entries.before(block);
    const at = this.entries.blockOf(earlier - 1);
    return earlier === 0 ? 0 : this.lines.before(at) + this.columns.lastStart.get(at);
  }

  /** The block in which the entry starts that may run on into this one. */
  originOf(block: number): number | undefined {
    const earlier = this.entries.before(block);
    const mayRunOn = block >= this.coverage.stable || this.leadOf(block) > 0;
    return earlier > 0 && mayRunOn ? this.entries.blockOf(earlier - 1) : undefined;
  }

  hintOf(block: number): TimeHint {
    const { entries, lines, columns } = this;
    const flags = columns.flags.get(block);
    const next = entries.blockOf(entries.before(block + 1));
    return {
      previous: columns.previous.get(block),
      time: this.carriedTime(block),
      level: flags & LEVEL_BITS,
      firstEntry: entries.before(block),
      from: this.lastStartBefore(block),
      to: lines.before(next) + (next < entries.length ? columns.firstStart.get(next) : 0),
      reach: this.reachAfter(block - 1),
      endsAstray: (flags & ENDS_ASTRAY) !== 0,
    };
  }

  /** The stamp before a block that is yet to be read, or the best guess at it. */
  previousFor(block: number): number {
    return (block === this.coverage.stable ? this.stable : this.now).last;
  }

  /** Returns false, and takes nothing, if the batch does not follow on, or was read with a wrong guess. */
  add(batch: Batch, { facts, first, last, swapped }: BlockTimes): boolean {
    const { coverage, columns } = this;
    const from = batch.first === coverage.stable ? this.stable : this.now;
    if (batch.first !== coverage.resumeAt(batch.snapshot)) return false;
    if (first && this.calendar.timeOf(first, from.last) !== first.time) return false;
    const count = coverage.accept(batch);
    const running = {
      ...from,
      levels: [...from.levels],
      lastWritten: last ?? from.lastWritten,
      swapped: from.swapped + swapped,
    };
    // What followed the last stamp may be another one this time.
    this.settleLast(running, batch.first, NaN);
    const entries = new Uint32Array(count);
    const levelCounts = new Uint16Array(count * NAMED_LEVELS);
    for (let at = 0; at < count; at++) {
      const block = batch.first + at;
      const fact = (place: number): number => facts[at * FACT.width + place]!;
      const stamps = fact(FACT.stamps);
      entries[at] = fact(FACT.entries);
      columns.previous.set(block, running.last);
      columns.flags.set(
        block,
        running.level |
          (Number.isNaN(running.time) ? CARRIES_NO_TIME : 0) |
          (stamps < entries[at]! ? HAS_UNTIMED : 0),
      );
      columns.earliest.set(block, stamps > 0 ? fact(FACT.earliest) : Infinity);
      columns.latest.set(block, stamps > 0 ? fact(FACT.latest) : -Infinity);
      columns.firstStart.set(block, fact(FACT.firstStart));
      columns.lastStart.set(block, fact(FACT.lastStart));
      for (let level = 0; level < LEVELS.length; level++) {
        running.levels[level]! += fact(FACT.levels + level);
        if (level > 0) levelCounts[at * NAMED_LEVELS + level - 1] = fact(FACT.levels + level);
      }
      if (stamps > 0) this.follow(running, block, fact(FACT.first));
      if (stamps > 1) this.follow(running, block, fact(FACT.second));
      if (stamps > 2) {
        running.reach = Math.max(running.reach, fact(FACT.innerLatest));
        running.floor = Math.min(running.floor, fact(FACT.innerEarliest));
        running.beforeLast = fact(FACT.beforeLast);
        running.last = fact(FACT.last);
      }
      if (entries[at]! > 0) {
        running.time = fact(FACT.lastEntryTime);
        running.level = fact(FACT.lastLevel);
      }
      columns.reachAfter.set(block, this.reachOf(running, NaN));
      if (block + 1 === coverage.stable) this.stable = { ...running, levels: [...running.levels] };
    }
    this.entries.write(batch.first, entries);
    this.levelCounts.write(batch.first * NAMED_LEVELS, levelCounts);
    this.now = running;
    return true;
  }

  /** The stable blocks, for the cache. */
  pack(): { blocks: number; running: Running; columns: Numbers[] } {
    const blocks = this.coverage.stable;
    const columns = Object.values(this.columns).map((column) => column.copy(0, blocks));
    return {
      blocks,
      running: this.stable,
      columns: [...columns, this.levelCounts.copy(0, blocks * NAMED_LEVELS), this.entries.copy(0, blocks)],
    };
  }

  /** `next` gives each column in turn, as `pack` listed them. */
  restore(batch: Batch, running: Running, next: (like: Numbers, length: number) => Numbers): void {
    for (const column of Object.values(this.columns)) column.write(0, next(column.copy(0, 0), batch.count));
    this.levelCounts.write(0, next(new Uint16Array(0), batch.count * NAMED_LEVELS));
    this.entries.write(0, next(new Uint32Array(0), batch.count));
    this.remembered = this.coverage.accept(batch);
    this.stable = this.now = running;
  }

  private isLastAstray({ beforeLast, last }: Running, next: number): boolean {
    return Number.isNaN(beforeLast)
      ? this.reading.startsAstray || Number.isNaN(last)
      : isAstray(beforeLast, last, next);
  }

  private reachOf(running: Running, next: number): number {
    return this.isLastAstray(running, next) ? running.reach : Math.max(running.reach, running.last);
  }

  /** Corrects the blocks from that of the last stamp up to this one, now that the next stamp is known. */
  private settleLast(running: Running, block: number, next: number): void {
    const { flags, reachAfter } = this.columns;
    const { lastBlock } = running;
    if (lastBlock < 0 || lastBlock >= block) return;
    flags.set(
      lastBlock,
      (flags.get(lastBlock) & ~ENDS_ASTRAY) | (this.isLastAstray(running, next) ? ENDS_ASTRAY : 0),
    );
    const reach = this.reachOf(running, next);
    if (reach !== reachAfter.get(lastBlock))
      for (let at = lastBlock; at < block; at++) reachAfter.set(at, reach);
  }

  private follow(running: Running, block: number, time: number): void {
    this.settleLast(running, block, time);
    if (Number.isNaN(running.first)) running.first = time;
    if (!this.isLastAstray(running, time)) running.floor = Math.min(running.floor, running.last);
    running.reach = this.reachOf(running, time);
    running.beforeLast = running.last;
    running.last = time;
    running.lastBlock = block;
  }
}
