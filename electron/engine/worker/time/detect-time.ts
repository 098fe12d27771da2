import { NO_TIME, type DateOrder, type TimeOptions } from '../../../../shared/time/options';
import { DAY, UTC } from '../../../../shared/time/zone';
import { isComment } from '../fields/comments';
import { grammarOf } from '../fields/delimited';
import { indexOfName, type Scheme, type Table } from '../fields/scheme';
import { splitterFor } from '../fields/split';
import { LEVEL_OF_EVERY_LINE, ZONE_EPOCH } from '../kernel/stamp-codes';
import { UNCLEAR_ZONES } from '../kernel/zone-words';
import { spread, type Candidate } from './ballot';
import { Calendar, writtenAt, type Written } from './calendar';
import { withLevels } from './detect-levels';
import { headerFieldsOf, unitsBefore } from './header';
import { keyCandidates } from './key-candidates';
import { dateOrderOf } from './layouts';
import { tryRule } from './records';
import { ruleWith, type StampLayout, type StampRule } from './rule';
import { textCandidates } from './text-candidates';
import { namedValuesIn } from './values';

// Chooses a file's stamps once, by a vote over samples from its head, its middle and its tail.

/** What the samples say of a file's time. */
export interface Verdict {
  rule: StampRule;
  /** Each record is an entry, with or without a stamp. */
  isTable: boolean;
  /** Such as `key "ts"`. */
  where?: string;
  /** The order of day and month, if the values left it open. */
  guessedOrder?: DateOrder;
  /** An abbreviation that stands for several zones, and is passed over. */
  unclearZone?: string;
  /** Those of the sample that tell its years and its zones: the first three, the last, and each that starts another day or zone. */
  stamps: (Written & { isEpoch: boolean })[];
}

export interface TimeSample {
  lines: string[];
  scheme: Scheme;
  options: TimeOptions;
  /** When the file was last written. */
  modified: number;
}

interface Trial extends Candidate {
  layout: StampLayout;
  /** The lines that it fits, and their times. */
  fits: number[];
  times: number[];
  guessedOrder?: DateOrder;
}

const VOTING_LINES = 200;
const HEADER_LINES = 50;
/** Earlier numbers are more often ids that count up from a thousand million. */
const EARLIEST_EPOCH = Date.UTC(2003, 0);

function timesUnder(layout: StampLayout, lines: string[]): Pick<Trial, 'layout' | 'fits' | 'times'> {
  const records = tryRule(ruleWith({ layouts: [layout] }), lines);
  const calendar = new Calendar({ zone: UTC, firstYear: 2000 });
  const fits = lines.flatMap((_, line) => (records.hasStamp(line) ? line : []));
  let time = NaN;
  return { layout, fits, times: fits.map((line) => (time = calendar.timeAt(records, line, time))) };
}

const spanOf = (times: number[]): number => Math.max(...times) - Math.min(...times);

/** Settles day or month first: by the values, then by the shortest span, then by what lies nearest the file's own date. */
function tryCandidate(candidate: Candidate, lines: string[], { options, modified }: TimeSample): Trial {
  const { layouts } = candidate;
  const wanted = layouts.filter(
    ({ format }) => layouts.length > 1 && dateOrderOf(format) === options.dateOrder,
  );
  const all = (wanted.length > 0 ? wanted : layouts).map((layout) => timesUnder(layout, lines));
  const most = Math.max(...all.map(({ fits }) => fits.length));
  const valid = all.filter(({ fits }) => fits.length === most);
  const hasShortYear = layouts[0]!.format.includes('%y');
  const past = valid.filter(
    ({ times }) => !hasShortYear || times.at(-1)! <= Math.max(modified, Date.now()) + 2 * DAY,
  );
  const age = ({ times }: (typeof all)[number]): number => Math.abs(modified - times.at(-1)!);
  const isUsual = ({ layout: { format } }: (typeof all)[number]): boolean =>
    dateOrderOf(format) === (/%d\/%m|%m\/%d/.test(format) || !/%y/i.test(format) ? 'mdy' : 'dmy');
  const [best] = (past.length > 0 ? past : valid).sort(
    (a, b) =>
      Math.round(spanOf(a.times) / DAY) - Math.round(spanOf(b.times) / DAY) ||
      (hasShortYear ? Math.round(age(a) / (365 * DAY)) - Math.round(age(b) / (365 * DAY)) : 0) ||
      Number(age(b) < 2 * DAY) - Number(age(a) < 2 * DAY) ||
      Number(isUsual(b)) - Number(isUsual(a)),
  );
  return {
    ...candidate,
    ...best!,
    guessedOrder: valid.length > 1 && most > 0 ? dateOrderOf(best!.layout.format) : undefined,
  };
}

function passesForTime({ times, mustBe }: Trial, modified: number): boolean {
  if (!mustBe) return true;
  const rising = times.filter((time, at) => at > 0 && time >= times[at - 1]!).length;
  const isPlausible =
    Math.min(...times) >= EARLIEST_EPOCH && Math.max(...times) <= Math.max(modified, Date.now()) + 366 * DAY;
  const longestSpan = rising >= 0.8 * (times.length - 1) ? 5 * 366 * DAY : times.length >= 50 ? 92 * DAY : 0;
  return isPlausible && (mustBe === 'plausible' || (new Set(times).size >= 3 && spanOf(times) < longestSpan));
}

function choose(candidates: Candidate[], lines: string[], sample: TimeSample): Trial | undefined {
  const trials = candidates
    .map((candidate) => tryCandidate(candidate, lines, sample))
    .filter((trial) => {
      const { fits, leastShare } = trial;
      const share = fits.length / lines.length;
      const leads = fits[0] === 0 && leastShare <= 0.2 && (leastShare <= 0.02 || fits.length > 1);
      const isEnough =
        leads || (share >= leastShare && (fits.length >= 3 || share >= 0.5 || leastShare === 0));
      return fits.length > 0 && isEnough && passesForTime(trial, sample.modified);
    });
  const most = Math.max(...trials.map(({ fits }) => fits.length));
  const varies = ({ times }: Trial): boolean => times.length < 10 || new Set(times).size > 1;
  return trials
    .filter(({ fits }) => fits.length >= 0.8 * most)
    .sort((a, b) => Number(varies(b)) - Number(varies(a)) || a.rank - b.rank)[0];
}

/** A file may change its layout, or have two writers. A date in a payload, far from the log's own, is neither. */
function secondLayout(
  first: Trial,
  candidates: Candidate[],
  lines: string[],
  sample: TimeSample,
): Trial | undefined {
  const known = new Set(first.fits);
  const rest = lines.filter((_, line) => !known.has(line));
  const likely = candidates.filter(
    ({ leastShare, layouts }) => leastShare <= 0.02 || layouts[0]!.place.kind === 'cell',
  );
  const sameColumn = ({ layouts }: Candidate): boolean =>
    first.layout.place.kind !== 'cell' ||
    JSON.stringify(layouts[0]!.place) === JSON.stringify(first.layout.place);
  const second =
    rest.length > 0
      ? choose(
          likely.filter(sameColumn).map((each) => ({ ...each, leastShare: 0 })),
          rest,
          sample,
        )
      : undefined;
  if (!second || second.fits.length < 0.02 * first.fits.length) return undefined;
  const hasYears = [first, second].every(({ layout }) => /%[Yys]/.test(layout.format));
  const gap = spanOf([...first.times, ...second.times]) - spanOf(first.times) - spanOf(second.times);
  return !hasYears || gap <= 30 * DAY ? second : undefined;
}

function stampsOf(
  rule: StampRule,
  lines: string[],
): { entries: string[]; stamps: Verdict['stamps']; unclearZone?: string } {
  const records = tryRule(rule, lines);
  const fits = lines.flatMap((_, line) => (records.hasStamp(line) ? line : []));
  const all = fits.map((line) => ({
    ...writtenAt(records, line),
    isEpoch: records.zoneOf(line) === ZONE_EPOCH,
  }));
  const tells = ({ wall, zone }: Written, at: number): boolean =>
    at < 3 ||
    at === all.length - 1 ||
    zone !== all[at - 1]!.zone ||
    Math.floor(wall / DAY) !== Math.floor(all[at - 1]!.wall / DAY);
  const { start, end } = fits.length > 0 ? records.spanOf(fits.at(-1)!, 'stamp') : { start: 0, end: 0 };
  const text = Buffer.from(lines[fits.at(-1)!] ?? '').toString('utf8', start, end);
  return {
    entries: fits.map((line) => lines[line]!),
    stamps: all.filter(tells),
    unclearZone: UNCLEAR_ZONES.find((word) => text.includes(word)),
  };
}

function withHeader(rule: StampRule, all: string[]): StampRule {
  const lines = spread(all, HEADER_LINES);
  const records = tryRule(rule, lines);
  const stamped = lines.map((line, at) => ({
    line,
    stampEnd: unitsBefore(line, records.spanOf(at, 'stamp').end),
  }));
  return { ...rule, headerFields: headerFieldsOf(stamped) };
}

/** A table's comments do not vote. If it is read as a log, those among its rows do: they may have its stamps. */
function bodyOf({ lines, scheme }: TimeSample, table: Table | undefined): string[] {
  const filled = lines.slice(table?.leadingLines).filter((line) => line.trim() !== '');
  if (scheme.kind !== 'table') return filled;
  const grammar = grammarOf(scheme);
  const isRow = (line: string): boolean => !isComment(line, grammar);
  return table ? filled.filter(isRow) : filled.slice(Math.max(0, filled.findIndex(isRow)));
}

/** Where the field that the user has named for the time stands, if it is no key: in a pattern's group, or at a word. */
function placeOf(
  scheme: Scheme,
  field: string,
  isKey: boolean,
): { group?: StampRule['group']; word?: number } {
  const word = !isKey && /^[1-9]\d*$/.test(field) ? Number(field) - 1 : undefined;
  const index = indexOfName(scheme.names, field, false);
  if (scheme.kind !== 'pattern' || index < 0 || (scheme.hasWords && (isKey || word !== undefined)))
    return { word };
  // Declared columns are words, so a date takes the clock time that follows it.
  if (scheme.tail?.delimiter) return { word: index };
  return { group: { source: scheme.source, name: scheme.names[index] ?? field } };
}

/** Under a header, a bare number is a time only by its column's name. */
function verdictOf(sample: TimeSample, table: Table | undefined, hasHeader: boolean): Verdict {
  const { scheme, options } = sample;
  const { format, field } = options;
  const lines = bodyOf(sample, table);
  const voting = spread(lines, VOTING_LINES);
  const named = namedValuesIn(voting, table);
  const only =
    field === undefined
      ? undefined
      : (named.find(({ name }) => name === field) ??
        named.find(({ name }) => name.toLowerCase() === field.toLowerCase()) ??
        named.find(({ place }) => place.kind === 'cell' && String(place.index + 1) === field));
  const { group, word } = field === undefined ? {} : placeOf(scheme, field, only !== undefined);
  let candidates: Candidate[] = [];
  let tried = lines;
  if (group) {
    const split = splitterFor({ kind: 'pattern', source: group.source, names: [group.name] });
    tried = lines.map((line) => split(line)?.[0]?.value ?? '');
    candidates = textCandidates(tried, format, 0);
  } else if (format !== NO_TIME) {
    const isText = !table && (field === undefined || word !== undefined);
    candidates = [
      ...(isText
        ? textCandidates(lines, format, word).filter(({ mustBe }) => !(mustBe === 'steady' && hasHeader))
        : []),
      ...(field === undefined || only ? keyCandidates(named, format, only) : []),
    ];
  }
  const first = choose(candidates, tried, sample);
  const second = first && secondLayout(first, candidates, tried, sample);
  const hasCommas = scheme.kind === 'table' && scheme.delimiter === ',';
  const layouts = [first ?? [], second ?? []]
    .flat()
    .map(({ layout }) =>
      layout.place.kind === 'text' && hasCommas && !tried.some((line) => /:\d\d,\d{3}[ \]]/.test(line))
        ? { ...layout, hasCommas }
        : layout,
    );
  const rule = ruleWith({ layouts, group, how: table || !first ? LEVEL_OF_EVERY_LINE : 0 });
  const { entries, ...seen } = stampsOf(rule, lines);
  const headed = first ? spread(entries, VOTING_LINES) : voting;
  const where = group ? `field "${group.name}"` : first?.where;
  return {
    rule: withHeader(withLevels(rule, headed, named), headed),
    isTable: table !== undefined,
    where,
    guessedOrder: first?.guessedOrder,
    ...seen,
  };
}

export const hasTime = ({ rule }: Pick<Verdict, 'rule'>): boolean => rule.layouts.length > 0;

export function detectTime(sample: TimeSample): Verdict {
  const { scheme, lines, options } = sample;
  const table = scheme.kind === 'table' && scheme.delimiter < '\x80' ? scheme : undefined;
  // A log whose header has tabs or bars in it passes for a table too, but its stack traces are no records.
  const isSure =
    table !== undefined &&
    (options.field !== undefined ||
      (table.headerLine !== undefined && !lines[table.headerLine]?.startsWith('#')));
  const first = verdictOf(sample, isSure ? table : undefined, isSure);
  const second = table && !hasTime(first) ? verdictOf(sample, isSure ? undefined : table, isSure) : undefined;
  return second && hasTime(second) ? second : first;
}
