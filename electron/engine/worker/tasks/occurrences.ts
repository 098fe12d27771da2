import type { Findings } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { matchingLinesOf, rowsOfBlock } from '../block/block-rows';
import { matcherFor } from '../block/matcher-cache';
import { marksOf, type LineSpan } from '../block/select';
import { readPlanned, type Planned } from './planned';

/** How often the positive terms occur in the matching lines within `lines`. */
export function occurrences(
  { rule, plans, lines, ...subject }: Planned & { lines: LineSpan },
  checkCancelled: () => void,
): { count: number; findings: Findings } {
  return withAccess(subject, checkCancelled, (access) => {
    const { findings } = access;
    let count = 0;
    if (rule.query === undefined) return { count, findings };
    const matcher = matcherFor(rule.query, access);
    for (const [block, plan] of readPlanned(access, plans)) {
      for (const ordinal of matchingLinesOf(rowsOfBlock(block, plan, rule))) {
        if (plan.firstLine + ordinal < lines.from || plan.firstLine + ordinal >= lines.to) continue;
        const marks = marksOf(block, ordinal, matcher);
        while (!marks.next().done) count++;
      }
    }
    return { count, findings };
  });
}
