import type { Zone } from './zone';

/** Of a document that has a log among its files. */
export interface TimeStatus {
  /** Changes when a time that was given may now be another. */
  id: number;
  /** How the stamps are written, such as "%Y-%m-%d %H:%M:%S". */
  layout: string;
  /** Where they are, and what was assumed or guessed. */
  details: string[];
  clock: Zone;
  /** Some stamps have the same time on any clock. */
  namesZones: boolean;
  span?: { start: number; end: number };
  /** The entries of each level so far. */
  levels: number[];
  isFinal: boolean;
}

export interface Bar {
  start: number;
  end: number;
  /** The entries of each level. */
  levels: number[];
  matches: number;
}

export interface Timeline {
  /** What the bars count. `to` is exclusive. */
  from: number;
  to: number;
  bars: Bar[];
  clock: Zone;
  /** The filter asks for more than a range and a level. */
  hasMatches: boolean;
  /** Otherwise the log is so far out of order that the counts are from a sample of it. */
  isExact: boolean;
  /** With no range, the few entries that lie so far off that they would flatten the rest. */
  outside: number;
}

export const MAX_BARS = 400;
