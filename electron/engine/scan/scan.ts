import { NO_FILTER } from '../../../shared/view-spec';
import { FileError, isCancellation } from '../source/errors';
import type { SliceCounts } from '../tasks/count';
import type { Executor } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import type { Part } from '../view/part';
import { View } from '../view/view';
import { probeParts, PROBES_PER_TASK } from './probing';
import { blocksOfRange, linesNeededFor, resolveRange, type RangeBlocks } from './range';
import { cutSlice, fileCounts, type Cut } from './slices';
import { walkTo } from './walking';

/** Tasks start small, so that the first rows come at once, and double until messages no longer count. */
const FIRST_TASK_BLOCKS = 8;
const MAX_TASK_BLOCKS = 256;

export interface ScanOptions {
  executor: Executor;
  signal: AbortSignal;
  /** Earlier views of the document. Those that this one narrows spare it their empty blocks. */
  earlier?: View[];
}

/** One sweep over what a view has not counted yet. */
class Pass {
  private budget = FIRST_TASK_BLOCKS;
  private readonly wider: View[];

  constructor(
    private readonly view: View,
    private readonly options: ScanOptions,
  ) {
    this.wider = (options.earlier ?? []).filter((other) => other !== view && view.narrows(other));
  }

  async *run(parts: Part[]): AsyncGenerator<void> {
    for await (const { cuts, counts } of inOrder(
      this.options.executor,
      this.tasks(parts),
      this.options.signal,
    )) {
      if (!cuts.every((cut, index) => fileCounts(this.view, cut, counts[index]!))) return;
      yield;
    }
  }

  private async *tasks(parts: Part[]): AsyncGenerator<Starter<{ cuts: Cut[]; counts: SliceCounts[] }>> {
    const { isFiltered, queryKey: query, before, after } = this.view;
    const filter = isFiltered ? { query, before, after } : undefined;
    const starter =
      (cuts: Cut[]) =>
      async (signal: AbortSignal): Promise<{ cuts: Cut[]; counts: SliceCounts[] }> => ({
        cuts,
        counts: await this.options.executor.run(
          'count',
          { slices: cuts.map(({ slice }) => slice), filter },
          signal,
        ),
      });
    // Small files share a task.
    let cuts: Cut[] = [];
    let reads = 0;
    for await (const cut of this.cuts(parts)) {
      cuts.push(cut);
      reads += cut.reads;
      if (reads < this.budget) continue;
      yield starter(cuts);
      cuts = [];
      reads = 0;
      this.budget = Math.min(MAX_TASK_BLOCKS, 2 * this.budget);
    }
    if (cuts.length > 0) yield starter(cuts);
  }

  private async *cuts(parts: Part[]): AsyncGenerator<Cut> {
    const { view, wider } = this;
    const { executor, signal } = this.options;
    for (const [index, part] of parts.entries()) {
      if (part.needsProbe)
        await probeParts(parts.slice(index, index + PROBES_PER_TASK * executor.threads), executor, signal);
      const range = view.filter.range && !view.isCaughtUpIn(part) ? await this.placeRange(part) : undefined;
      const { version, sourceId, isGrowing } = part;
      // Bytes that arrive meanwhile wait for the next pass, which also redoes the block before them.
      const end = view.isCaughtUpIn(part) ? 0 : Math.min(part.blocks, (range?.last ?? Infinity) + 1);
      for (let first = view.resumeAt(part); first < end && !part.failure;) {
        if (!part.probe || part.sourceId !== sourceId || (range && part.version !== version)) return;
        const cut = cutSlice(view, part, { first, budget: this.budget, wider, range });
        if (part.isWalked && !(await this.addFirstStarts(cut))) return;
        yield cut;
        first += cut.slice.count;
      }
      if (isGrowing) return;
    }
  }

  /** Indexes as far as the range needs, and once the range has been counted, settles all that follows it. */
  private async placeRange(part: Part): Promise<RangeBlocks> {
    const { view } = this;
    // As with `tail`, the last few lines are where following starts, and a later file is wanted whole.
    const wanted =
      view.holdsBack === 'always' && part.cameLater && (view.filter.range!.from ?? 1) < 0
        ? {}
        : view.filter.range!;
    const needed = linesNeededFor(wanted);
    const steps = scanSteps(new View(view.document, NO_FILTER), this.options, [part]);
    while (part.lineCount <= needed && !(await steps.next()).done);
    await steps.return(undefined);

    const result = view.resultIn(part);
    const range = blocksOfRange((result.range ??= resolveRange(wanted, part.lineCount)), part.index.lines);
    const first = view.resumeAt(part);
    const count = part.blocks - first;
    if (first > range.last)
      result.add({ first, count, stable: count, version: part.version }, { matches: new Uint32Array(count) });
    return range;
  }

  private async addFirstStarts({ part, version, slice }: Cut): Promise<boolean> {
    const { starts } = part;
    const end = slice.first + slice.count;
    try {
      await walkTo(
        end,
        { starts, source: slice.source, version },
        this.options.executor,
        this.options.signal,
      );
    } catch (error) {
      if (isCancellation(error)) throw error;
      part.failure ??= new FileError(part.path, error);
    }
    slice.firstStarts = starts.offsets.copy(slice.first, slice.count);
    return starts.coverage.resumeAt(version) >= end;
  }
}

/**
 * Counts a view until it has caught up with its document, pausing after each step. What has been counted
 * is always a prefix, so stopping keeps it and scanning again resumes.
 */
export async function* scanSteps(
  view: View,
  options: ScanOptions,
  only?: Part[],
): AsyncGenerator<void, undefined> {
  while (!(only?.every((part) => view.isCaughtUpIn(part)) ?? view.isCaughtUp)) {
    options.signal.throwIfAborted();
    yield* new Pass(view, options).run(only ?? view.document.parts);
  }
}

export async function scan(view: View, options: ScanOptions, onStep?: () => void): Promise<void> {
  const steps = scanSteps(view, options);
  while (!(await steps.next()).done) onStep?.();
}
