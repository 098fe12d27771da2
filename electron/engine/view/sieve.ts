import { isCancellation } from '../base/errors';
import type { File } from '../files/file';
import { dropAfter } from '../files/remember/index-cache';
import type { Work } from '../threads/executor';
import type { View } from './view';

/** A 1 for each block from `first` on that cannot match. */
export interface RuledOut {
  first: number;
  blocks: Uint8Array;
}

/** Asks a remembered index which blocks a view need not read, a segment at a time. */
export class Sieve {
  private last?: { segment: unknown; ruledOut: RuledOut };
  private helps: boolean;

  constructor(private readonly view: View) {
    this.helps = view.query.clauses.length > 0;
  }

  /** For the segment that has the block, if there is one. */
  async around(file: File, block: number, { executor, signal }: Work): Promise<RuledOut | undefined> {
    const { view } = this;
    const segment = file.segments[Math.floor(block / file.layout.segmentBlocks)];
    // An entry may run on into blocks other than its own.
    const hasEntries = view.fields?.shapeOf(file)?.entryRule !== undefined || view.filter.entries;
    if (!this.helps || hasEntries || !segment || block >= segment.first + segment.blocks) return undefined;
    if (this.last?.segment === segment) return this.last.ruledOut;
    try {
      const blocks = await executor.run('ruleOut', { segment, query: view.queryKey }, signal);
      this.helps = blocks !== undefined;
      this.last = blocks && { segment, ruledOut: { first: segment.first, blocks } };
      return this.last?.ruledOut;
    } catch (error) {
      if (isCancellation(error)) throw error;
      if (file.segments.includes(segment)) view.context.catalog.ledger.setSegments(file, []);
      await dropAfter(error, segment.path);
      return undefined;
    }
  }
}
