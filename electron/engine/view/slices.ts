import { fromFault } from '../base/attempt';
import { FileError } from '../base/errors';
import type { File } from '../files/file';
import type { KeeperThread } from '../threads/keeper';
import { ALL_LINES } from '../worker/block/select';
import { noteMatches, type MatchCounts, type Slice, type SliceCounts } from '../worker/tasks/count';
import type { FileResult } from './file-result';
import type { RangeBlocks } from './range';
import type { RuledOut } from './sieve';
import type { View } from './view';

/** A slice, with what is needed to file its counts. */
export interface Cut {
  file: File;
  version: number;
  slice: Slice;
  /** Where its counts belong. A view replaces this when it has to start again. */
  result?: FileResult;
  /** The blocks that will really be read. */
  reads: number;
}

/** However much is skipped, a slice ends here, so that progress keeps showing. */
const MAX_SLICE_BLOCKS = 8192;

/** Tells the blocks that cannot match: those with no line, and those where a wider view found nothing. */
function emptinessTest(file: File, wider: View[], range?: RangeBlocks): (block: number) => boolean {
  const { lines, coverage } = file.index;
  const known = [{ coverage, matches: lines }, ...wider.map((view) => view.countedIn(file))].map(
    (counted) => ({
      upTo: counted.coverage.resumeAt(file.version),
      matches: counted.matches,
    }),
  );
  return (block) =>
    (range !== undefined && (block < range.first || block > range.last)) ||
    known.some(({ upTo, matches }) => block < upTo && matches.get(block) === 0);
}

export interface SliceLimits {
  first: number;
  /** How many blocks it may read. */
  budget: number;
  wider: View[];
  range?: RangeBlocks;
  ruledOut?: RuledOut;
}

/** The next slice of a file. */
export function cutSlice(
  view: View,
  file: File,
  { first, budget, wider, range, ruledOut }: SliceLimits,
): Cut {
  const { version, index } = file;
  const indexed = index.coverage.resumeAt(version);
  const isIndexed = first < indexed;
  const end = Math.min(
    isIndexed ? indexed : file.blocks,
    first + MAX_SLICE_BLOCKS,
    ruledOut ? ruledOut.first + ruledOut.blocks.length : Infinity,
    (range?.last ?? Infinity) + 1,
  );
  const isEmpty = view.isFiltered ? emptinessTest(file, wider, range) : undefined;
  const skip = new Uint8Array(Math.max(0, end - first)).fill(1);
  let [block, reads] = [first, 0];
  for (; block < end && reads < budget; block++) {
    if (ruledOut && isIndexed) {
      const next = ruledOut.blocks.indexOf(0, block - ruledOut.first);
      block = next < 0 ? end : Math.min(end, ruledOut.first + next);
      if (block === end) break;
    }
    const isSkipped = isEmpty?.(block) ?? false;
    skip[block - first] = Number(isSkipped);
    if (!isSkipped || !isIndexed) reads++;
  }
  const slice: Slice = { ...view.subjectOf(file), first, count: block - first, clips: range?.clips };
  if (skip.subarray(0, slice.count).includes(1)) slice.skip = skip.slice(0, slice.count);
  if (isIndexed) slice.flags = index.flags.copy(first, slice.count);
  return { file, version, slice, reads, result: view.isFiltered ? view.resultIn(file) : undefined };
}

/** Turns the candidates of a view of unique lines into counts. */
async function keepFirsts(
  view: View,
  { file, version, slice, result }: Cut,
  counts: MatchCounts,
  startKeeper: () => KeeperThread,
): Promise<void> {
  const chosen = await view.uniqueness!.choose(file, result!, version, counts.candidates!, startKeeper);
  for (let at = 0; at < slice.count; at++) result!.kept.delete(slice.first + at);
  for (const [block, extents] of chosen) {
    const { from, to } = slice.clips?.[block] ?? ALL_LINES;
    result!.kept.set(
      block,
      Uint16Array.from(extents, ([first]) => first),
    );
    noteMatches(counts, block - slice.first, extents, {
      before: view.before,
      after: view.after,
      from,
      to: Math.min(to, file.index.lines.get(block)),
    });
  }
}

/** Files the counts of a slice. Returns false when they were read in a way that is now in doubt. */
export async function fileCounts(
  view: View,
  cut: Cut,
  counts: SliceCounts,
  startKeeper: () => KeeperThread,
): Promise<boolean> {
  const { file, version, slice, result } = cut;
  const { snapshot, first } = slice;
  const isOutdated = (): boolean =>
    snapshot.id !== file.readingId || (result !== undefined && result !== view.resultIn(file));
  if (isOutdated()) return false;
  if (counts.findings.nonAscii && file.probe!.awaitsNonAscii) {
    file.asciiUpTo = first * snapshot.layout.blockBytes - Math.min(first, 1);
    return false;
  }
  file.note(counts.findings);
  const count = counts.done;
  const lastBlock = Math.ceil(snapshot.size / snapshot.layout.blockBytes) - 1;
  const stable = Math.min(count, lastBlock - first);
  if (counts.index) file.index.add({ first, count, stable, version }, counts.index);
  if (counts.filter?.candidates) {
    await keepFirsts(view, cut, counts.filter, startKeeper);
    if (isOutdated()) return false;
  }
  if (counts.filter) {
    result!.add(
      { first, count, stable: Math.min(stable, counts.filter.openAt ?? stable), version },
      counts.filter,
    );
  }
  // A file that has been renamed meanwhile is tried again under its new name.
  if (counts.fault && snapshot.handle !== file.handle) return false;
  if (counts.fault) file.failure ??= new FileError(file.path, fromFault(counts.fault));
  return true;
}
