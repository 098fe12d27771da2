import type { Progress } from './progress';
import type { Zone } from './time/zone';
import type { MeasureKind } from './values';

/** What to work out over a view's matching records. With no `groupBy` and no `words`, they are one group. */
export interface SummarySpec {
  groupBy?: string;
  words?: boolean;
  aggregates: string[];
  percentiles?: boolean;
  /** Largest first, by one of the aggregates rather than by count. */
  rankBy?: { field: string; statistic: Statistic };
}

export const isGrouped = ({ groupBy, words }: SummarySpec): boolean =>
  groupBy !== undefined || words === true;

export const STATISTICS = ['count', 'sum', 'min', 'max', 'mean', 'skipped'] as const;

export const PERCENTILES = ['p50', 'p90', 'p95', 'p99'] as const;
export type Statistic = (typeof STATISTICS)[number] | (typeof PERCENTILES)[number];

/** Of one field's values. There is no minimum, maximum or mean of none, and no sum or percentile of times. */
export type Statistics = Record<(typeof STATISTICS)[number], number | null> &
  Partial<Record<(typeof PERCENTILES)[number], number | null>>;

export interface Group {
  value: string;
  /** Only the start of the value is here. */
  isCut?: boolean;
  count: number;
  /** In the order of the spec's. */
  aggregates: Statistics[];
  /** The row of the lookup table, if it has one for this value. */
  lookup?: string[];
}

/** The largest groups so far. */
export interface SummaryPage {
  groups: Group[];
  distinct: number;
  /** Over all groups. */
  total: number;
  /** Records that are malformed, or lack the field. */
  skipped: number;
  lookupNames?: string[];
  /** What each aggregate's values are, and the clock on which times are to be shown. */
  kinds?: MeasureKind[];
  clock?: Zone;
}

export interface SummaryStatus extends SummaryPage {
  spec: SummarySpec;
  /** `stale`: the file has changed since. */
  state: 'running' | 'done' | 'cancelled' | 'failed' | 'stale';
  progress?: Progress;
  messages: string[];
  lookupName?: string;
}
