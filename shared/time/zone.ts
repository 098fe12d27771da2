// A time is in milliseconds since 1970, with microseconds as its fraction. A wall time is what a clock shows, written
// as if that clock were UTC's.

/** `Z`, an offset such as `+05:45`, or an IANA name. */
export type Zone = string;

export const UTC: Zone = 'Z';
export const SECOND = 1000;
export const MINUTE: number = 60 * SECOND;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;

const pad = (number: number): string => String(number).padStart(2, '0');

export function zoneOfOffset(minutes: number): Zone {
  const size = Math.abs(minutes);
  return minutes === 0 ? UTC : `${minutes < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}:${pad(size % 60)}`;
}

/** Nothing for a name. */
export function fixedOffsetOf(zone: Zone): number | undefined {
  if (zone === UTC) return 0;
  if (zone[0] !== '+' && zone[0] !== '-') return undefined;
  return Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * HOUR + Number(zone.slice(4)) * MINUTE);
}

/** A day's offset at its start, and from when on it has another. */
type DayOffsets = [before: number, changeAt: number, after: number];

const KEPT_DAYS = 50_000;
const named = new Map<Zone, { format: Intl.DateTimeFormat; days: Map<number, DayOffsets> }>();

function rulesOf(zone: Zone): { format: Intl.DateTimeFormat; days: Map<number, DayOffsets> } {
  if (!named.has(zone)) {
    const format = new Intl.DateTimeFormat('en-US', {
      timeZone: zone,
      timeZoneName: 'longOffset',
      hour: 'numeric',
    });
    named.set(zone, { format, days: new Map() });
  }
  return named.get(zone)!;
}

export function isZoneName(name: string): boolean {
  try {
    return /^[a-z]/i.test(name) && rulesOf(name) !== undefined;
  } catch {
    return false;
  }
}

/** Of what a user has typed. `local` is this machine's. */
export function zoneNamed(text: string): Zone | undefined {
  if (/^(z|utc|gmt)$/i.test(text)) return UTC;
  if (/^local$/i.test(text)) return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const [, sign, hours, minutes = '0'] = /^(?:utc|gmt)?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(text) ?? [];
  if (!sign) return isZoneName(text) ? text : undefined;
  return Number(hours) > 14
    ? undefined
    : zoneOfOffset(Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)));
}

function lookUpDay(format: Intl.DateTimeFormat, start: number): DayOffsets {
  const ask = (time: number): number =>
    fixedOffsetOf(/[+-]\d\d:\d\d/.exec(format.format(time).replace('−', '-'))?.[0] ?? UTC)!;
  const [before, after] = [ask(start), ask(start + DAY)];
  let [low, high] = [0, DAY / MINUTE];
  while (before !== after && high - low > 1) {
    const middle = (low + high) >> 1;
    if (ask(start + middle * MINUTE) === before) low = middle;
    else high = middle;
  }
  return [before, start + high * MINUTE, after];
}

/** How far the zone's clock is ahead of UTC at a time. */
export function offsetAt(zone: Zone, time: number): number {
  const fixed = fixedOffsetOf(zone);
  if (fixed !== undefined) return fixed;
  const { format, days } = rulesOf(zone);
  const day = Math.floor(time / DAY);
  let offsets = days.get(day);
  if (!offsets) {
    if (days.size >= KEPT_DAYS) days.clear();
    days.set(day, (offsets = lookUpDay(format, day * DAY)));
  }
  return time < offsets[1] ? offsets[0] : offsets[2];
}

/** A log may step back by this much without the clocks having done so. */
const DISORDER = 5 * MINUTE;

/**
 * When the zone's clock shows a wall time. Of an hour that it shows twice, the first counts, unless it lies well
 * before `previous`. An hour that it skips is read as if it had not.
 */
export function timeOf(zone: Zone, wall: number, previous = NaN): number {
  const [before, after] = [offsetAt(zone, wall - DAY), offsetAt(zone, wall + DAY)];
  const [first, second] = [wall - before, wall - after];
  if (before === after || offsetAt(zone, second) !== after) return first;
  return offsetAt(zone, first) !== before || first < previous - DISORDER ? second : first;
}

/** Such as `2026-03-14T14:03:20.123+01:00`. */
export function formatTime(time: number, zone: Zone): string {
  const offset = offsetAt(zone, time);
  return new Date(Math.floor(time) + offset).toISOString().slice(0, -1) + zoneOfOffset(offset / MINUTE);
}

/** Such as `2026-03-14 14:03:20`, with its milliseconds only if it has any. */
export function formatWall(time: number, zone: Zone): string {
  return formatTime(time, zone).replace(/T(.{8})(?:\.000|(\.\d+)).*/, ' $1$2');
}

export function describeZone(zone: Zone): string {
  return zone === UTC ? 'UTC' : fixedOffsetOf(zone) === undefined ? zone : `UTC${zone}`;
}
