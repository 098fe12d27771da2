import type { Findings } from '../../base/snapshot';
import { withReading } from '../block/access';
import { matcherFor } from '../block/matcher-cache';
import { marksOf, rowsOfBlock, type LineSpan } from '../block/select';
import { readPlanned, type Planned } from './planned';

/** How often the positive terms occur in the matching lines within `lines`. */
export function occurrences(
  { source, selection, plans, lines }: Planned & { lines: LineSpan },
  checkCancelled: () => void,
): { count: number; findings: Findings } {
  return withReading(source, checkCancelled, (reading) => {
    const { findings } = reading;
    let count = 0;
    if (selection.query === undefined) return { count, findings };
    const matcher = matcherFor(selection.query, reading);
    for (const [block, plan] of readPlanned(reading, plans)) {
      for (const ordinal of rowsOfBlock(block, plan, selection).matches) {
        if (plan.firstLine + ordinal < lines.from || plan.firstLine + ordinal >= lines.to) continue;
        const marks = marksOf(block, ordinal, matcher);
        while (!marks.next().done) count++;
      }
    }
    return { count, findings };
  });
}
