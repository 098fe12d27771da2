import type { Snapshot } from '../base/snapshot';
import { BlockArray } from '../files/block-array';
import { BlockCounts } from '../files/block-counts';
import { Coverage, type Batch } from '../files/coverage';
import type { File, ReadOnly } from '../files/file';
import type { Shape } from '../files/shape';
import type { TimeIndex } from '../files/time/time-index';
import { ALL_LINES, type LineSpan } from '../worker/block/select';
import type { MatchCounts } from '../worker/tasks/match-counts';
import { FileMisfits } from './file-misfits';
import type { Settled } from './view-time';

/** What a view has counted in one file. */
export interface Counted {
  readonly coverage: ReadOnly<Coverage>;
  readonly matches: ReadOnly<BlockCounts>;
  /** Matches and their context. */
  readonly rows: ReadOnly<BlockCounts>;
  readonly misfits?: FileMisfits;
}

/** A filter's result in one file: a few numbers for each block, however many lines match. */
export class FileResult implements Counted {
  readonly coverage = new Coverage();
  readonly matches = new BlockCounts();
  readonly rows: BlockCounts;
  /** Unknown until enough of the file is indexed. */
  range?: LineSpan;
  /** For unique lines: the matches of each block that has any. */
  readonly kept = new Map<number, Uint16Array>();
  misfits?: FileMisfits;
  /** The result whose rows this one is within. */
  within?: FileResult;
  /** The block of an entry that an append could close, and so change all the lines from there on. */
  openEntryAt?: number;
  /** The last match in the blocks that have been dropped, and how many there were up to it. */
  protected dropped: { matches: number; lastMatch?: number } = { matches: 0 };
  protected readonly firstMatch = new BlockArray(Uint32Array);
  protected readonly lastMatch = new BlockArray(Uint32Array);
  protected readonly covered = new BlockArray(Uint32Array);

  constructor(
    protected readonly file: File,
    /** Any snapshot of the reading that it is of. */
    readonly snapshot: Snapshot,
    protected readonly before: number,
    protected readonly after: number,
    readonly shape?: Shape,
    /** In a view that uses time: what the times were read by. */
    readonly basis?: { index: TimeIndex; settled: Settled },
    /** What matches and context are counted in, if not lines. */
    readonly entries?: ReadOnly<BlockCounts>,
  ) {
    this.rows = before + after > 0 || entries ? new BlockCounts() : this.matches;
  }

  /** The blocks whose rows no append can change. */
  get stableRows(): number {
    return this.firstBlockFor(this.coverage.stable);
  }

  add(batch: Batch, { matches, edges, openEntryAt, misfits }: MatchCounts): void {
    const count = this.coverage.accept(batch);
    if (count === 0) return;
    if (batch.first <= (this.openEntryAt ?? Infinity))
      this.openEntryAt = openEntryAt === undefined ? undefined : batch.first + openEntryAt;
    this.matches.write(batch.first, matches.subarray(0, count));
    if (misfits) this.misfits ??= new FileMisfits(this.file);
    this.misfits?.add(batch.first, count, misfits);
    if (this.rows === this.matches) return;
    if (edges) {
      this.firstMatch.write(batch.first, edges.first.subarray(0, count));
      this.lastMatch.write(batch.first, edges.last.subarray(0, count));
      this.covered.write(batch.first, edges.covered.subarray(0, count));
    }
    this.countRowsFrom(batch.first);
  }

  /** For a one-pass answer, before the file's index drops the same blocks. */
  dropBefore(block: number): void {
    if (this.rows !== this.matches)
      this.dropped = { matches: this.matches.before(block), lastMatch: this.previousMatch(block) };
    for (const each of [this.matches, this.rows, this.firstMatch, this.lastMatch, this.covered])
      each.dropBefore(block);
    this.misfits?.dropBefore(block);
  }

  /** The last matching line, or entry, in any earlier block. */
  previousMatch(block: number): number | undefined {
    const earlier = this.matches.before(block);
    return earlier === this.dropped.matches
      ? this.dropped.lastMatch
      : this.lineIn(this.matches.blockOf(earlier - 1), this.lastMatch);
  }

  /** The first matching line in any later block. */
  nextMatch(block: number): number | undefined {
    const next = this.matches.blockOf(this.matches.before(block + 1));
    return next === this.matches.length ? undefined : this.lineIn(next, this.firstMatch);
  }

  private lineIn(block: number, ordinals: BlockArray<Uint32Array>): number {
    return (this.entries ?? this.file.index.lines).before(block) + ordinals.get(block);
  }

  /** The first block that matches from this one on could give context. */
  protected firstBlockFor(block: number): number {
    const { lines } = this.file.index;
    return Math.min(block, lines.blockOf(Math.max(0, lines.before(block) - this.before)));
  }

  /** New matches also give context to the blocks before them. */
  protected countRowsFrom(changed: number): void {
    const { lines } = this.file.index;
    const first = this.firstBlockFor(changed);
    const rows = new Uint32Array(this.matches.length - first);
    const range = this.range ?? ALL_LINES;
    let previous = this.previousMatch(first) ?? -Infinity;
    let next = this.nextMatch(first) ?? Infinity;
    for (
      let block = first, firstLine = lines.before(first);
      block < this.matches.length;
      firstLine += lines.get(block++)
    ) {
      const from = Math.max(firstLine, range.from);
      const to = Math.min(firstLine + lines.get(block), range.to);
      const hasMatches = this.matches.get(block) > 0;
      if (hasMatches) next = this.nextMatch(block) ?? Infinity;
      const leading = Math.max(0, previous + this.after + 1 - from);
      const trailing = Math.max(0, to - (next - this.before));
      if (hasMatches) {
        previous = firstLine + this.lastMatch.get(block);
        const freeAtStart = Math.max(0, firstLine + this.firstMatch.get(block) - this.before - from);
        const freeAtEnd = Math.max(0, to - (previous + this.after + 1));
        rows[block - first] =
          this.covered.get(block) + Math.min(leading, freeAtStart) + Math.min(trailing, freeAtEnd);
      } else {
        rows[block - first] = Math.max(0, Math.min(to - from, leading + trailing));
      }
    }
    this.rows.write(first, rows);
  }
}
