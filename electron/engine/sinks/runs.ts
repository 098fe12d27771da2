import { STANDARD_LAYOUT } from '../base/snapshot';
import { Spill } from '../files/spool/spill';
import { Keeper } from '../threads/keeper';
import type { ViewContext } from '../view/view';
import type { MergeInput, MergeStep } from '../worker/sort/merge';
import type { Stretch } from '../worker/sort/run';
import type { SortRule } from '../worker/sort/run-builder';

/** With a limit, runs are merged as soon as there are this many, which leaves no more than the limit. */
const RUNS_OF_A_TOP = 16;
const LARGEST_TOP = 10_000;

/** Sorted runs that are waiting to be merged, in bounded memory. */
export class Runs {
  /** Each level has those that have been merged so many times. */
  private levels: Stretch[][][] = [];
  private keeper?: Keeper;
  private readonly spill: Spill;
  private readonly sizes: Pick<MergeInput, 'readBytes' | 'stepBytes'>;
  private readonly mostRuns: number;

  constructor(
    private readonly context: ViewContext,
    private readonly rule: SortRule,
    private readonly signal: AbortSignal,
  ) {
    const { layout = STANDARD_LAYOUT, spoolFolder } = context.catalog.setup;
    this.spill = new Spill(layout.ringBytes, spoolFolder);
    this.sizes = { readBytes: layout.blockBytes / 2, stepBytes: 8 * Math.ceil(layout.chunkBytes / 8) };
    const fitting = Math.max(2, Math.floor(layout.ringBytes / this.sizes.readBytes));
    this.mostRuns = Math.min(fitting, rule.limit <= LARGEST_TOP ? RUNS_OF_A_TOP : Infinity);
  }

  async add(bytes: Uint8Array): Promise<void> {
    let run = bytes.length > 0 ? [await this.spill.add(bytes)] : undefined;
    for (let level = 0; run && (this.levels[level] ??= []).push(run) >= this.mostRuns; level++) {
      const runs = this.levels[level]!.splice(0);
      run = [];
      for await (const step of this.steps(runs, 'row')) run.push(await this.spill.add(step.bytes));
      this.spill.forget(runs.flat());
    }
  }

  /** All the rows in order. */
  merge(part: 'ticket' | 'payload'): AsyncGenerator<MergeStep> {
    return this.steps(this.levels.splice(0).flat(), part);
  }

  dispose(): void {
    this.keeper?.dispose();
    this.spill.close();
  }

  private async *steps(runs: Stretch[][], part: MergeInput['part']): AsyncGenerator<MergeStep> {
    const keeper = (this.keeper ??= new Keeper(this.context.lanes.startKeeper()));
    await keeper.run('startMerge', { ...this.rule, ...this.sizes, runs, part });
    for (let isLast = false; !isLast;) {
      const step = await keeper.run('nextOfMerge', {});
      this.signal.throwIfAborted();
      ({ isLast } = step);
      yield step;
    }
  }
}
