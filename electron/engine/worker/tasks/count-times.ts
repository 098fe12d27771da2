import type { Findings } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { rowsOfBlock } from '../block/block-rows';
import type { LineSpan } from '../block/select';
import { Bars, type BarCounts, type BarSpec } from '../summary/bars';
import { readPlanned, type Planned } from './planned';

/** What is counted: each match; each that is an entry's first line; or each entry that has any. */
export type TimeUnit = 'matches' | 'starts' | 'entries';

export interface TimeCounts {
  counts: BarCounts;
  earliest: number;
  latest: number;
  /** The first entry that was counted, and the last. One that began in an earlier block may have been counted there. */
  first?: { entry: number; level: number };
  lastEntry?: number;
  findings: Findings;
}

/** Counts a view's matches in some blocks by the time and level of their entries. */
export function countTimes(
  {
    rule,
    plans,
    lines,
    spec,
    unit,
    ...subject
  }: Planned & { lines: LineSpan; spec: BarSpec; unit: TimeUnit },
  checkCancelled: () => void,
): TimeCounts {
  return withAccess(subject, checkCancelled, (access) => {
    const bars = new Bars(spec);
    let first: TimeCounts['first'];
    let lastEntry: number | undefined;
    for (const [block, plan] of readPlanned(access, plans)) {
      const { matches } = rowsOfBlock(block, plan, rule);
      const { stamps } = block;
      for (const ordinal of matches) {
        if (plan.firstLine + ordinal < lines.from || plan.firstLine + ordinal >= lines.to) continue;
        const at = stamps.entryOf(ordinal);
        const entry = stamps.hint.firstEntry + at - 1;
        if (
          unit === 'starts'
            ? at === 0 || stamps.starts[at] !== ordinal
            : unit === 'entries' && (entry < 0 || entry === lastEntry)
        )
          continue;
        const level = stamps.levels[at]!;
        const counts = bars.barOf(stamps.times[at]!, stamps.times[at]!);
        if (counts) counts[level]!++;
        first ??= { entry, level };
        lastEntry = entry;
      }
    }
    return {
      counts: bars.counts,
      earliest: bars.earliest,
      latest: bars.latest,
      first,
      lastEntry,
      findings: access.findings,
    };
  });
}
