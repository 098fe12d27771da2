import { withContext, type Extent, type LineSpan } from '../block/select';
import type { PackedTally } from '../kernel/groups';

export interface EntryCounts {
  /** With context: the first line of each entry of each block that was read. */
  starts?: Map<number, Uint16Array>;
  /** The lines before the file's first stamp are no entry, but are shown if they match as one would. */
  preambleMatches?: boolean;
}

/** For context: the places of each block's first and last match, and the rows that its own matches give. */
interface ContextEdges {
  first: Uint32Array;
  last: Uint32Array;
  covered: Uint32Array;
}

/** Of one cause: a count for each block, and the first line. */
interface MisfitCounts {
  counts: Uint32Array;
  first: { at: number; ordinal: number; value?: string };
  mayBeMore: boolean;
}

export interface MatchCounts {
  matches: Uint32Array;
  edges?: ContextEdges;
  /** The block, from the slice's first, whose last line has not ended yet. */
  openAt?: number;
  /** The same for an entry, which may start well before the file's last line. */
  openEntryAt?: number;
  /** For a view of unique lines, in place of the counts. */
  candidates?: PackedTally;
  entries?: EntryCounts;
  /** By their `MisfitCause`, as JSON. */
  misfits?: Map<string, MisfitCounts>;
}

/** Enters one block's matches. `from` and `to` are its lines that are in range. */
export function noteMatches(
  { matches, edges }: MatchCounts,
  at: number,
  extents: Extent[],
  { before, after, ...clip }: LineSpan & { before: number; after: number },
): void {
  matches[at] = extents.length;
  if (!edges || extents.length === 0) return;
  edges.first[at] = extents[0]![0];
  edges.last[at] = extents.at(-1)![1];
  edges.covered[at] = withContext(extents, before, after, clip).length;
}
