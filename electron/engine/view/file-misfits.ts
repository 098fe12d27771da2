import type { Misfit, MisfitCause } from '../base/misfit';
import { BlockCounts } from '../files/block-counts';
import type { File } from '../files/file';
import type { MatchCounts } from '../worker/tasks/match-counts';

interface OfCause {
  counts: BlockCounts;
  first?: Pick<Misfit, 'line' | 'value' | 'mayBeMore'> & { block: number };
}

/** The misfits that a view's terms have met in one file. They are kept by block, since the last are counted again. */
export class FileMisfits {
  private readonly byCause = new Map<string, OfCause>();

  constructor(private readonly file: File) {}

  add(firstBlock: number, blocks: number, found: MatchCounts['misfits']): void {
    for (const key of found?.keys() ?? [])
      if (!this.byCause.has(key)) this.byCause.set(key, { counts: new BlockCounts() });
    for (const [key, own] of this.byCause) {
      const { counts = new Uint32Array(blocks), first, mayBeMore } = found?.get(key) ?? {};
      own.counts.write(firstBlock, counts.subarray(0, blocks));
      if (own.first && own.first.block < firstBlock) continue;
      const block = firstBlock + (first?.at ?? 0);
      const line = this.file.index.lines.before(block) + (first?.ordinal ?? 0);
      own.first = first && first.at < blocks ? { block, line, value: first.value, mayBeMore } : undefined;
    }
  }

  areIn(block: number): boolean {
    for (const { counts } of this.byCause.values()) if (counts.get(block) > 0) return true;
    return false;
  }

  dropBefore(block: number): void {
    for (const { counts } of this.byCause.values()) counts.dropBefore(block);
  }

  list(): Misfit[] {
    return [...this.byCause].flatMap(([key, { counts, first }]) =>
      first
        ? { ...(JSON.parse(key) as MisfitCause), ...first, count: counts.total, path: this.file.path }
        : [],
    );
  }
}
