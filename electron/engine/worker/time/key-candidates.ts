import { Ballot, vote, type Candidate } from './ballot';
import { clockFormatOf, extrasIn, sightingsIn, type Sighting } from './layouts';
import { sightingsOf } from './text-candidates';
import type { Named } from './values';

// Stamps that are the value of a key or a column.

/** From the likeliest to be the time of the entry itself. Names are compared with their signs taken out. */
const NAMES = [
  /^(realtimetimestamp|timestamp|t|tdate|time|ts|datetime|dateandtime|asctime|instantepochsecond)$/,
  /^(event|log|record|system)(time|timestamp|date|datetime)$|^time(stamp)?(created|generated|utc|local|iso8601|millis|ms|unixnano|nano|unix)$/,
  /^(date|day|dt|when|at|epoch|epochms|unixtime|created|createdat|start|starttime|startutc|startedat|msec)$/,
  /(time|timestamp|date)$/,
];
const NUMBER = /^[12](?:\d{9}(?:\d{3}){0,3}(?:\.\d+)?|\.\d+e\+?0?9)$/i;
const CLOCK = /^\d\d?:\d\d(?::\d\d)?/;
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

/** The clock time that goes with a date: the nearest column or key that holds nothing else. */
function clockFor(date: Named, all: Named[]): { named: Named; tail: string } | undefined {
  const distance = (other: Named): number => Math.abs(all.indexOf(other) - all.indexOf(date) - 0.1);
  const [named] = all
    .filter(
      ({ values, place }) =>
        place.kind === date.place.kind && values.every((value) => CLOCK.test(value) && value.length < 32),
    )
    .filter((other) => /time|clock|hour|zeit|heure|hora/i.test(other.name) || distance(other) < 1)
    .sort((a, b) => distance(a) - distance(b));
  if (!named) return undefined;
  const [ballot] = ballotOf(
    named.values.map((value) => {
      const [clock] = CLOCK.exec(value)!;
      return {
        start: 0,
        formats: [clockFormatOf(clock)],
        extras: extrasIn(value.slice(clock.length)),
        hasClock: true,
      };
    }),
  );
  return { named, tail: `%!N${ballot!.layoutsAt(named.place)[0]!.format}` };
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
      const clock = ballot.first.hasClock ? undefined : clockFor(named, all);
      const isDate = !ballot.first.hasClock && !clock;
      if (isDate && (rank > 2 || (!only && /^\d+$/.test(values[0]!) && !/date|day/i.test(name)))) return [];
      const layouts = ballot
        .layoutsAt(place, { hasCommas, secondPlace: clock?.named.place })
        .map((layout) => ({ ...layout, format: layout.format + (clock?.tail ?? '') }));
      const where = `${place.kind === 'cell' ? 'column' : 'key'} "${name}"${clock ? ` with "${clock.named.name}"` : ''}`;
      // The nearer the top, and the earlier in the line.
      const order =
        (place.kind === 'json' && rank > 0 ? place.path.length - 1 : 0) + all.indexOf(named) / all.length;
      const leastShare = only ? 0 : rank < 2 && place.kind !== 'pair' ? 0.02 : rank < 2 ? 0.2 : 0.5;
      return [
        {
          layouts,
          rank: KEYED_RANK + 10 * (clock ? Math.min(rank, 1) : rank) + order + (isDate ? 3000 : 0),
          leastShare,
          where,
        },
      ];
    });
  });
}
