import type { File } from '../files/file';
import type { Bars } from '../worker/summary/bars';
import type { TimeUnit } from '../worker/tasks/count-times';
import type { View } from './view';

// Counts a view by time. Only the blocks that straddle the edge of a bar have to be read.

/** Adds a whole block to the bars, if the index alone can. Otherwise returns false. */
export function countWholeBlock(view: View, file: File, block: number, unit: TimeUnit, bars: Bars): boolean {
  const index = view.context.catalog.times.indexOf(file)!;
  const result = view.resultIn(file);
  const matches = view.countedIn(file).matches.get(block);
  const countsLead = unit !== 'starts' && !result?.entries && index.leadOf(block) > 0;
  const carried = countsLead ? [index.carriedTime(block)] : [];
  const [earliest, latest] = [
    Math.min(index.earliestIn(block), ...carried),
    Math.max(index.latestIn(block), ...carried),
  ];
  const { within, step } = bars.spec;
  if (unit === 'starts' && index.entries.get(block) === 0) return true;
  if (within && (latest < within.from || earliest >= within.to)) return true;
  // The last block's counts may be of a line that has been finished since.
  const hasAll =
    matches === (result?.entries ?? file.index.lines).get(block) && block < index.coverage.stable;
  // A histogram of matches needs no levels, and no exact first and last time.
  const isEnough = unit === 'matches' ? step !== undefined : hasAll && !(unit === 'entries' && countsLead);
  const counts =
    isEnough && !(step !== undefined && index.hasUntimed(block)) ? bars.barOf(earliest, latest) : undefined;
  if (!counts) return false;
  if (unit === 'matches') counts[0]! += matches;
  else for (let level = 0; level < counts.length; level++) counts[level]! += index.countOf(level, block);
  return true;
}

/** With no query every line of an entry matches, and it is counted by its first. */
export function unitOf({ query, filter }: Pick<View, 'query' | 'filter'>, otherwise: TimeUnit): TimeUnit {
  return filter.entries || (query.clauses.length === 0 && !filter.range && !filter.unique)
    ? 'starts'
    : otherwise;
}
