import type { File } from '../files/file';
import type { TimeIndex } from '../files/time/time-index';
import type { Bounds } from '../worker/block/access';
import type { TimedBlock } from '../worker/tasks/count';
import type { Cut } from './cut';
import type { FileResult } from './file-result';
import type { View } from './view';
import { timeHintOf } from './view-time';

/** What a file's time index adds to the slices of a view: which blocks need no reading, and what the others need. */
export class TimedSlices {
  /** The block before which the view can be counted for now. */
  readonly end: number;
  private readonly stableTo: number;
  private readonly index: TimeIndex;
  private readonly bounds?: Bounds;
  /** Nothing but the bounds chooses among its lines. */
  private readonly takesWhole: boolean;
  private readonly hasContext: boolean;

  constructor(
    view: View,
    private readonly file: File,
    private readonly result: FileResult,
  ) {
    const { index, settled } = result.basis!;
    const reached = view.context.catalog.times.reachedIn(file);
    // Until the next entry starts, more lines may come that change what the last one contains.
    const lastEntryAt = (blocks: number): number => {
      const entries = index.entries.before(blocks);
      return !result.entries ? blocks : entries === 0 ? 0 : index.entries.blockOf(entries - 1);
    };
    this.index = index;
    this.bounds = settled.bounds;
    this.end = reached < file.blocks ? lastEntryAt(reached) : reached;
    this.stableTo =
      index.hasTime && Number.isNaN(index.totals.first) ? 0 : lastEntryAt(index.coverage.stable);
    this.hasContext = view.before + view.after > 0;
    this.takesWhole =
      view.query.clauses.length === 0 &&
      !this.hasContext &&
      !view.uniqueness &&
      !result.range &&
      !view.subjectOf(file).entryRule;
  }

  shareOf(block: number, isEmpty: (block: number) => boolean): 'none' | 'some' | 'all' {
    const { index, bounds, result } = this;
    // Context needs the entries of every block, and the first block may have lines before its first entry.
    if (result.entries && (this.hasContext || block === 0)) return 'some';
    if (isEmpty(block) || result.entries?.get(block) === 0) return 'none';
    const share = bounds ? index.shareInBounds(block, bounds) : 'all';
    return share !== 'all' || (this.takesWhole && block < index.coverage.stable) ? share : 'some';
  }

  describe(cut: Cut): void {
    const { file, index, bounds, result } = this;
    const { first, count, skip } = cut.slice;
    const { lines, flags } = file.index;
    const timed = new Map<number, TimedBlock>();
    const add = (block: number): unknown =>
      timed.set(block, {
        block,
        flags: flags.get(block),
        firstStart: file.isWalked ? file.starts.offsets.get(block) : undefined,
        firstLine: lines.before(block),
        times: timeHintOf(file, block),
        entries: index.entries.get(block),
        hasLead: index.leadOf(block) > 0,
        isInBounds: !bounds || index.shareInBounds(block, bounds) === 'all',
      });
    for (let block = first; block < first + count; block++) {
      if (skip?.[block - first] === 1) continue;
      if (!timed.has(block)) add(block);
      if (!result.entries || (index.entries.get(block) === 0 && block > 0)) continue;
      // The blocks that its last entry runs on into.
      const next = Math.min(index.entries.blockOf(index.entries.before(block + 1)), index.entries.length - 1);
      for (let later = block + 1; later <= next; later++) add(later);
    }
    Object.assign(cut.slice, { timed, byEntries: result.entries !== undefined });
    cut.stableTo = this.stableTo;
  }
}
