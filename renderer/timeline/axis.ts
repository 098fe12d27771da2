import { nextStep, roundStep, startOfStep } from '../../shared/time/steps';
import { DAY, formatTime, MINUTE, SECOND, timeOf, type Zone } from '../../shared/time/zone';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
/** Room for the longest label, and a gap. */
const TICK_PIXELS = 104;

export interface Tick {
  time: number;
  label: string;
  /** It names a day, and not only a time of day. */
  isDate: boolean;
}

function partsOf(time: number, clock: Zone): { year: string; date: string; clock: string } {
  const [, year = '', month, day, ofDay = ''] = /^(.*)-(\d\d)-(\d\d)T(.{12})/.exec(formatTime(time, clock))!;
  return { year, date: `${Number(day)} ${MONTHS[Number(month) - 1]}`, clock: ofDay };
}

/** No finer than a step of this length needs. */
const clockFor = (clock: string, step: number): string =>
  clock.slice(0, step < SECOND ? 12 : step < MINUTE ? 8 : 5);

/** Such as "14 Mar 2026, 14:03 to 14:05". */
export function describeStretch(from: number, to: number, step: number, zone: Zone): string {
  const [start, end] = [partsOf(from, zone), partsOf(step >= DAY ? to - 1 : to, zone)];
  const day = `${start.date} ${start.year}`;
  const otherDay =
    end.date === start.date && end.year === start.year
      ? ''
      : `${end.date}${end.year === start.year ? '' : ` ${end.year}`}`;
  if (step >= DAY) return otherDay ? `${day} to ${otherDay}` : day;
  return `${day}, ${clockFor(start.clock, step)} to ${otherDay && `${otherDay}, `}${clockFor(end.clock, step)}`;
}

/** At the starts of every so many months. */
function monthTicksOf(from: number, to: number, months: number, zone: Zone): Tick[] {
  const ticks: Tick[] = [];
  for (let at = months * Math.floor((12 * Number(partsOf(from, zone).year)) / months); ; at += months) {
    const [year, month] = [Math.floor(at / 12), at % 12];
    const time = timeOf(zone, new Date(0).setUTCFullYear(year, month));
    if (!(time < to)) return ticks;
    if (time >= from)
      ticks.push({ time, isDate: month === 0, label: `${months < 12 ? `${MONTHS[month]} ` : ''}${year}` });
  }
}

/** Round times that fit a width. The first, and each that starts another day, has its date. */
export function ticksOf(from: number, to: number, width: number, zone: Zone): Tick[] {
  const step = roundStep(
    to - from,
    Math.max(2, Math.floor(width / (to - from < 10 * SECOND ? 1.4 * TICK_PIXELS : TICK_PIXELS))),
  );
  if (step >= 28 * DAY) return monthTicksOf(from, to, Math.round(step / (30.33 * DAY)), zone);
  const ticks: Tick[] = [];
  let last: ReturnType<typeof partsOf> | undefined;
  for (let time = startOfStep(from, step, zone); time < to; time = nextStep(time, step, zone)) {
    if (time < from) continue;
    const parts = partsOf(time, zone);
    const date = parts.year === last?.year || step < DAY ? parts.date : `${parts.date} ${parts.year}`;
    const isDate = parts.date !== last?.date || parts.year !== last.year;
    ticks.push({
      time,
      isDate,
      label: step >= DAY ? date : `${isDate ? `${date}, ` : ''}${clockFor(parts.clock, step)}`,
    });
    last = parts;
  }
  return ticks;
}
