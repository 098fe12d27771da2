import { NO_FILTER } from '../../../shared/view-spec';
import { FileError, isCancellation } from '../base/errors';
import type { Part } from '../files/file';
import type { LineStarts } from '../files/line-index';
import { probeParts, PROBES_PER_TASK, shapeParts } from '../files/probing';
import { walkTo } from '../files/walking';
import { inlineExecutor, type Executor } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import type { KeeperThread } from '../threads/keeper';
import type { SliceCounts } from '../worker/tasks/count';
import { blocksOfRange, linesNeededFor, resolveRange, type RangeBlocks } from './range';
import { Sieve } from './sieve';
import { cutSlice, fileCounts, type Cut } from './slices';
import { View } from './view';

/** Tasks start small, so that the first rows come at once, and double until messages no longer count. */
const FIRST_TASK_BLOCKS = 8;
const MAX_TASK_BLOCKS = 256;
/** Such a task may send back all of its text. */
const MAX_UNIQUE_TASK_BLOCKS = 32;

export interface ScanOptions {
  executor: Executor;
  signal: AbortSignal;
  /** Earlier views of the document. Those that this one narrows spare it their empty blocks. */
  earlier?: View[];
  /** Gives a thread for a table of distinct values. Without it, such tables are kept on the calling thread. */
  startKeeper?: () => KeeperThread;
}

/** One sweep over what a view has not counted yet. */
class Pass {
  private budget = FIRST_TASK_BLOCKS;
  private readonly wider: View[];
  private readonly sieve: Sieve;

  constructor(
    private readonly view: View,
    private readonly options: ScanOptions,
  ) {
    this.wider = (options.earlier ?? []).filter((other) => other !== view && view.narrows(other));
    this.sieve = new Sieve(view);
  }

  async *run(parts: Part[]): AsyncGenerator<void> {
    for await (const { cuts, counts } of inOrder(
      this.options.executor,
      this.tasks(parts),
      this.options.signal,
    )) {
      for (const [index, cut] of cuts.entries()) {
        if (
          !(await fileCounts(
            this.view,
            cut,
            counts[index]!,
            this.options.startKeeper ?? (() => inlineExecutor),
          ))
        )
          return;
      }
      yield;
    }
  }

  private async *tasks(parts: Part[]): AsyncGenerator<Starter<{ cuts: Cut[]; counts: SliceCounts[] }>> {
    const { isFiltered, queryKey: query, before, after } = this.view;
    const { unique, caseSensitive } = this.view.filter;
    const filter = isFiltered
      ? { query, before, after, unique: unique && { ...unique, caseSensitive } }
      : undefined;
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
      this.budget = Math.min(unique ? MAX_UNIQUE_TASK_BLOCKS : MAX_TASK_BLOCKS, 2 * this.budget);
    }
    if (cuts.length > 0) yield starter(cuts);
  }

  private async *cuts(parts: Part[]): AsyncGenerator<Cut> {
    const { view, wider } = this;
    const { executor, signal } = this.options;
    for (const [index, part] of parts.entries()) {
      if (part.needsProbe)
        await probeParts(parts.slice(index, index + PROBES_PER_TASK * executor.threads), executor, signal);
      if (view.fields?.needsShape(part))
        await shapeParts(
          parts.slice(index, index + PROBES_PER_TASK),
          view.fields,
          (each) => view.sourceOf(each),
          executor,
          signal,
        );
      const range = view.filter.range && !view.isCaughtUpIn(part) ? await this.placeRange(part) : undefined;
      const { version, sourceId, isGrowing } = part;
      // Bytes that arrive meanwhile wait for the next pass, which also redoes the block before them.
      const end = view.isCaughtUpIn(part) ? 0 : Math.min(part.blocks, (range?.last ?? Infinity) + 1);
      for (let first = view.resumeAt(part); first < end && !part.failure;) {
        const shape = view.fields?.shapeOf(part);
        const ruledOut = await this.sieve.around(part, first, executor, signal);
        if (
          !part.probe ||
          (view.fields && (!shape || shape !== view.fields.shapeOf(part))) ||
          part.sourceId !== sourceId ||
          (range && part.version !== version)
        )
          return;
        const cut = cutSlice(view, part, { first, budget: this.budget, wider, range, ruledOut });
        if (!(await this.addStarts(cut))) return;
        view.bytesRead += cut.reads * part.layout.blockBytes;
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

  /** Walks ahead where a block cannot find its own first line or record. Returns whether that got far enough. */
  private async addStarts({ part, version, slice, result }: Cut): Promise<boolean> {
    const { source, first, count } = slice;
    const walk = async (
      starts: LineStarts,
      records?: { lineStarts?: LineStarts },
    ): Promise<Float64Array | undefined> => {
      try {
        await walkTo(
          first + count,
          { starts, source, version, records },
          this.options.executor,
          this.options.signal,
        );
      } catch (error) {
        if (isCancellation(error)) throw error;
        part.failure ??= new FileError(part.path, error);
      }
      return starts.coverage.resumeAt(version) >= first + count
        ? starts.offsets.copy(first, count)
        : undefined;
    };
    const lineStarts = part.isWalked ? part.starts : undefined;
    slice.firstStarts = lineStarts && (await walk(lineStarts));
    if (lineStarts && !slice.firstStarts) return false;
    if (source.scheme?.kind !== 'table') return true;
    const { carried } = result!.shape!;
    slice.carried = await walk(carried, { lineStarts });
    slice.followsOpenRecord = carried.coverage.stable < first;
    return slice.carried !== undefined;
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
