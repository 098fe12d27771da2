import { DAY } from '../../../shared/time/zone';
import type { Log, TrueEntry } from './logs';

// What a view of some logs should have, worked out in the plainest way.

export interface NaiveFilter {
  from: number;
  to: number;
  level: number;
  /** Each clause is a word to have, or to lack. */
  terms: { word: string; negated: boolean }[];
  before: number;
  after: number;
  entries: boolean;
  merge: boolean;
  maxMatches?: number;
}

export interface NaiveRow {
  file: number;
  line: number;
  text: string;
  /** -1 before the first. */
  entry: number;
  time: number;
  level: number;
  startsEntry: boolean;
  isMatch: boolean;
  /** It is one of those that are counted. */
  counts: boolean;
}

/** The lines of one file, grouped as the filter matches them. */
function unitsOf(log: Log, file: number, byEntries: boolean): NaiveRow[][] {
  const stamped = log.entries.filter(({ time }) => !Number.isNaN(time));
  const preamble: TrueEntry = {
    time: log.style === 'table' ? NaN : (stamped[0]?.time ?? NaN),
    level: 0,
    lines: log.preamble,
  };
  let line = 0;
  const entries = [preamble, ...log.entries].map(({ time, level, lines }, at) =>
    lines.map((text, nth) => ({
      file,
      line: line++,
      text,
      entry: at - 1,
      time,
      level,
      startsEntry: at > 0 && nth === 0,
      isMatch: false,
      counts: false,
    })),
  );
  return byEntries ? entries.filter((rows) => rows.length > 0) : entries.flat().map((row) => [row]);
}

function matchesOf(
  log: Log,
  units: NaiveRow[][],
  { from, to, level, terms, entries }: NaiveFilter,
): number[] {
  return units.flatMap((rows, at) => {
    const [first] = rows as [NaiveRow];
    const isInRange = (from === -Infinity && to === Infinity) || (first.time >= from && first.time < to);
    const has = (word: string): boolean => rows.some(({ text }) => text.includes(word));
    const isHeader = entries && first.entry < 0 && log.style === 'table';
    return isInRange &&
      first.level >= level &&
      !isHeader &&
      terms.every(({ word, negated }) => has(word) !== negated)
      ? at
      : [];
  });
}

/** The entries that move with the one before them. */
function followersOf({ entries }: Log): Set<number> {
  const stamped = entries.flatMap(({ time }, at) => (Number.isNaN(time) ? [] : { time, at }));
  const isAstray = (at: number): boolean => {
    // The first is held against the two after it.
    const isLate = stamped[0]!.time > (stamped[1]?.time ?? NaN);
    const around = at > 0 ? [at - 1, at + 1] : isLate ? [1, 2] : [2, 1];
    const [before = NaN, after = NaN] = around.map((place) => stamped[place]?.time);
    const { time } = stamped[at]!;
    return (
      after >= before - DAY &&
      ((time - before > DAY && time - after > DAY) || (before - time > DAY && after - time > DAY))
    );
  };
  const steady = new Set(stamped.filter((_, at) => !isAstray(at)).map(({ at }) => at));
  return new Set([...entries.keys()].filter((at) => !steady.has(at)));
}

/** Always the earliest next entry. Returns a number for each file's entries by which they sort. */
function mergedPlaces(logs: Log[]): number[][] {
  const places = logs.map((): number[] => []);
  const followers = logs.map(followersOf);
  const nextTime = (file: number): number => {
    const at = places[file]!.length;
    return logs[file]!.style === 'none'
      ? Number.MAX_VALUE
      : followers[file]!.has(at)
        ? -Infinity
        : logs[file]!.entries[at]!.time;
  };
  for (let place = 0; ; place++) {
    const waiting = [...logs.keys()].filter((file) => places[file]!.length < logs[file]!.entries.length);
    const [file] = waiting.sort((a, b) =>
      nextTime(a) < nextTime(b) ? -1 : Number(nextTime(a) > nextTime(b)),
    );
    if (file === undefined) return places;
    places[file]!.push(place);
  }
}

export function naiveRows(logs: Log[], filter: NaiveFilter): NaiveRow[] {
  const { merge, maxMatches = Infinity, entries } = filter;
  const picks =
    filter.terms.length > 0 || filter.level > 0 || filter.from > -Infinity || filter.to < Infinity;
  const [before, after] = picks ? [filter.before, filter.after] : [0, 0];
  const places = mergedPlaces(logs);
  const inOrder = (rows: NaiveRow[]): NaiveRow[] =>
    merge
      ? rows.toSorted(
          (a, b) => places[a.file]![Math.max(0, a.entry)]! - places[b.file]![Math.max(0, b.entry)]!,
        )
      : rows;
  const files = logs.map((log, file) => {
    const units = unitsOf(log, file, entries);
    return { units, matches: matchesOf(log, units, filter) };
  });
  const starts = files.map(({ units, matches }) => matches.map((at) => units[at]![0]!));
  const counts = (start: NaiveRow): boolean => !entries || start.entry >= 0;
  const wanted = new Set<NaiveRow>();
  for (const together of merge ? [inOrder(starts.flat())] : starts) {
    let left = maxMatches;
    for (const start of together) {
      if (left === 0) break;
      wanted.add(start);
      if (counts(start)) left--;
    }
  }
  return inOrder(
    files.flatMap(({ units, matches }) => {
      const kept = matches.filter((at) => wanted.has(units[at]![0]!));
      return units.flatMap((rows, at) =>
        kept.some((match) => at >= match - before && at <= match + after)
          ? rows.map((row) => ({
              ...row,
              isMatch: kept.includes(at),
              counts: wanted.has(row) && counts(row),
            }))
          : [],
      );
    }),
  );
}
