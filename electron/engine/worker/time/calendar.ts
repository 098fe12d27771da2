import {
  DAY,
  fixedOffsetOf,
  MINUTE,
  offsetAt,
  timeOf,
  zoneOfOffset,
  type Zone,
} from '../../../../shared/time/zone';
import {
  LACKS_YEAR,
  STAND_IN_YEAR,
  SUM_EARLIEST,
  SUM_FIRST_LINE,
  SUM_LAST_LINE,
  SUM_LATEST,
  ZONE_EPOCH,
  ZONE_FIRST_NAMED,
  ZONE_NONE,
} from '../kernel/stamp-codes';
import { zoneNameOf } from '../kernel/zone-words';
import type { Records } from './records';
import type { TimeReading } from './rule';

// From what a stamp says to when it was.

const HALF_YEAR = 183 * DAY;
/** Lines this far out of order at New Year go back to the old one. A longer leap ahead is a quiet year. */
const NEW_YEAR_DISORDER = 7 * DAY;
const STAND_IN_START = Date.UTC(STAND_IN_YEAR, 0);
const MARCH = 60 * DAY;

export const yearOf = (wall: number): number => new Date(wall).getUTCFullYear();

/** Moves a wall time that was read with no year. */
export function inYear(wall: number, year: number): number {
  const sinceStart = wall - STAND_IN_START;
  return sinceStart < MARCH ? Date.UTC(year, 0) + sinceStart : Date.UTC(year, 2) + (sinceStart - MARCH);
}

/** The latest year that puts it at most a day after `modified`. */
export function latestYearFor(wall: number, zone: Zone, modified: number): number {
  const isLeapDay = Math.floor((wall - STAND_IN_START) / DAY) === MARCH / DAY - 1;
  const lacksDay = (year: number): boolean => isLeapDay && new Date(inYear(wall, year)).getUTCMonth() !== 1;
  let year = yearOf(modified) + 1;
  while (timeOf(zone, inYear(wall, year)) > modified + DAY || lacksDay(year)) year--;
  return year;
}

/** A stamp as it was written, in a form that any thread can place. */
export interface Written {
  wall: number;
  /** Absent if it names none. An epoch number has UTC's. */
  zone?: Zone;
  lacksYear: boolean;
}

export function writtenAt(records: Records, line: number): Written {
  const code = records.zoneOf(line);
  const zone =
    code === ZONE_NONE
      ? undefined
      : code === ZONE_EPOCH
        ? 'Z'
        : code >= ZONE_FIRST_NAMED
          ? zoneNameOf(code)
          : zoneOfOffset(code);
  return { wall: records.wallOf(line), zone, lacksYear: (records.flagsOf(line) & LACKS_YEAR) !== 0 };
}

export interface Summed {
  sums: Float64Array;
  first: Written;
  last: Written;
  low: number;
  high: number;
  shift: number;
}

/** Places one file's stamps. A missing year, or an hour that the clock shows twice, is told by the stamp before. */
export class Calendar {
  private readonly offset?: number;
  /** While stamps with no year stay on the same day, so does what is added to them. */
  private known = { day: NaN, shift: 0, time: NaN };

  constructor(private readonly reading: Pick<TimeReading, 'zone' | 'firstYear'>) {
    this.offset = fixedOffsetOf(reading.zone);
  }

  /** `previous` is NaN for a file's first stamp. */
  timeAt(records: Records, line: number, previous: number): number {
    const code = records.zoneOf(line);
    const offset =
      code === ZONE_NONE
        ? this.offset
        : code === ZONE_EPOCH
          ? 0
          : code < ZONE_FIRST_NAMED
            ? code * MINUTE
            : undefined;
    const wall = records.wallOf(line);
    const dated = records.flagsOf(line) & LACKS_YEAR ? this.dated(wall, previous) : wall;
    const zone = offset !== undefined ? '' : code === ZONE_NONE ? this.reading.zone : zoneNameOf(code);
    return (this.known.time = offset !== undefined ? dated - offset : timeOf(zone, dated, previous));
  }

  /** For the usual block of a log, whose wall times one shift turns into times. */
  sumUp(records: Records, previous: number): Summed | undefined {
    const sums = records.sum()?.slice();
    if (!sums) return undefined;
    const [first, last] = [
      writtenAt(records, sums[SUM_FIRST_LINE]!),
      writtenAt(records, sums[SUM_LAST_LINE]!),
    ];
    const low = Math.min(first.wall, last.wall, sums[SUM_EARLIEST]!);
    const high = Math.max(first.wall, last.wall, sums[SUM_LATEST]!);
    const shift = this.shiftFor(first, low, high, previous);
    return shift === undefined ? undefined : { sums, first, last, low, high, shift };
  }

  /** What turns the wall times from `low` to `high` into times, if that is the same for all. They are written as `first` is. */
  private shiftFor(first: Written, low: number, high: number, previous: number): number | undefined {
    if (first.lacksYear && Math.floor(low / DAY) !== Math.floor(high / DAY)) return undefined;
    const { zone = this.reading.zone } = first;
    const fixed = fixedOffsetOf(zone);
    if (fixed !== undefined && !first.lacksYear) return -fixed;
    const time = this.timeOf(first, previous);
    const isSteady = offsetAt(zone, time - 2 * DAY) === offsetAt(zone, time + 2 * DAY);
    return isSteady ? Math.round(time - first.wall) : undefined;
  }

  timeOf({ wall, zone = this.reading.zone, lacksYear }: Written, previous: number): number {
    return (this.known.time = timeOf(zone, lacksYear ? this.dated(wall, previous) : wall, previous));
  }

  private dated(wall: number, previous: number): number {
    const { known, reading } = this;
    const day = Math.floor(wall / DAY);
    if (day !== known.day || previous !== known.time) {
      const before = previous + (Number.isNaN(previous) ? 0 : offsetAt(reading.zone, previous));
      let year = Number.isNaN(previous) ? reading.firstYear : yearOf(before);
      if (inYear(wall, year) < before - HALF_YEAR) year++;
      else if (inYear(wall, year - 1) > before - NEW_YEAR_DISORDER) year--;
      known.day = day;
      known.shift = inYear(day * DAY, year) - day * DAY;
    }
    return wall + known.shift;
  }
}

/** Whether a stamp is a lone one that is out of order by more than a day, early or late. */
export function isAstray(before: number, time: number, after: number): boolean {
  if (time - before > DAY) return time - after > DAY && after >= before - DAY;
  return before - time > DAY && after - time > DAY && after >= before - DAY;
}
