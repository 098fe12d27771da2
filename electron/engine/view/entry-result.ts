import type { Snapshot } from '../base/snapshot';
import type { Batch } from '../files/coverage';
import type { File } from '../files/file';
import type { Shape } from '../files/shape';
import type { TimeIndex } from '../files/time/time-index';
import type { MatchCounts } from '../worker/tasks/match-counts';
import { FileResult } from './file-result';

/** A result whose matches and context are a log's whole entries. Its rows are still lines. */
export class EntryResult extends FileResult {
  /** The lines before the first stamp match. They have rows, but are no entry, and are not counted. */
  preambleMatches = false;
  /** With context: where the entries start in the last blocks, which later matches may still give rows. */
  private readonly starts = new Map<number, Uint16Array>();
  private readonly index: TimeIndex;

  constructor(
    file: File,
    snapshot: Snapshot,
    before: number,
    after: number,
    shape: Shape | undefined,
    basis: NonNullable<FileResult['basis']>,
  ) {
    super(file, snapshot, before, after, shape, basis, basis.index.entries);
    this.index = basis.index;
  }

  override add(batch: Batch, counts: MatchCounts): void {
    const { starts, preambleMatches } = counts.entries ?? {};
    const { entries } = this.index;
    for (const [at, ordinals] of starts ?? []) this.starts.set(batch.first + at, ordinals);
    if (batch.first === 0) {
      this.preambleMatches = preambleMatches ?? false;
      this.dropped = { matches: 0, lastMatch: preambleMatches ? -1 : undefined };
    }
    super.add(batch, counts);
    const needed = this.firstBlockFor(this.coverage.stable);
    for (const block of this.starts.keys())
      if (block < needed || entries.get(block) === 0) this.starts.delete(block);
  }

  /** Whether the last entry that starts in a block matches. */
  lastMatchesIn(block: number): boolean {
    return this.matches.get(block) > 0 && this.lastMatch.get(block) === this.index.entries.get(block) - 1;
  }

  protected override countRowsFrom(changed: number): void {
    const { index, before, after, matches } = this;
    const first = this.firstBlockFor(changed);
    const rows = new Uint32Array(matches.length - first);
    let previous = this.previousMatch(first) ?? -Infinity;
    let next = this.nextMatch(first) ?? Infinity;
    for (
      let block = first, firstEntry = index.entries.before(first);
      block < matches.length;
      firstEntry += index.entries.get(block++)
    ) {
      const [count, lines] = [index.entries.get(block), this.file.index.lines.get(block)];
      // Without context, only the first entry's start is ever asked for.
      const startOf = (entry: number): number =>
        entry < 0 ? 0 : entry >= count ? lines : (this.starts.get(block)?.[entry] ?? index.leadOf(block));
      const hasMatches = matches.get(block) > 0;
      if (hasMatches) next = this.nextMatch(block) ?? Infinity;
      const leading = startOf(previous + after + 1 - firstEntry);
      const trailing = lines - startOf(next - before - firstEntry);
      if (hasMatches) {
        const [freeAtStart, freeAtEnd] = [
          startOf(this.firstMatch.get(block) - before),
          lines - startOf(this.lastMatch.get(block) + after + 1),
        ];
        rows[block - first] =
          this.covered.get(block) + Math.min(leading, freeAtStart) + Math.min(trailing, freeAtEnd);
        previous = firstEntry + this.lastMatch.get(block);
      } else {
        rows[block - first] = Math.min(lines, leading + trailing);
      }
    }
    this.rows.write(first, rows);
  }

  protected override firstBlockFor(block: number): number {
    const { entries } = this.index;
    const entry = entries.before(block) - this.before;
    return this.before === 0 ? block : entry < 0 ? 0 : Math.min(block, entries.blockOf(entry));
  }
}
