import type { DateOrder } from '../../../../shared/time/options';
import { DAY, type Zone } from '../../../../shared/time/zone';
import type { TimeJudgement } from '../../worker/tasks/judge-time';
import { Calendar, inYear, isAstray, latestYearFor, yearOf, type Written } from '../../worker/time/calendar';
import type { TimeReading } from '../../worker/time/rule';
import type { Shape } from '../shape';
import type { TimeIndex } from './time-index';

/** How one file's time is read, and what has been read of it. */
export interface Timing {
  verdict: TimeJudgement;
  /** What it was judged by: the options, and the file as it then was. */
  key: string;
  size: number;
  wasGrowing: boolean;
  modified: number;
  /** In a strict catalog: more of the file is awaited, for another verdict. */
  isProvisional?: boolean;
  /** The user has named the zone of this file's stamps. */
  isZoneGiven?: boolean;
  /** For a table, whose records have to be walked. */
  shape?: Shape;
  /** Absent until the view's clock is known. */
  index?: TimeIndex;
  /** The index has reached the end of the file once, and bore the samples out. */
  isChecked: boolean;
  /** What the whole file has shown where the samples were wrong. */
  corrections: { years: number; order?: DateOrder; count: number };
}

/** The zones that a file's stamps name, from the last back. An epoch number names none. */
export function zonesOf({ verdict }: Timing): Zone[] {
  return [
    ...new Set(verdict.stamps.flatMap(({ zone, isEpoch }) => (zone && !isEpoch ? zone : [])).reverse()),
  ];
}

export const lacksZones = ({ verdict }: Timing): boolean => verdict.stamps.some(({ zone }) => !zone);

/** Only the file's end tells its years. */
export const lacksYears = ({ verdict: { stamps } }: Timing): boolean =>
  stamps.length > 0 && stamps.every(({ lacksYear }) => lacksYear);

export function lastYearOf(last: Written, zone: Zone, modified: number, given?: number): number {
  return given ?? latestYearFor(last.wall, last.zone ?? zone, modified);
}

function timesOf(stamps: Written[], zone: Zone, firstYear: number): number[] {
  const calendar = new Calendar({ zone, firstYear });
  let time = NaN;
  return stamps.map((stamp) => (time = calendar.timeOf(stamp, time)));
}

/** Counts back from the last stamp's year, or from the first stamp that has one, by the new years that the samples show. */
function firstYearOf(
  { verdict: { stamps }, modified, corrections }: Timing,
  zone: Zone,
  given?: number,
): number {
  const dated = stamps.findIndex(({ lacksYear }) => !lacksYear);
  if (dated === 0 || stamps.length === 0) return 0;
  const anchor = stamps.at(dated)!;
  const year = dated < 0 ? lastYearOf(anchor, zone, modified, given) : yearOf(anchor.wall);
  const undated = stamps.slice(0, dated < 0 ? undefined : dated).map((stamp) => ({ ...stamp, zone: 'Z' }));
  const reached = timesOf(undated, 'Z', year).at(-1)!;
  const isLate = dated > 0 && inYear(undated.at(-1)!.wall, year) > anchor.wall + 31 * DAY;
  return 2 * year - yearOf(reached) - Number(isLate) + corrections.years;
}

/** `zone` is for the stamps that name none. A file that has no such stamps is read alike on any clock. */
export function timeReadingOf(timing: Timing, clock: Zone, year?: number): TimeReading {
  const { rule, stamps } = timing.verdict;
  const zone = lacksZones(timing) ? clock : (stamps[0]?.zone ?? 'Z');
  const firstYear = firstYearOf(timing, zone, year);
  const [first = NaN, second = NaN, third = NaN] = timesOf(stamps.slice(0, 3), zone, firstYear);
  // Not if the next two go on by leaps in the same direction.
  const startsAstray = first > second ? isAstray(second, first, third) : isAstray(third, first, second);
  return { rule, zone, firstYear, startsAstray };
}
