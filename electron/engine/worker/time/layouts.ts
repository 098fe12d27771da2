import type { DateOrder } from '../../../../shared/time/options';
import { ZONE_UNKNOWN } from '../kernel/stamp-codes';
import { zoneCodeOf } from '../kernel/zone-words';

// The parts that stamps are made of. A layout is any date here, a joint and a clock time, so a new one is a new row.

/** Each row has the ways to read the same characters. `?` is one of `SIGNS`, and `_` may also be a space or nothing. */
const DATES: string[][] = [
  ['%Y?%m?%d'],
  ['%d?%m?%Y', '%m?%d?%Y'],
  ['%d_%b_%Y'],
  ['%Y_%b_%d'],
  ['%b %d, %Y'],
  ['%b_%d_%Y'],
  ['%d %b, %Y'],
  ['%d?%b?%y'],
  ['%y?%m?%d', '%d?%m?%y', '%m?%d?%y'],
  ['%m?%d?%y', '%d?%m?%y'],
  ['%Y年%m月%d日'],
  ['%Y. %m. %d.'],
  ['%!L%Y%m%d'],
  ['%!L%y%m%d'],
  ['%Y%m%d'],
  ['%y%m%d', '%d%m%y', '%m%d%y'],
  // With no year.
  ['%b?%d'],
  ['%b %d'],
  ['%d_%b'],
  ['%!L%m%d'],
  ['%m?%d', '%d?%m'],
  ['%m%d'],
];

const SIGNS = '[-/._]';
export const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH =
  '(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)';
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6}';

/** `capture` wraps the pattern of each part of the date. */
function patternOf(date: string, capture = (pattern: string): string => pattern): string {
  // Digits that nothing parts have their full width.
  const number = /%[myY]%d|%d%m/.test(date) ? '\\d\\d' : '\\d\\d?';
  const parts: Record<string, string> = { Y: '(?:19|20)\\d\\d', y: '\\d\\d', m: number, d: number, b: MONTH };
  const signs: Record<string, string> = {
    '?': SIGNS,
    _: '[-/. ]?',
    ' ': ' +',
    '.': '\\.',
    '%!L': '[DIWEF]',
  };
  return date.replace(/%!L|%(.)|[?_ .]/g, (sign, letter?: string) =>
    letter ? capture(parts[letter]!) : signs[sign]!,
  );
}

/** With the signs that the text has. Nothing if it cannot be read this way round, as `18.2.0` cannot with its year last. */
function formatOf(date: string, text: string): string | undefined {
  const pattern = patternOf(date.replace(/[?_]/g, '<$&>')).replace(/<(.*?)>/g, '($1)');
  const signs = new RegExp(`^${pattern}$`, 'i').exec(text)?.slice(1);
  return signs && date.replace(/[?_]/g, () => signs.shift()!);
}

export function dateOrderOf(format: string): DateOrder {
  const letters = format
    .match(/%[dmby]/gi)!
    .join('')
    .replaceAll('%', '')
    .toLowerCase();
  return letters.startsWith('y') ? 'ymd' : letters.startsWith('d') ? 'dmy' : 'mdy';
}

/** Something that looks like a stamp. */
export interface Sighting {
  start: number;
  /** More than one where day and month could be either way round. */
  formats: string[];
  /** What follows the time on this line, and may only be the start of its message. */
  extras: string[];
  hasClock: boolean;
}

export const ANCHORS = ' \t[(<|,;="\':>{@#*';
/** These stand before the time. The kernel has them too. */
const HALF_WORDS = '上午|下午|午前|午後|오전|오후';
const JOINT = String.raw` ?(?:${HALF_WORDS}) ?| ${WEEKDAY} |T|,? +(?:at |--? |[@|] )?|::|[-:_@|,;\t/.]|\] ?\[|","|`;
const CLOCK = String.raw`\d\d?:\d\d?:\d\d?|\d\d[._-]\d\d[._-]\d\d|\d\d?[時时]\d\d?分\d\d?(?=秒)|\d\d?:\d\d|\d{6}(?:\d{3})?`;
const FRACTION = String.raw`(?:[.,]\d+)?`;
const HALF_DAY = String.raw`[ \u202f\xa0]?(?:[AaPp](?:\.[ \xa0]?)?[Mm]\b\.?|[πμ]μ)`;
const ZONE = String.raw` (?:\(?[+-]\d+(?::\d\d(?!\.?\d)|\.\d+)?|\(?[A-Z]{1,5}\b(?:[+-][\d:]+)?|[A-Z][A-Za-z]+/[\w/-]+)|UTC|GMT`;
/** In the order in which they may follow a clock time. */
export const EXTRAS = [':%f', ':%!K', '%p', '%Z', ' %Y', ' %z'];
/** Among extras: something stands where a zone would, and is none. */
export const NO_ZONE = 'no zone';
const TAIL = new RegExp(
  String.raw`^(:\d{6}(?!\d))?(:\d{1,3}(?!\d))?${FRACTION}(${HALF_DAY})?(${ZONE})?(?:( (?:19|20)\d\d\b(?![-/.]\d))( [+-]\d{4}\b| [A-Z]{3,4}\b)?)?`,
);

/** `03/14-10:17` is no date with a year. */
function withOneSign(pattern: string): string {
  const parts = pattern.split(SIGNS);
  return parts.length > 2 ? ['-', '/', '\\.', '_'].map((sign) => parts.join(sign)).join('|') : pattern;
}

let compiled: Record<'dateFirst' | 'clockFirst' | 'dateAlone', RegExp> | undefined;

function patterns(): NonNullable<typeof compiled> {
  if (compiled) return compiled;
  const before = `(?<![^${ANCHORS}])`;
  const date = `(?<weekday>${WEEKDAY},? +)?(?:${DATES.map(([first], row) => `(?<r${row}>${withOneSign(patternOf(first!))})`).join('|')})`;
  return (compiled = {
    dateFirst: new RegExp(`${before}${date}(?<joint>${JOINT})(?<clock>${CLOCK})(?!\\d)`, 'gi'),
    clockFirst: new RegExp(
      `${before}(?<clock>\\d\\d?:\\d\\d:\\d\\d)${FRACTION}(?<half>${HALF_DAY})?(?<joint>,? +(?:- )?|\\] ?\\[|[-|,;\\t])${date}(?![\\d:])`,
      'gi',
    ),
    dateAlone: new RegExp(`^${date}(?![\\d/.-]\\d|\\d)`, 'i'),
  });
}

const hasYear = (format: string): boolean => /%y/i.test(format);

function datesOf(groups: Record<string, string | undefined>): string[] {
  const row = DATES.findIndex((_, at) => groups[`r${at}`] !== undefined);
  const weekday = groups.weekday?.replace(/^\w+/, '%a').replace(/ +/, ' ') ?? '';
  return DATES[row]!.flatMap((date) => formatOf(date, groups[`r${row}`]!) ?? []).map(
    (date) => weekday + date,
  );
}

function jointOf(text: string): string {
  return text.replace(/\s+/g, ' ').replace(new RegExp(HALF_WORDS), '%p').replace(new RegExp(WEEKDAY), '%a');
}

export function clockFormatOf(clock: string): string {
  if (/^\d+$/.test(clock)) return clock.length > 6 ? '%H%M%S%f' : '%H%M%S';
  const letters = ['%H', '%M', '%S'];
  return clock.replace(/\d+/g, () => letters.shift()!);
}

/** Those of `EXTRAS` that the text after a clock time starts with; and an offset of hours alone, which could be any number. */
export function extrasIn(rest: string): string[] {
  const tail = TAIL.exec(rest)!;
  const zone = tail[4]?.replace(/^ \(?/, '');
  const isZone =
    zone !== undefined &&
    (/^[+-](0\d|1[0-4])(:?(00|15|30|45))?$|^[A-Z].*[\d/]/.test(zone) || zoneCodeOf(zone) !== ZONE_UNKNOWN);
  if (zone && !isZone) return [...EXTRAS.filter((_, at) => at < 3 && tail[at + 1]), NO_ZONE];
  if (/[A-Z]/.test(tail[6] ?? '') && zoneCodeOf(tail[6]!.trim()) === ZONE_UNKNOWN) tail[6] = '';
  return [...EXTRAS.filter((_, at) => tail[at + 1]), ...(zone?.match(/^[+-]\d\d$/) ?? [])];
}

/** The less a date shows of itself, the more the rest has to look like a stamp. */
function isPlausible(date: string, joint: string, clock: string): boolean {
  const isBare = /%m%d|%d%m/.test(date);
  const isCompact = /^\d+$/.test(clock);
  if (date.includes('%!L')) return clock.includes(':');
  if (joint === '') return isCompact ? date === '%Y%m%d' : date.includes('日');
  if (date.endsWith('%m%d') && !hasYear(date)) return joint === '/' && isCompact;
  if (!hasYear(date)) return /:.*:/.test(clock) && !/^[:.]/.test(joint);
  if (isCompact) return /^[T _:-]$/.test(joint) && (isBare || date.startsWith('%Y'));
  return /[:分]/.test(clock) || (/%[Yb]/.test(date) && /^[T _-]$/.test(joint));
}

/** The stamps that may be in a line's start, or in a value. */
export function sightingsIn(text: string): Sighting[] {
  const { dateFirst, clockFirst, dateAlone } = patterns();
  const sightings: Sighting[] = [];
  for (const { 0: whole, index: start, groups } of text.matchAll(dateFirst)) {
    const [dates, joint, clock] = [datesOf(groups!), jointOf(groups!.joint!), groups!.clock!];
    if (!dates[0] || !isPlausible(dates[0], joint, clock)) continue;
    const extras = extrasIn(text.slice(start + whole.length)).filter(
      (extra) => !extra.startsWith(' ') || (dates[0]!.includes('%b') && !hasYear(dates[0]!)),
    );
    sightings.push({
      start,
      formats: dates.map((date) => date + joint + clockFormatOf(clock)),
      extras,
      hasClock: true,
    });
  }
  for (const { index: start, groups } of sightings.length > 0 ? [] : text.matchAll(clockFirst)) {
    const clock = `%H:%M:%S${groups!.half ? '%p' : ''}${groups!.joint!.replace(/\s+/g, ' ')}`;
    const formats = datesOf(groups!)
      .filter((date) => hasYear(date) && !/%m%d|%d%m/.test(date))
      .map((date) => clock + date);
    if (formats.length > 0) sightings.push({ start, formats, extras: [], hasClock: true });
  }
  const alone = sightings.length > 0 ? undefined : dateAlone.exec(text);
  const formats = alone
    ? datesOf(alone.groups!).filter(
        (date) => hasYear(date) && !date.includes('%!L') && !/%y%m|%[md]%y/.test(date),
      )
    : [];
  return formats.length > 0 ? [{ start: 0, formats, extras: [], hasClock: false }] : sightings;
}

let typedDates: RegExp[] | undefined;

/** For a typed time: the ways to read the date that it starts with, each with its numbers or names, and the rest. */
export function* datesAtStartOf(
  text: string,
): Generator<{ formats: string[]; parts: string[]; rest: string }> {
  typedDates ??= DATES.map(
    ([first]) => new RegExp(`^(?:${WEEKDAY},? +)?${patternOf(first!, (part) => `(${part})`)}`, 'i'),
  );
  for (const [row, formats] of DATES.entries()) {
    const found = typedDates[row]!.exec(text);
    if (found) yield { formats, parts: found.slice(1), rest: text.slice(found[0].length) };
  }
}
