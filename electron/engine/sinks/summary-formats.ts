import {
  isGrouped,
  PERCENTILES,
  STATISTICS,
  type Group,
  type Statistic,
  type Statistics,
  type SummaryPage,
  type SummarySpec,
} from '../../../shared/summary';
import { formatTime, UTC } from '../../../shared/time/zone';
import { escapeControls, jsonObject } from '../worker/output/json-writer';
import { csvRow, tsvRow, type Value } from '../worker/output/table-rows';

export type SummaryFormat = 'tsv' | 'csv' | 'json';

type Written = Omit<Group, 'aggregates'> & { aggregates: Partial<Record<Statistic, Value>>[] };

const namesOf = ({ percentiles }: SummarySpec): Statistic[] => [
  ...STATISTICS,
  ...(percentiles ? PERCENTILES : []),
];

/** Times are written as `_time` is. */
function writtenGroupsOf({ groups, kinds, clock = UTC }: SummaryPage): Written[] {
  const asTime = (time: number | null): Value => (time === null ? null : formatTime(time, clock));
  const write = (each: Statistics, field: number): Written['aggregates'][number] =>
    kinds![field] === 'time'
      ? { ...each, min: asTime(each.min), max: asTime(each.max), mean: asTime(each.mean) }
      : each;
  return kinds?.includes('time')
    ? groups.map((group) => ({ ...group, aggregates: group.aggregates.map(write) }))
    : groups;
}

/** With aggregates, there is a row for each field of each group. */
function rowsOf(
  { value, count, aggregates, lookup }: Written,
  spec: SummarySpec,
  lookupNames: string[] = [],
): Value[][] {
  const joined = lookupNames.slice(1).map((_, index) => lookup?.[index + 1] ?? '');
  if (aggregates.length === 0) return [[count, value, ...joined]];
  return aggregates.map((statistics, index) => [
    ...(isGrouped(spec) ? [value] : []),
    spec.aggregates[index]!,
    ...namesOf(spec).map((name) => statistics[name] ?? null),
    ...joined,
  ]);
}

function headerOf(spec: SummarySpec, lookupNames: string[] = []): string[] {
  const own =
    spec.aggregates.length === 0
      ? ['count', 'value']
      : [...(isGrouped(spec) ? ['value'] : []), 'field', ...namesOf(spec)];
  return [...own, ...lookupNames.slice(1)];
}

function jsonOf(
  { value, count, aggregates, lookup }: Written,
  spec: SummarySpec,
  lookupNames?: string[],
): string {
  const statistics = jsonObject(
    aggregates.map((each, index) => [spec.aggregates[index]!, JSON.stringify(each)]),
  );
  if (!isGrouped(spec)) return escapeControls(statistics);
  const entries: [string, string][] = [
    ['value', JSON.stringify(value)],
    ['count', String(count)],
  ];
  if (aggregates.length > 0) entries.push(['aggregates', statistics]);
  if (lookupNames)
    entries.push([
      'lookup',
      lookup ? jsonObject(lookupNames.map((name, index) => [name, JSON.stringify(lookup[index])])) : 'null',
    ]);
  return escapeControls(jsonObject(entries));
}

/** A summary as text, a page at a time. */
export async function* formatSummary(
  pages: AsyncIterable<SummaryPage>,
  spec: SummarySpec,
  format: SummaryFormat,
): AsyncGenerator<string> {
  const isArray = format === 'json' && isGrouped(spec);
  let isFirst = true;
  for await (const page of pages) {
    const [groups, { lookupNames }] = [writtenGroupsOf(page), page];
    if (format === 'json') {
      yield (
        (isFirst ? (isArray ? '[' : '') : ',') +
        groups.map((group) => jsonOf(group, spec, lookupNames)).join(',')
      );
    } else {
      const hasHeader = isFirst && (format === 'csv' || spec.aggregates.length > 0);
      const rows = [
        ...(hasHeader ? [headerOf(spec, lookupNames)] : []),
        ...groups.flatMap((group) => rowsOf(group, spec, lookupNames)),
      ];
      // Without the mark, Excel reads UTF-8 as a code page.
      yield (
        (isFirst && format === 'csv' ? '\ufeff' : '') + rows.map(format === 'csv' ? csvRow : tsvRow).join('')
      );
    }
    isFirst = false;
  }
  if (format === 'json') yield isArray ? ']\n' : '\n';
}

export const formatOfPath = (path: string): SummaryFormat => (/\.json$/i.test(path) ? 'json' : 'csv');

export async function* asBytes(
  texts: AsyncIterable<string> | Iterable<string>,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  for await (const text of texts) {
    signal.throwIfAborted();
    yield Buffer.from(text);
  }
}
