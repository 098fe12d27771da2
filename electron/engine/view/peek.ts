// A peek is a new filter's first task. It runs alone, on the thread that rows have: the scan's threads give way to
// the page, which is drawing the typed letter just then. So it must be sure to be quick.
import { usesRegex } from '../../../shared/query/query';
import type { Cut } from './cut';
import type { View } from './view';

export const PEEK_BLOCKS = 16;

export function mayRunAway({ query, fields, filter, within }: View): boolean {
  return (
    usesRegex(query) ||
    Boolean(fields && filter.fields?.pattern) ||
    (within !== undefined && mayRunAway(within))
  );
}

export function wantsPeek(view: View): boolean {
  const isNew = view.hasConditions && view.bytesRead === 0;
  return isNew && !view.context.catalog.rules.isStrict && !mayRunAway(view);
}

/** A line or an entry that starts in a block is read to its end, which is near only if another starts in the next. */
export function endsNearby({ file, slice }: Cut): boolean {
  if (slice.timed && slice.timed.size > 2 * PEEK_BLOCKS) return false;
  for (let at = 0; at < slice.count; at++) {
    const next = slice.first + at + 1;
    if (slice.skip?.[at] !== 1 && next < file.blocks && file.index.lines.get(next) === 0) return false;
  }
  return true;
}
