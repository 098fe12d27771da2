import { LEVELS } from '../../../../shared/time/levels';
import { nextStep, startOfStep } from '../../../../shared/time/steps';
import type { Zone } from '../../../../shared/time/zone';

/** Without a step, there is one bar for all times, and for none. */
export interface BarSpec {
  step?: number;
  clock: Zone;
  /** What is outside is not counted. */
  within?: { from: number; to: number };
}

/** A count for each level, by the start of the bar. */
export type BarCounts = Map<number, number[]>;

/** Counts by time and level. */
export class Bars {
  readonly counts: BarCounts = new Map();
  earliest = Infinity;
  latest = -Infinity;
  /** Most times lie in the same bar as the one before. */
  private bar = { from: NaN, to: NaN, counts: [0] };

  constructor(readonly spec: BarSpec) {}

  /** The counts of the one bar that all of a stretch lies in, which is then taken to have something. */
  barOf(earliest: number, latest: number): number[] | undefined {
    const { step, clock, within } = this.spec;
    if (within && !(earliest >= within.from && latest < within.to)) return undefined;
    if (step !== undefined && !(earliest >= this.bar.from && earliest < this.bar.to)) {
      if (Number.isNaN(earliest)) return undefined;
      const from = startOfStep(earliest, step, clock);
      this.bar = { from, to: nextStep(from, step, clock), counts: this.countsAt(from) };
    }
    if (step !== undefined && !(latest < this.bar.to)) return undefined;
    if (earliest < this.earliest) this.earliest = earliest;
    if (latest > this.latest) this.latest = latest;
    return step === undefined ? this.countsAt(0) : this.bar.counts;
  }

  merge({ counts, earliest, latest }: Pick<Bars, 'counts' | 'earliest' | 'latest'>, weight = 1): void {
    for (const [start, levels] of counts)
      for (const [level, count] of levels.entries()) this.countsAt(start)[level]! += weight * count;
    this.earliest = Math.min(this.earliest, earliest);
    this.latest = Math.max(this.latest, latest);
  }

  private countsAt(start: number): number[] {
    if (!this.counts.has(start)) this.counts.set(start, Array<number>(LEVELS.length).fill(0));
    return this.counts.get(start)!;
  }
}
