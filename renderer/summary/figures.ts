import { formatBytes, formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { PERCENTILES, type Statistic, type SummaryStatus } from '../../shared/summary';
import { formatWall, UTC, type Zone } from '../../shared/time/zone';
import type { MeasureKind } from '../../shared/values';

/** Each statistic's heading, and what it means. */
export const STATISTIC_WORDS: Record<Statistic, [label: string, meaning: string]> = {
  mean: ['Average', 'The total divided by the number of values'],
  p50: ['Median', 'Half of the values are no higher'],
  p90: ['p90', '90% of the values are no higher'],
  p95: ['p95', '95% of the values are no higher'],
  p99: ['p99', '99% of the values are no higher'],
  max: ['Highest', 'The highest value'],
  min: ['Lowest', 'The lowest value'],
  sum: ['Total', 'All the values added up'],
  count: ['Values', 'How many records have a value'],
  skipped: ['Skipped', 'How many records have no value, or one of another kind'],
};

const FIELD_WORDS = new Map([
  ['_level', 'Level'],
  ['_file', 'File'],
  ['_template', 'Template'],
]);

export function labelOfField(name: string): string {
  return FIELD_WORDS.get(name) ?? (/^\d{1,3}$/.test(name) ? `Field ${name}` : showControls(name));
}

/** Those of one aggregate that have something to say, in the order of their columns. */
export function statisticsOf({ spec, groups, kinds }: SummaryStatus, index: number): Statistic[] {
  const skipsSome = groups.some(({ aggregates }) => aggregates[index]?.skipped);
  const usual: Statistic[] =
    kinds?.[index] === 'time'
      ? ['min', 'max']
      : ['mean', ...(spec.percentiles ? PERCENTILES : []), 'max', 'min', 'sum'];
  const ranked = spec.rankBy?.field === spec.aggregates[index] ? [spec.rankBy!.statistic] : [];
  return [...new Set<Statistic>([...usual, ...(skipsSome ? (['skipped'] as const) : []), ...ranked])];
}

const TIME_UNITS: [name: string, seconds: number][] = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
  ['s', 1],
  ['ms', 1e-3],
  ['µs', 1e-6],
  ['ns', 1e-9],
];

function formatSeconds(seconds: number): string {
  const rounded = Math.abs(Number(seconds.toPrecision(3)));
  if (rounded === 0) return '0 s';
  const [name, size] = TIME_UNITS.find(([, each]) => rounded >= each) ?? TIME_UNITS.at(-1)!;
  return `${(seconds / size).toLocaleString('en-US', { maximumSignificantDigits: 3 })} ${name}`;
}

function formatNumber(statistic: Statistic, number: number): string {
  if (statistic !== 'mean') return number.toLocaleString('en-US', { maximumSignificantDigits: 17 });
  return number.toLocaleString(
    'en-US',
    Math.abs(number) >= 1
      ? { minimumFractionDigits: 2, maximumFractionDigits: 2 }
      : { maximumSignificantDigits: 3 },
  );
}

/** Rounded for show. Saving gives all the digits. */
export function formatStatistic(
  statistic: Statistic,
  number: number | null | undefined,
  kind: MeasureKind = 'number',
  clock: Zone = UTC,
): string {
  if (number === null || number === undefined) return '–';
  if (statistic === 'count' || statistic === 'skipped') return formatCount(number);
  if (kind === 'size') return (number < 0 ? '-' : '') + formatBytes(Math.abs(number));
  if (kind === 'time') return formatWall(number, clock);
  return kind === 'duration' ? formatSeconds(number) : formatNumber(statistic, number);
}
