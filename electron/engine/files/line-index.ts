import { HAS_BARE_TERMINATOR, HAS_CRLF } from '../worker/kernel/flags';
import type { IndexCounts } from '../worker/tasks/count';
import { BlockArray } from './block-array';
import { BlockCounts } from './block-counts';
import { Coverage, type Batch } from './coverage';

/** What a walk has found of each block: where its first line starts, or how many lines it carries over. */
export class WalkedStarts {
  readonly coverage = new Coverage();
  /** Has one entry more than there are walked blocks. */
  readonly offsets = new BlockArray(Float64Array);
  endsOpen = false;
}

/** The number of lines in each block of a file, and what each block contains. */
export class LineIndex {
  readonly coverage = new Coverage();
  readonly lines = new BlockCounts();
  /** With no filter every line matches and is a row, so the index is also the result of that view. */
  readonly matches = this.lines;
  readonly rows = this.lines;
  readonly flags = new BlockArray(Uint8Array);
  /** The last line that was counted has no terminator. */
  endsOpen = false;
  hasCrlf = false;
  hasBareTerminator = false;

  dropBefore(block: number): void {
    this.lines.dropBefore(block);
    this.flags.dropBefore(block);
  }

  add(batch: Batch, { lines, flags, endsOpen = false }: IndexCounts): void {
    const count = this.coverage.accept(batch);
    this.lines.write(batch.first, lines.subarray(0, count));
    this.flags.write(batch.first, flags.subarray(0, count));
    let seen = 0;
    for (let at = 0; at < count; at++) seen |= flags[at]!;
    this.hasCrlf ||= (seen & HAS_CRLF) !== 0;
    this.hasBareTerminator ||= (seen & HAS_BARE_TERMINATOR) !== 0;
    if (count > 0 && batch.first + count === this.lines.length) this.endsOpen = endsOpen;
  }
}
