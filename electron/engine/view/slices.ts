import { fromFault } from '../base/attempt';
import type { File } from '../files/file';
import type { Ledger } from '../files/ledger';
import type { Work } from '../threads/executor';
import type { Subject } from '../worker/block/access';
import { ALL_LINES, type Extent } from '../worker/block/select';
import type { Slice, SliceCounts } from '../worker/tasks/count';
import { noteMatches, type MatchCounts } from '../worker/tasks/match-counts';
import type { Cut } from './cut';
import type { Counted, FileResult } from './file-result';
import type { RangeBlocks } from './range';
import type { RuledOut } from './sieve';
import type { TimedSlices } from './timed-slices';
import type { View } from './view';

/** However much is skipped, a slice ends here, so that progress keeps showing. */
const MAX_SLICE_BLOCKS = 8192;
/** A block that is taken whole needs no reading, but going through all of a file's would keep the first rows waiting. */
export const WHOLE_BLOCKS_PER_READ = 128;

/** Tells the blocks that cannot match: those with no line or no row to be within, and those where a wider view found nothing. */
function emptinessTest(file: File, { wider, range, within }: SliceLimits): (block: number) => boolean {
  // Only stable blocks: the others have to be read, to learn that an append could change them.
  const known: Counted[] = [file.index, ...wider.map((view) => view.countedIn(file))];
  return (block) =>
    within?.rows.get(block) === 0 ||
    (range !== undefined && (block < range.first || block > range.last)) ||
    known.some(
      ({ coverage, matches, misfits }) =>
        block < coverage.stable && matches.get(block) === 0 && !misfits?.areIn(block),
    );
}

export interface SliceLimits {
  first: number;
  end: number;
  /** How many blocks it may read. */
  budget: number;
  wider: View[];
  range?: RangeBlocks;
  ruledOut?: RuledOut;
  timed?: TimedSlices;
  within?: Counted;
}

/** The next slice of a file. */
export function cutSlice(
  file: File,
  subject: Subject,
  result: FileResult | undefined,
  limits: SliceLimits,
): Cut {
  const { first, end: limit, budget, range, ruledOut, timed } = limits;
  const { index } = file;
  const { snapshot } = subject;
  const indexed = index.coverage.resumeAt(snapshot);
  const isIndexed = first < indexed;
  const end = Math.min(
    isIndexed ? indexed : Infinity,
    Math.ceil(snapshot.size / snapshot.layout.blockBytes),
    first + MAX_SLICE_BLOCKS,
    ruledOut ? ruledOut.first + ruledOut.blocks.length : Infinity,
    limit,
  );
  const isEmpty = result && emptinessTest(file, limits);
  const skip = new Uint8Array(Math.max(0, end - first)).fill(1);
  const whole: number[] = [];
  let [block, reads] = [first, 0];
  for (; block < end && reads + whole.length / WHOLE_BLOCKS_PER_READ < budget; block++) {
    if (ruledOut && isIndexed) {
      const next = ruledOut.blocks.indexOf(0, block - ruledOut.first);
      block = next < 0 ? end : Math.min(end, ruledOut.first + next);
      if (block === end) break;
    }
    const share = timed?.shareOf(block, isEmpty!) ?? (isEmpty?.(block) ? 'none' : 'some');
    if (share === 'all') whole.push(block);
    const isSkipped = share !== 'some';
    skip[block - first] = Number(isSkipped);
    if (!isSkipped || !isIndexed) reads++;
  }
  const slice: Slice = { ...subject, first, count: block - first, clips: range?.clips };
  if (skip.subarray(0, slice.count).includes(1)) slice.skip = skip.slice(0, slice.count);
  if (isIndexed) slice.flags = index.flags.copy(first, slice.count);
  return { file, slice, reads, result, whole };
}

/** Walks ahead where a block cannot find its own first line or entry. Returns whether that got far enough. */
export async function addStarts(ledger: Ledger, { file, slice, result }: Cut, work: Work): Promise<boolean> {
  const { snapshot, first, count } = slice;
  if (file.isWalked) {
    if (!(await ledger.walk(file, snapshot, first + count, undefined, work))) return false;
    slice.firstStarts = file.starts.offsets.copy(first, count);
  }
  const shape = result?.shape;
  if (shape && slice.entryRule) {
    if (!(await ledger.walk(file, snapshot, first + count, shape, work))) return false;
    slice.carried = shape.carried.offsets.copy(first, count);
    slice.followsOpenEntry = shape.carried.coverage.stable < first;
  }
  return true;
}

/** Turns the firsts of a view of unique lines into counts. */
function keepFirsts(
  view: View,
  { file, slice, result }: Cut,
  counts: MatchCounts,
  chosen: Map<number, Extent[]>,
): void {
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

function fillWhole({ file, slice, result, whole = [] }: Cut, { matches, edges }: MatchCounts): void {
  for (const block of whole) {
    const [at, lines] = [block - slice.first, file.index.lines.get(block)];
    matches[at] = result!.entries?.get(block) ?? lines;
    if (!edges || !result!.entries) continue;
    edges.last[at] = matches[at] - 1;
    edges.covered[at] = lines - result!.basis!.index.leadOf(block);
  }
}

/** Files the counts of a slice. Returns false when they are turned away, and with them all that follow. */
export async function fileCounts(
  view: View,
  cut: Cut,
  counts: SliceCounts,
  signal: AbortSignal,
): Promise<boolean> {
  const { file, slice, result } = cut;
  const { snapshot, first } = slice;
  const { blockBytes } = snapshot.layout;
  const {
    catalog: { ledger },
    lanes,
  } = view.context;
  const { filter, done: count } = counts;
  if (file.failure) return true;
  if (result !== view.resultIn(file) || !ledger.accepts(file, snapshot, counts.findings, first * blockBytes))
    return false;
  const stable = Math.min(count, Math.ceil(snapshot.size / blockBytes) - 1 - first);
  if (counts.index) ledger.addToIndex(file, { first, count, stable, snapshot }, counts.index);
  if (filter?.candidates) {
    const chosen = await view.uniqueness!.choose(
      file,
      result!,
      snapshot,
      filter.candidates,
      lanes.startKeeper,
    );
    signal.throwIfAborted();
    if (result !== view.resultIn(file)) return false;
    keepFirsts(view, cut, filter, chosen);
  }
  if (filter) {
    fillWhole(cut, filter);
    const open = Math.min(filter.openAt ?? stable, (cut.stableTo ?? Infinity) - first);
    result!.add({ first, count, stable: Math.max(0, Math.min(stable, open)), snapshot }, filter);
    view.document.touch(file);
  }
  if (counts.fault) await ledger.fault(file, snapshot.handle, fromFault(counts.fault));
  return !counts.fault || file.failure !== undefined;
}
