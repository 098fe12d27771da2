import type { Progress } from './progress';
import type { Zone } from './time/zone';

export const TEMPLATE_FIELD = '_template';
/** In a template, where the text varies. */
export const VARYING = '<*>';
/** Stands for the entries past the limit on templates. */
export const OTHER_TEMPLATE = 'other';
export const MAX_PARTS = 999;
export const PLOT_BARS = 40;

/** `change` leaves out all but what is different inside a range of time. */
export const RANKINGS = ['commonest', 'rarest', 'level', 'change'] as const;
export type Ranking = (typeof RANKINGS)[number];

export type Change = 'new' | 'more' | 'fewer' | 'gone';

/** `to` is exclusive. */
export interface Period {
  from: number;
  to: number;
}

/** A template, and what is known of the entries that it has in a view. */
export interface Template {
  text: string;
  count: number;
  /** The worst. */
  level: number;
  /** Infinite if no entry has a time. */
  first: number;
  last: number;
  /** The first line of the earliest entry. */
  example: string;
  /** The entries within the range that is compared, and the others that have a time. */
  inside: number;
  outside: number;
  change?: Change;
  /** The entries in equal steps of the plot's period. */
  bars?: number[];
}

/** The first templates of a ranking. */
export interface TemplatePage {
  templates: Template[];
  /** How many there are in the ranking, and how many entries in the view. */
  distinct: number;
  total: number;
  /** The entries that are counted as "other". */
  others: number;
}

export interface TemplatesStatus {
  /** Changes when the list does. */
  version: number;
  /** `stale`: the file has changed since. */
  state: 'running' | 'done' | 'cancelled' | 'failed' | 'stale';
  hasList: boolean;
  /** That have a match, once they are all counted. */
  entries?: number;
  progress?: Progress;
  messages: string[];
}

export interface TemplateList extends TemplatePage {
  ranking: Ranking;
  plot?: Period;
  range?: Period;
  clock?: Zone;
}
