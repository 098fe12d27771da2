import { UserError } from '../../../../shared/errors';
import type { DateOrder } from '../../../../shared/time/options';
import { parseLength } from '../../../../shared/time/steps';
import {
  DAY,
  HOUR,
  MINUTE,
  offsetAt,
  SECOND,
  timeOf,
  UTC,
  zoneNamed,
  zoneOfOffset,
  type Zone,
} from '../../../../shared/time/zone';
import { ZONE_FIRST_NAMED, ZONE_NONE, ZONE_UNKNOWN } from '../kernel/stamp-codes';
import { zoneCodeOf } from '../kernel/zone-words';
import { yearOf } from './calendar';
import { dateOrderOf, datesAtStartOf, MONTHS } from './layouts';

// Times as people type them.

/** What a typed time is read against. */
export interface TimeContext {
  clock: Zone;
  /** Of a field's times that name none, if the user has given the file a zone of its own. */
  fileZone?: Zone;
  now: number;
  /** The log's first and last time. Needed only by what `dependsOnLog`. */
  span?: { start: number; end: number };
  /** As the log writes its dates. */
  order?: DateOrder;
  /** The user has said so, which then holds for every field too. */
  isOrderGiven?: boolean;
  /** A clock time is the one nearest to this, or the first after that, and not the one on the log's last day. */
  near?: number;
  after?: number;
}

/** All the time that was meant: "14:03" is a minute. */
export interface Typed {
  from: number;
  to: number;
  /** As an end, it is included: a date alone, or `end`. */
  isIncluded: boolean;
  dependsOnLog: boolean;
  isClockTime?: boolean;
}

const INSTANT = 0.001;
const CLOCK =
  /^(?:(\d\d?)(?:[:.-](\d\d?)(?:[:.-](\d\d?))?)?|(\d\d)(\d\d)(\d\d)?)(?:[.,:](\d*))?[ \u202f\xa0]?(?:([ap])\.?m\b\.?)?\s*(.*?)$/i;
const CLOCK_FIRST = /^(\d\d?:[\d:.,]*\d(?: ?[ap]m)?),? +(.+)/i;
const JOINT = /^(?:T|[\s,:_@|;/.-]+(?:at )?|\] ?\[)?/i;

interface Clock {
  sinceMidnight: number;
  length: number;
  zone?: Zone;
  year?: number;
}

function zoneOf(text: string): Zone | undefined {
  const code = zoneCodeOf(text);
  return code === ZONE_UNKNOWN || (code >= ZONE_FIRST_NAMED && code !== ZONE_NONE)
    ? zoneNamed(text)
    : code === ZONE_NONE
      ? ''
      : zoneOfOffset(code);
}

function readClock(text: string): Clock | undefined {
  // The minus of an offset is no divider of the time.
  const [, time = text, offset = ''] =
    /^(.*:\d\d(?:[.,]\d+)?|\d{6}(?:\.\d+)?)(-\d\d(?::?\d\d)?)$/.exec(text) ?? [];
  const found = CLOCK.exec(
    /^\d{4}/.test(time)
      ? time.replace(/^(\d\d)(\d\d)(\d\d)?/, (_, ...parts: string[]) =>
          parts.slice(0, 3).filter(Boolean).join(':'),
        )
      : time,
  );
  if (!found) return undefined;
  const [hour, minute, second] = found
    .slice(1, 4)
    .map((part) => (part === undefined ? undefined : Number(part)));
  const [fraction = '', half, rest = ''] = found.slice(7);
  const [, zoneText = '', year] = /^(.*?)\s*((?<![+-])\b(?:19|20)\d\d)?$/.exec(rest + offset)!;
  const zone = zoneText === '' ? '' : zoneOf(zoneText.split(' ')[0]!);
  if (
    zone === undefined ||
    hour! > (half ? 12 : 24) ||
    (minute ?? 0) > 59 ||
    (second ?? 0) > 60 ||
    (fraction && second === undefined)
  )
    return undefined;
  const hours = half ? (hour! % 12) + (/p/i.test(half) ? 12 : 0) : hour!;
  const digits = fraction.slice(0, 6);
  return {
    sinceMidnight:
      hours * HOUR + (minute ?? 0) * MINUTE + (second ?? 0) * SECOND + Number(digits.padEnd(6, '0')) / 1000,
    length: digits
      ? SECOND / 10 ** digits.length
      : second !== undefined
        ? SECOND
        : minute !== undefined
          ? MINUTE
          : HOUR,
    zone: zone || undefined,
    year: year ? Number(year) : undefined,
  };
}

function readClockAlone(
  text: string,
  { clock: viewZone, span, near, after, now }: TimeContext,
): Typed | undefined {
  const clock = /^\d\d?(:|\s?[ap]\.?m)/i.test(text) ? readClock(text) : undefined;
  if (!clock || clock.year) return undefined;
  const zone = clock.zone ?? viewZone;
  const anchor = after ?? near ?? span?.end ?? now;
  const today = Math.floor((anchor + offsetAt(zone, anchor)) / DAY);
  const [before, same, next] = [-1, 0, 1].map((days) =>
    timeOf(zone, (today + days) * DAY + clock.sinceMidnight),
  ) as [number, number, number];
  const isWithin = (from: number): boolean =>
    span !== undefined && from + clock.length > span.start && from <= span.end;
  let from = isWithin(before) && !isWithin(same) ? before : same;
  if (after !== undefined) from = same > after ? same : next;
  else if (near !== undefined) {
    const times = [before, same, next].sort((a, b) => Math.abs(a - near) - Math.abs(b - near));
    from = times.find(isWithin) ?? times[0]!;
  }
  return {
    from,
    to: from + clock.length,
    isIncluded: false,
    dependsOnLog: after === undefined,
    isClockTime: true,
  };
}

/** Nothing for a day that never was. */
function midnightOf(year: number, month: number, day: number): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}

function readDate(text: string, context: TimeContext): Typed | undefined {
  const { span, now, order } = context;
  for (const { formats, parts, rest } of datesAtStartOf(text)) {
    const after = rest.replace(JOINT, '');
    const clock = after === '' ? undefined : readClock(after);
    if (
      after !== '' &&
      (!clock || (after === rest && !formats[0]!.startsWith('%Y%m') && !formats[0]!.includes('日')))
    )
      continue;
    const zone = clock?.zone ?? context.clock;
    const readings = formats.flatMap((format) => {
      const part = (letter: string): string | undefined =>
        parts[format.match(/%[Yymdb]/g)!.indexOf(`%${letter}`)];
      const month = part('b') ? MONTHS.indexOf(part('b')!.slice(0, 3).toLowerCase()) + 1 : Number(part('m'));
      const short =
        part('y') === undefined ? undefined : Number(part('y')) + (Number(part('y')) < 69 ? 2000 : 1900);
      const year = Number(part('Y') ?? short ?? clock?.year);
      const last = yearOf(span?.end ?? now);
      return (year ? [year] : [last, last - 1, last + 1]).flatMap((each) => {
        const midnight = midnightOf(each, month, Number(part('d')));
        if (midnight === undefined) return [];
        const from = timeOf(zone, midnight + (clock?.sinceMidnight ?? 0));
        const to = clock ? from + clock.length : timeOf(zone, midnight + DAY);
        return {
          from,
          to,
          isIncluded: !clock,
          dependsOnLog: !year || formats.length > 1,
          isLikeLog: dateOrderOf(format) === order,
        };
      });
    });
    // What could be read in several ways is read as the log is, and else as what lies nearest to it.
    const distance = ({ from, to }: Typed): number =>
      Math.max(0, (span?.start ?? now) - to, from - (span?.end ?? now));
    const [best] = readings.sort(
      (a, b) => Number(b.isLikeLog) - Number(a.isLikeLog) || distance(a) - distance(b),
    );
    if (best) return best;
  }
  return undefined;
}

function readMonthOrYear(text: string, { clock }: TimeContext): Typed | undefined {
  const [, year, month] = /^((?:19|20)\d\d)(?:[-/.](0?[1-9]|1[0-2]))?[-/.]?$/.exec(text) ?? [];
  if (!year) return undefined;
  const [from, to] = (month ? [Number(month) - 1, Number(month)] : [0, 12]).map((index) =>
    timeOf(clock, Date.UTC(Number(year), index)),
  ) as [number, number];
  return { from, to, isIncluded: true, dependsOnLog: false };
}

function readRelative(text: string, { now, span }: TimeContext): Typed | undefined {
  const [, base = 'now', sign = '-', amount = ''] = /^(start|end|now)?\s*([+-])?\s*(.*?)(?: ago)?$/.exec(
    text.toLowerCase(),
  )!;
  const length = amount === '' && /^[a-z]+$/i.test(text) ? 0 : parseLength(amount);
  if (length === undefined) return undefined;
  const from =
    (base === 'now' ? now : (span?.[base as 'start' | 'end'] ?? now)) + (sign === '-' ? -length : length);
  const isEdge = length === 0 && base !== 'now';
  // The log's own ends leave nothing out, not even a stamp that is astray.
  if (isEdge)
    return {
      from: base === 'start' ? -Infinity : from,
      to: base === 'end' ? Infinity : from + INSTANT,
      isIncluded: base === 'end',
      dependsOnLog: true,
    };
  return { from, to: from + INSTANT, isIncluded: false, dependsOnLog: base !== 'now' };
}

function readEpoch(text: string): Typed | undefined {
  const [, seconds, fraction = ''] = /^@?(\d{10})\.?(\d*)$/.exec(text) ?? [];
  if (!seconds || (!text.includes('.') && fraction.length % 3 !== 0)) return undefined;
  const from = Number(seconds) * SECOND + Number(fraction.slice(0, 6).padEnd(6, '0')) / 1000;
  return {
    from,
    to: from + SECOND / 10 ** Math.min(6, fraction.length),
    isIncluded: false,
    dependsOnLog: false,
  };
}

function tryToRead(typed: string, context: TimeContext): Typed | undefined {
  const text = typed.trim().replace(/^[["']|[\]"']$/g, '');
  return text === '' || text.length > 100
    ? undefined
    : (readRelative(text, context) ??
        readMonthOrYear(text, context) ??
        readEpoch(text) ??
        readClockAlone(text, context) ??
        readDate(text, context) ??
        readDate(text.replace(CLOCK_FIRST, '$2 $1'), context));
}

/** Outside a time's own place, `1.2.3` and `10-12` are more likely something else. */
const SHOWS_A_DATE =
  /^\d{4}[-/.]\d\d?(?!\d)|\d[-/.]\d\d?[-/.]\d{4}|\d\/\d\d?\/\d\d|^\d\d([-.])\d\d\1\d\d|\d:\d\d|[a-z]{3}.*\d|\d.*[a-z]{3}|年|^\d{8}[T _-]\d/i;

/** A field's value as a time, if it has a date. */
export function readDatedValue(value: string, context: TimeContext): number | undefined {
  const text = value.trim().replace(/^\[(.*)\]$/, '$1');
  if (text.length > 100 || !SHOWS_A_DATE.test(text)) return undefined;
  // As a spreadsheet writes a month.
  const [, month, shortYear] = /^([a-z]{3})-(\d\d)$/i.exec(text) ?? [];
  if (month) return readDate(`1-${month}-${shortYear}`, context)?.from;
  // No stamp is that far off, but a date of birth may be, or one that stands for never.
  const [, far, day = '', rest] = /^(?!19|20)(\d{4})(-\d\d-\d\d)(.*)/.exec(text) ?? [];
  const shifted = far && readDate(`2000${day}${rest}`, context)?.from;
  if (shifted) return shifted + Date.parse(far + day) - Date.parse(`2000${day}`);
  const read = readMonthOrYear(text, context) ?? readDate(text, context);
  return (read ?? readDate(text.replace(CLOCK_FIRST, '$2 $1'), context))?.from;
}

/** Whether what a field is compared with is a time, where it could also be any text. */
export function isMeantAsTime(typed: string): boolean {
  return (SHOWS_A_DATE.test(typed) || /^\d\d? ?[ap]m$/i.test(typed)) && isTypedTime(typed);
}

export const isTypedTime = (text: string): boolean => tryToRead(text, NO_CONTEXT) !== undefined;

/** Throws a `UserError` for what is no time. */
export function readTypedTime(typed: string, context: TimeContext): Typed {
  const read = tryToRead(typed, context);
  if (!read)
    throw new UserError(
      `"${typed}" is not a time. Give one such as 2026-03-14 14:03, 14:03, 15m, start+10m or end-1h`,
    );
  return read;
}

/** For telling whether a text is a time, and what it needs, before anything is known of the log. */
export const NO_CONTEXT: TimeContext = { clock: UTC, now: Date.UTC(2000, 6) };

/** Where a range starts, and what it ends before. */
export function boundsOf(
  since: string | undefined,
  until: string | undefined,
  context: TimeContext,
): { from: number; to: number } {
  const from = since === undefined ? -Infinity : readTypedTime(since, context).from;
  const end =
    until === undefined
      ? undefined
      : readTypedTime(until, { ...context, after: Number.isFinite(from) ? from : undefined });
  return { from, to: end === undefined ? Infinity : end.isIncluded ? end.to : end.from };
}
