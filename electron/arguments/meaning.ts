import { UserError } from '../../shared/errors';
import { MAX_AGGREGATES } from '../../shared/limits';
import type { SummarySpec } from '../../shared/summary';
import type { TimeOptions } from '../../shared/time/options';
import { NO_FILTER, type FilterSpec } from '../../shared/view-spec';
import type { Flags } from './options';
import type { OutputKind, OutputSpec } from './output-spec';

function summaryOf({
  groupBy,
  topWords: words,
  aggregate,
  percentiles,
  rankBy: rank,
}: Flags): SummarySpec | undefined {
  const aggregates = [...new Set(aggregate)];
  if (aggregates.length > MAX_AGGREGATES)
    throw new UserError(`--aggregate can be given at most ${MAX_AGGREGATES} times`);
  const rankBy = rank && aggregate && { statistic: rank.statistic, field: rank.field ?? aggregates[0]! };
  if (rankBy && !aggregates.includes(rankBy.field))
    throw new UserError(`--rank-by needs --aggregate ${rankBy.field}`);
  const withPercentiles = percentiles ?? (rank?.statistic.startsWith('p') || undefined);
  return groupBy !== undefined || words || aggregate
    ? { groupBy, words, aggregates, percentiles: withPercentiles, rankBy }
    : undefined;
}

const savesLines = (flags: Flags): boolean =>
  flags.output !== undefined && !summaryOf(flags) && !flags.templates && !flags.columns;

export function timeOptionsOf({
  zone: given = [],
  timeFormat: format,
  timeField: field,
  year,
  dateOrder,
}: Flags): TimeOptions | undefined {
  const zones = given.flatMap(({ glob, zone }) => (glob === undefined ? [] : { glob, zone }));
  const options = {
    zone: given.findLast(({ glob }) => glob === undefined)?.zone,
    zones: zones.length > 0 ? zones : undefined,
    format,
    field,
    year,
    dateOrder,
  };
  return Object.values(options).some((value) => value !== undefined) ? options : undefined;
}

export function filterOf(flags: Flags): FilterSpec {
  const { format, delimiter, header, pattern, decimal } = flags;
  const fields = { format, delimiter, header, pattern, decimal };
  const printsRecords = flags.json && outputKindOf(flags) === 'print';
  const { since, until, level, entries, merge } = flags;
  return {
    ...NO_FILTER,
    query: flags.query?.at(-1) ?? '',
    alternatives: flags.alternative,
    mode: flags.fixedStrings ? 'text' : flags.regex ? 'regex' : 'keywords',
    caseSensitive: flags.caseSensitive ?? false,
    wholeWord: flags.word ?? false,
    invert: flags.invert ?? false,
    before: flags.beforeContext ?? flags.context ?? 0,
    after: flags.afterContext ?? flags.context ?? 0,
    range: flags.range,
    unique: flags.unique || flags.uniqueBy !== undefined ? { by: flags.uniqueBy } : undefined,
    fields: Object.values(fields).some((value) => value !== undefined) ? fields : undefined,
    since,
    until,
    level,
    entries,
    merge,
    sort: flags.sort === undefined ? undefined : { by: flags.sort, descending: flags.descending },
    ...(flags.records && { asRecords: true }),
    ...((printsRecords || flags.columns) && { asRecords: true, before: 0, after: 0 }),
  };
}

export function outputKindOf(flags: Flags): OutputKind | undefined {
  const asked: [OutputKind, string, unknown][] = [
    ['print', flags.print ? '--print' : '--columns', flags.print ?? flags.columns],
    ['overview', '--overview', flags.overview],
    ['histogram', '--histogram', flags.histogram],
    ['count', '--count', flags.count && !flags.filesWithMatches],
    ['files', '--files-with-matches', flags.filesWithMatches],
    ['countMatches', '--count-matches', flags.countMatches],
    ['info', '--info', flags.info],
    ['save', '--output', savesLines(flags)],
    ['templates', '--templates', flags.templates],
    ['summary', 'a summary', summaryOf(flags)],
  ];
  const [first, second] = asked.filter(([, , isAsked]) => isAsked);
  if (first && second) throw new UserError(`${first[1]} and ${second[1]} cannot be used together`);
  if (first) return first[0];
  // These mean nothing in the window.
  if (flags.lineNumber || flags.json || flags.maxCount !== undefined) return 'print';
  return flags.remember ? 'nothing' : undefined;
}

function maxMatchesOf(kind: OutputKind, { maxCount, count, merge, sort }: Flags): number | undefined {
  if (kind === 'info') return undefined;
  // One match is enough to list a file, but in an order a limit is of all the files together.
  const stopsAtFirst = kind === 'files' && !count && !merge && sort === undefined;
  return stopsAtFirst ? Math.min(1, maxCount ?? 1) : maxCount;
}

export function outputOf(kind: OutputKind, flags: Flags): OutputSpec {
  return {
    kind,
    remembers: flags.remember ?? false,
    lineNumbers: flags.lineNumber ?? false,
    fileNames: flags.filename,
    colour: flags.color ?? 'auto',
    withCounts: flags.count ?? false,
    marksGaps: (flags.context ?? flags.beforeContext ?? flags.afterContext) !== undefined,
    maxMatches: maxMatchesOf(kind, flags),
    path: flags.output,
    existing: flags.append ? 'append' : flags.force ? 'replace' : 'refuse',
    separator: flags.outputSeparator,
    asJson: flags.json ?? false,
    summary: summaryOf(flags),
    compares: flags.compare,
    top: flags.top,
    lookupPath: flags.lookup,
    columns: flags.columns,
    step: flags.histogram === 'auto' ? undefined : flags.histogram,
  };
}

function checkSort(flags: Flags): void {
  const kind = outputKindOf(flags);
  if (kind === 'summary')
    throw new UserError('--sort puts lines in order; --rank-by does that for a summary');
  if (kind === 'templates') throw new UserError('--sort and --templates cannot be used together');
  if (kind && flags.follow)
    throw new UserError('in the terminal, --follow and --sort cannot be used together');
  if (flags.context || flags.beforeContext || flags.afterContext)
    throw new UserError('sorted lines cannot have context');
  if (flags.maxCount !== undefined && kind !== 'print' && kind !== 'save' && kind !== 'count')
    throw new UserError('with --sort, -m goes only with printing, saving or --count');
}

/** An option that would do nothing is more likely a mistake than a wish. */
export function checkCompanions(flags: Flags): void {
  if (flags.remember && !flags.cache)
    throw new UserError('--remember and --no-cache cannot be used together');
  if (flags.follow && flags.columns && flags.output !== undefined)
    throw new UserError('--follow and --output cannot be used together');
  if (flags.sort !== undefined) checkSort(flags);
  const needs: [isGiven: unknown, option: string, hasCompanion: unknown, companion: string][] = [
    [flags.force, '--force', flags.output !== undefined, '--output'],
    [
      flags.top,
      '--top',
      flags.groupBy !== undefined || flags.topWords || flags.templates,
      '--group-by, --top-words or --templates',
    ],
    [flags.compare, '--compare', flags.templates, '--templates'],
    [flags.compare, '--compare', (flags.since ?? flags.until) !== undefined, '--since or --until'],
    [flags.descending, '--descending', flags.sort !== undefined, '--sort'],
    [flags.percentiles, '--percentiles', flags.aggregate, '--aggregate'],
    [flags.rankBy, '--rank-by', flags.aggregate && flags.groupBy !== undefined, '--group-by and --aggregate'],
    [flags.lookup, '--lookup', flags.groupBy !== undefined, '--group-by'],
    [
      flags.json,
      '--json',
      ['print', 'summary', 'templates', 'info', 'overview', 'histogram'].includes(outputKindOf(flags) ?? ''),
      '--print or a summary',
    ],
    [flags.append, '--append', savesLines(flags), '--output, with no summary or columns'],
    [
      flags.outputSeparator !== undefined,
      '--output-separator',
      savesLines(flags),
      '--output, with no summary or columns',
    ],
  ];
  const lonely = needs.find(([isGiven, , hasCompanion]) => isGiven && !hasCompanion);
  if (lonely) throw new UserError(`${lonely[1]} needs ${lonely[3]}`);
}
