import { NO_FILTER } from '../../../shared/view-spec';
import { FileError, isCancellation } from '../base/errors';
import type { File } from '../files/file';
import type { LineStarts } from '../files/line-index';
import { probeFiles, PROBES_PER_TASK, shapeFiles } from '../files/probing';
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

  async *run(files: File[]): AsyncGenerator<void> {
    for await (const { cuts, counts } of inOrder(
      this.options.executor,
      this.tasks(files),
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

  private async *tasks(files: File[]): AsyncGenerator<Starter<{ cuts: Cut[]; counts: SliceCounts[] }>> {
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
    for await (const cut of this.cuts(files)) {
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

  private async *cuts(files: File[]): AsyncGenerator<Cut> {
    const { view, wider } = this;
    const { executor, signal } = this.options;
    for (const [index, file] of files.entries()) {
      if (file.needsProbe)
        await probeFiles(files.slice(index, index + PROBES_PER_TASK * executor.threads), executor, signal);
      if (view.fields?.needsShape(file))
        await shapeFiles(
          files.slice(index, index + PROBES_PER_TASK),
          view.fields,
          (each) => view.subjectOf(each).snapshot,
          executor,
          signal,
        );
      const range = view.filter.range && !view.isCaughtUpIn(file) ? await this.placeRange(file) : undefined;
      const { version, readingId, isGrowing } = file;
      // Bytes that arrive meanwhile wait for the next pass, which also redoes the block before them.
      const end = view.isCaughtUpIn(file) ? 0 : Math.min(file.blocks, (range?.last ?? Infinity) + 1);
      for (let first = view.resumeAt(file); first < end && !file.failure;) {
        const shape = view.fields?.shapeOf(file);
        const ruledOut = await this.sieve.around(file, first, executor, signal);
        if (
          !file.probe ||
          (view.fields && (!shape || shape !== view.fields.shapeOf(file))) ||
          file.readingId !== readingId ||
          (range && file.version !== version)
        )
          return;
        const cut = cutSlice(view, file, { first, budget: this.budget, wider, range, ruledOut });
        if (!(await this.addStarts(cut))) return;
        view.bytesRead += cut.reads * file.layout.blockBytes;
        yield cut;
        first += cut.slice.count;
      }
      if (isGrowing) return;
    }
  }

  /** Indexes as far as the range needs, and once the range has been counted, settles all that follows it. */
  private async placeRange(file: File): Promise<RangeBlocks> {
    const { view } = this;
    // As with `tail`, the last few lines are where following starts, and a later file is wanted whole.
    const wanted =
      view.withholds === 'always' && file.cameLater && (view.filter.range!.from ?? 1) < 0
        ? {}
        : view.filter.range!;
    const needed = linesNeededFor(wanted);
    const steps = scanSteps(new View(view.document, NO_FILTER), this.options, [file]);
    while (file.lineCount <= needed && !(await steps.next()).done);
    await steps.return(undefined);

    const result = view.resultIn(file);
    const range = blocksOfRange((result.range ??= resolveRange(wanted, file.lineCount)), file.index.lines);
    const first = view.resumeAt(file);
    const count = file.blocks - first;
    if (first > range.last)
      result.add({ first, count, stable: count, version: file.version }, { matches: new Uint32Array(count) });
    return range;
  }

  /** Walks ahead where a block cannot find its own first line or record. Returns whether that got far enough. */
  private async addStarts({ file, version, slice, result }: Cut): Promise<boolean> {
    const { snapshot, first, count } = slice;
    const walk = async (
      starts: LineStarts,
      entries?: { lineStarts?: LineStarts },
    ): Promise<Float64Array | undefined> => {
      try {
        await walkTo(
          first + count,
          { starts, subject: { snapshot, entryRule: slice.entryRule }, version, entries },
          this.options.executor,
          this.options.signal,
        );
      } catch (error) {
        if (isCancellation(error)) throw error;
        file.failure ??= new FileError(file.path, error);
      }
      return starts.coverage.resumeAt(version) >= first + count
        ? starts.offsets.copy(first, count)
        : undefined;
    };
    const lineStarts = file.isWalked ? file.starts : undefined;
    slice.firstStarts = lineStarts && (await walk(lineStarts));
    if (lineStarts && !slice.firstStarts) return false;
    if (!slice.entryRule) return true;
    const { carried } = result!.shape!;
    slice.carried = await walk(carried, { lineStarts });
    slice.followsOpenEntry = carried.coverage.stable < first;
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
  only?: File[],
): AsyncGenerator<void, undefined> {
  while (!(only?.every((file) => view.isCaughtUpIn(file)) ?? view.isCaughtUp)) {
    options.signal.throwIfAborted();
    yield* new Pass(view, options).run(only ?? view.document.files);
  }
}

export async function scan(view: View, options: ScanOptions, onStep?: () => void): Promise<void> {
  const steps = scanSteps(view, options);
  while (!(await steps.next()).done) onStep?.();
}
