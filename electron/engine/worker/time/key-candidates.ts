import { Ballot, vote, type Candidate } from './ballot';
import { clockFormatOf, extrasIn, sightingsIn, type Sighting } from './layouts';
import { sightingsOf } from './text-candidates';
import type { Named } from './values';

// Stamps that are the value of a key or a column.

/** From the likeliest to be the time of the entry itself. Names are compared with their signs taken out. */
const NAMES = [
  /^(realtimetimestamp|timestamp|t|tdate|time|ts|datetime|dateandtime|asctime|instantepochsecond)$/,
  /^(event|log|record|system)(time|timestamp|date|datetime)$|^time(stamp)?(created|generated|utc|local|iso8601|millis|ms|unixnano|nano|unix)$/,
  /^(date|day|dt|when|at|epoch|epochms|unixtime|created|createdat|start|starttime|startutc|startedat|msec|rt)$/,
  /(time|timestamp|date)$/,
];
const NUMBER = /^[12](?:\d{9}(?:\d{3}){0,3}(?:\.\d+)?|\.\d+e\+?0?9)$/i;
const CLOCK = /^\d\d?:\d\d(?::\d\d)?/;
const BARE_CLOCK = /^(?:\d{6}|\d\d\.\d\d\.\d\d)(?!\d)/;
const CLOCK_NAME = /^(time|clock|(uhr)?zeit|heure|hora)$/i;
const LENGTH_NAME = /duration|elapsed|length/i;
const MICROSOFT_DATE = /^\/Date\(\d{13}[)+-]/;
/** After a stamp of text that comes first in the line, as a container's or syslog's does. */
const KEYED_RANK = 200;

function rankOf(name: string): number {
  const rank = NAMES.findIndex((pattern) => pattern.test(name.toLowerCase().replace(/[^a-z\d]/g, '')));
  return rank < 0 ? NAMES.length : rank;
}

function sightingOf(value: string, mayBeEpoch: boolean, format?: string): Sighting | undefined {
  if (value.length > 64) return undefined;
  if (format) return sightingsOf(format, value).find(({ start }) => start === 0);
  if (mayBeEpoch && NUMBER.test(value)) return { start: 0, formats: ['%s'], extras: [], hasClock: true };
  // The slash is escaped in the file.
  if (MICROSOFT_DATE.test(value)) return { start: 0, formats: ['\\/Date(%s'], extras: [], hasClock: true };
  const sighting = sightingsIn(value).find(({ start }) => start === 0);
  // A message that begins with a stamp is not one, and neither is a date with a clock time that cannot be read.
  const isWhole = sighting?.hasClock
    ? !/[a-z]{2} +[a-z]{2}/.test(value.slice(16))
    : value.length <= 20 && !/\d:\d|\d[ T]\d\d?\D\d/.test(value);
  return isWhole ? sighting : undefined;
}

function ballotOf(sightings: (Sighting | undefined)[]): Ballot[] {
  const ballots = new Map<string, Ballot>();
  for (const sighting of sightings) if (sighting) vote(ballots, '', sighting, () => new Ballot(sighting));
  return [...ballots.values()].sort((a, b) => b.votes - a.votes).slice(0, 2);
}

/** The clock time that goes with a date: the nearest column or key that is named as one, or stands next to it. */
function clockFor(date: Named, all: Named[]): { named: Named; tails: string[] } | undefined {
  const distance = (other: Named): number => Math.abs(all.indexOf(other) - all.indexOf(date) - 0.1);
  const clocksOf = ({ name, values }: Named): RegExpExecArray[] =>
    values.flatMap((value) => {
      const found =
        value.length < 32 && (CLOCK.exec(value) ?? (CLOCK_NAME.test(name) && BARE_CLOCK.exec(value)));
      return found ? [found] : [];
    });
  const [named] = all
    .filter(
      (other) => other !== date && other.place.kind === date.place.kind && !LENGTH_NAME.test(other.name),
    )
    .filter(
      (other) =>
        CLOCK_NAME.test(other.name) ||
        (clocksOf(other).length >= other.values.length / 2 &&
          (/time|hour|start|begin/i.test(other.name) || distance(other) < 1)),
    )
    .sort(
      (a, b) => Math.sign(clocksOf(b).length) - Math.sign(clocksOf(a).length) || distance(a) - distance(b),
    );
  if (!named) return undefined;
  const [ballot] = ballotOf(
    clocksOf(named).map(({ 0: clock, input }) => ({
      start: 0,
      formats: [clockFormatOf(clock)],
      extras: extrasIn(input.slice(clock.length)),
      hasClock: true,
    })),
  );
  const { place } = named;
  const next = all[all.indexOf(named) + 1]?.values ?? [''];
  // The next column may go on with the time, as AM or PM or its zone.
  const extra = ['%p', '%Z'].find((each) =>
    next.every(
      (value) =>
        value.length < 32 && !/^[+-]\d\d$|[a-z ]\w* /i.test(value) && extrasIn(` ${value}`).includes(each),
    ),
  );
  const rests =
    extra && place.kind === 'cell' ? [place.delimiter + extra, `"${place.delimiter}"${extra}`] : [''];
  const format = ballot?.layoutsAt(place)[0]!.format;
  return { named, tails: format ? rests.map((rest) => `%!N${format}${rest}`) : [] };
}

/** Log4j 2 writes them apart from the seconds. */
function nanosecondsFor({ name }: Named, all: Named[]): { named: Named; tails: string[] } | undefined {
  const named = name === 'instant.epochSecond' && all.find((other) => other.name === 'instant.nanoOfSecond');
  return named ? { named, tails: ['%!N%!J'] } : undefined;
}

/** With `only`, the user has named the field. */
export function keyCandidates(all: Named[], format?: string, only?: Named): Candidate[] {
  return (only ? [only] : all).flatMap((named) => {
    const { name, place, values } = named;
    const rank = only ? 0 : rankOf(name);
    const isKnown = rank < NAMES.length;
    if (!/\d\d/.test(values[0]!) && !isKnown) return [];
    const hasCommas =
      place.kind === 'cell' && place.delimiter === ',' && !values.some((value) => value.includes(','));
    const sightings = values.slice(0, 60).map((value) => sightingOf(value, isKnown, format));
    return ballotOf(sightings).flatMap((ballot): Candidate[] => {
      const clock = ballot.first.hasClock ? nanosecondsFor(named, all) : clockFor(named, all);
      // A date with a clock time that cannot be read is not midnight.
      if (clock?.tails.length === 0) return [];
      const isEpoch = ballot.first.formats[0] === '%s' && !format;
      const isDate = !ballot.first.hasClock && !clock;
      if (isDate && (rank > 2 || (!only && /^\d+$/.test(values[0]!) && !/date|day/i.test(name)))) return [];
      const layouts = ballot
        .layoutsAt(place, { hasCommas, secondPlace: clock?.named.place })
        .flatMap((layout) =>
          (clock?.tails ?? ['']).map((tail) => ({ ...layout, format: layout.format + tail })),
        );
      const where = `${place.kind === 'cell' ? 'column' : 'key'} "${name}"${clock ? ` with "${clock.named.name}"` : ''}`;
      // The nearer the top, and the earlier in the line.
      const order =
        (place.kind === 'json' && rank > 0 ? place.path.length - 1 : 0) + all.indexOf(named) / all.length;
      const leastShare = only ? 0 : rank < 2 && place.kind !== 'pair' ? 0.02 : rank < 2 ? 0.2 : 0.5;
      return [
        {
          layouts,
          rank: KEYED_RANK + (clock ? Math.min(10 * rank, 12) : 10 * rank) + order + (isDate ? 3000 : 0),
          leastShare,
          mustBe: !isEpoch || rank < 2 ? undefined : rank === 2 ? 'plausible' : 'steady',
          where,
        },
      ];
    });
  });
}
