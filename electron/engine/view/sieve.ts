import { isCancellation } from '../base/errors';
import type { File } from '../files/file';
import { dropAfter } from '../files/remember/index-cache';
import type { Work } from '../threads/executor';
import { isFullySplit } from '../worker/match/met-misfits';
import type { FileResult } from './file-result';
import type { View } from './view';

/** A 1 for each block from `first` on that cannot match. */
export interface RuledOut {
  first: number;
  blocks: Uint8Array;
}

/** How many of a block's lines belong to an entry that started earlier. Nothing where that is not known for good. */
type RunOn = (block: number) => number | undefined;

/** Nothing where each line matches by itself. */
function runOnIn({ index: { lines } }: File, result?: FileResult): RunOn | undefined {
  const times = result?.entries && result.basis!.index;
  const carried = result?.shape?.entryRule && result.shape.carried;
  if (times)
    return (block) =>
      block >= times.coverage.stable
        ? undefined
        : times.entries.get(block) > 0
          ? times.leadOf(block)
          : lines.get(block);
  return (
    carried &&
    ((block) => (block < carried.coverage.stable ? Math.max(0, carried.offsets.get(block)) : undefined))
  );
}

/** An entry belongs to the block in which it starts, but its matching line may lie in any that it runs on into. */
function admitEntries(
  ruledOut: Uint8Array,
  first: number,
  runOn: RunOn,
  linesIn: (block: number) => number,
): void {
  // Whether the entry that runs on past a block may have the line further on. The next segment may.
  let mayFollow = runOn(first + ruledOut.length) !== 0 || linesIn(first + ruledOut.length) === 0;
  for (let at = ruledOut.length - 1; at >= 0; at--) {
    const [carried, hasLine] = [runOn(first + at), ruledOut[at] === 0];
    // The lines before a file's first entry match as one would.
    if (mayFollow || first + at === 0) ruledOut[at] = 0;
    const passesThrough: boolean = carried !== undefined && carried >= linesIn(first + at);
    mayFollow = carried === undefined || (carried > 0 && hasLine) || (passesThrough && mayFollow);
  }
}

/** Asks a file's signatures which blocks a view need not read, a segment at a time. */
export class Sieve {
  private last?: { segment: unknown; ruledOut?: RuledOut };
  private helps: boolean;

  constructor(private readonly view: View) {
    this.helps = view.query.clauses.length > 0;
  }

  /** For the segment that has the block, if there is one. */
  async around(file: File, block: number, { executor, signal }: Work): Promise<RuledOut | undefined> {
    const { view } = this;
    const segment = file.segments[Math.floor(block / file.layout.segmentBlocks)];
    const result = view.resultIn(file);
    // Context needs the entries of every block.
    const needsAll = result?.entries && view.before + view.after > 0;
    if (!this.helps || needsAll || !segment || block >= segment.first + segment.blocks) return undefined;
    if (this.last?.segment === segment) return this.last.ruledOut;
    const { scheme } = result?.shape ?? {};
    const runOn = runOnIn(file, result);
    const input = {
      segment,
      query: view.queryKey,
      scheme: scheme && !isFullySplit(file.snapshot!, scheme) ? scheme : undefined,
      byEntries: runOn !== undefined,
    };
    try {
      const blocks = await executor.run('ruleOut', input, signal);
      if (blocks && runOn) admitEntries(blocks, segment.first, runOn, (at) => file.index.lines.get(at));
      this.helps = blocks !== undefined || scheme !== undefined;
      this.last = { segment, ruledOut: blocks && { first: segment.first, blocks } };
      return this.last.ruledOut;
    } catch (error) {
      if (isCancellation(error)) throw error;
      if (file.segments.includes(segment)) view.context.catalog.ledger.setSegments(file, []);
      await dropAfter(error, segment);
      return undefined;
    }
  }
}
