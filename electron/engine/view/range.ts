import type { LineRange } from '../../../shared/view-spec';
import type { BlockCounts } from '../files/block-counts';
import type { ReadOnly } from '../files/file';
import type { LineSpan } from '../worker/block/select';

/** How many lines must be indexed before it is known in which blocks a range starts and ends. */
export function linesNeededFor({ from = 1, to }: LineRange): number {
  return from < 0 || (to ?? 0) < 0 ? Infinity : Math.max(from - 1, to ?? 0);
}

export function resolveRange({ from = 1, to }: LineRange, lineCount: number): LineSpan {
  return {
    from: from < 0 ? Math.max(0, lineCount + from) : from - 1,
    to: to === undefined ? Infinity : to < 0 ? Math.max(0, lineCount + to + 1) : to,
  };
}

/** The blocks in which a range's lines start, inclusive, and for the outer two, which of their lines. */
export interface RangeBlocks {
  first: number;
  last: number;
  clips: Record<number, LineSpan>;
}

export function blocksOfRange(range: LineSpan, lines: ReadOnly<BlockCounts>): RangeBlocks {
  if (range.from >= range.to) return { first: 0, last: -1, clips: {} };
  const first = Math.min(lines.blockOf(range.from), Math.max(0, lines.length - 1));
  const last = range.to <= lines.total ? lines.blockOf(range.to - 1) : Infinity;
  const clips: Record<number, LineSpan> = {};
  for (const block of [first, last].filter(Number.isFinite)) {
    const firstLine = lines.before(block);
    clips[block] = { from: Math.max(0, range.from - firstLine), to: range.to - firstLine };
  }
  return { first, last, clips };
}
