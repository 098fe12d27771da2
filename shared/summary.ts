import type { Progress } from './progress';

/** What to work out over a view's matching records. With no `groupBy` and no `words`, they are one group. */
export interface SummarySpec {
  groupBy?: string;
  words?: boolean;
  aggregates: string[];
}

export const isGrouped = ({ groupBy, words }: SummarySpec): boolean =>
  groupBy !== undefined || words === true;

export const STATISTICS = ['count', 'sum', 'min', 'max', 'mean', 'skipped'] as const;

/** Of one field's numbers. There is no minimum, maximum or mean of none. */
export type Statistics = Record<(typeof STATISTICS)[number], number | null>;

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
}

export interface SummaryStatus extends SummaryPage {
  spec: SummarySpec;
  /** `stale`: the file has changed since. */
  state: 'running' | 'done' | 'cancelled' | 'failed' | 'stale';
  progress?: Progress;
  messages: string[];
  lookupName?: string;
}
