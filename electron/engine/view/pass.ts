import { NO_FILTER, type LineRange } from '../../../shared/view-spec';
import { isStale } from '../base/snapshot';
import type { File } from '../files/file';
import { FILES_PER_TASK, needsShape } from '../files/judge';
import type { Work } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import type { SliceCounts } from '../worker/tasks/count';
import type { Cut } from './cut';
import { endsNearby, PEEK_BLOCKS, wantsPeek } from './peek';
import { blocksOfRange, linesNeededFor, resolveRange } from './range';
import { Sieve } from './sieve';
import { addStarts, cutSlice, fileCounts, WHOLE_BLOCKS_PER_READ } from './slices';
import { timeSteps } from './time-pass';
import { TimedSlices } from './timed-slices';
import { View } from './view';
import { keepWithin } from './within';

/** Tasks start small, so that the first rows come at once, and double until messages no longer count. */
const FIRST_TASK_BLOCKS = 8;
const MAX_TASK_BLOCKS = 256;
/** An answer that reads many GiB has nobody watching each step. It still has this many tasks, to share among the threads. */
const LONG_ANSWER = { blocks: 1024, tasks: 128 };
/** Such a task may send back all of its text. */
const MAX_UNIQUE_TASK_BLOCKS = 32;

const lookedAt = new WeakSet<View>();

/** More threads would then only take the processor from the one that unpacks. */
function keepsPaceWithUnpacking({ kind, handle, blocks, layout }: File, block: number): boolean {
  return (
    kind === 'packed' && 'ring' in handle && (blocks - block) * layout.blockBytes < 0.9 * layout.ringBytes
  );
}

/** One sweep over what a view has not counted yet. It ends early when a file changes under it. */
export class Pass {
  private budget = FIRST_TASK_BLOCKS;
  private readonly work: Work;
  /** Set for a pass that is only a peek. */
  private readonly peek?: Work;
  private readonly wider: View[];
  private readonly sieve: Sieve;
  /** For a range, which can be placed only among lines that are indexed. */
  private readonly allLines: View;

  constructor(
    private readonly view: View,
    signal: AbortSignal,
  ) {
    this.work = { executor: view.context.lanes.scan, signal };
    if (wantsPeek(view))
      [this.peek, this.budget] = [{ executor: view.context.lanes.rows, signal }, PEEK_BLOCKS];
    this.wider = [...view.context.otherViews()].filter((other) => view.narrows(other));
    this.sieve = new Sieve(view);
    this.allLines = view.filter.range ? new View(view.context, NO_FILTER) : view;
  }

  /** Pauses after each task's counts have been filed. */
  async *run(only?: File): AsyncGenerator<void> {
    const { view, work } = this;
    // The first lines are shown before anything is known of time.
    const isFirstLook = view.readsLogs && view.document.totals().lines === 0 && !lookedAt.has(view);
    lookedAt.add(view);
    if (view.hasTimeWork && !isFirstLook) {
      yield* timeSteps(view.context, view.readsLogs ? 'logs' : 'all', work.signal);
      if (view.time?.lacksTemplates)
        yield* view.context.templates!.learnSteps(view.filter.fields, work.signal);
      view.time?.settle();
      // That counts the lines too, so they need not be read twice.
      if (
        view.readsLogs &&
        view.context.catalog.times.filesBehind('logs').some(({ timing }) => !timing!.shape)
      )
        return;
    }
    if (view.mustRestart()) view.restart();
    const behind = only ? undefined : view.behind();
    const files = only ? [only] : view.document.files.filter((file) => behind!.has(file) || file.isGrowing);
    for await (const { cuts, counts } of inOrder(work.executor, this.tasks(files), work.signal)) {
      for (const [index, cut] of cuts.entries())
        if (!(await fileCounts(view, cut, counts[index]!, work.signal))) return;
      yield;
      if (isFirstLook) return;
    }
  }

  private async *tasks(
    files: readonly File[],
  ): AsyncGenerator<Starter<{ cuts: Cut[]; counts: SliceCounts[] }>> {
    const { isFiltered, queryKey: query, before, after } = this.view;
    const { unique, caseSensitive } = this.view.filter;
    const filter = isFiltered
      ? { query, before, after, unique: unique && { ...unique, caseSensitive } }
      : undefined;
    const starter = (cuts: Cut[]) => async (signal: AbortSignal) => {
      const { executor } = this.peek && cuts.every(endsNearby) ? this.peek : this.work;
      const slices = cuts.map(({ slice }) => slice);
      return { cuts, counts: await executor.run('count', { slices, filter }, signal) };
    };
    const share = files.reduce((sum, { blocks }) => sum + blocks, 0) / LONG_ANSWER.tasks;
    const largest = this.view.context.catalog.rules.isStrict
      ? Math.max(MAX_TASK_BLOCKS, Math.min(LONG_ANSWER.blocks, Math.floor(share)))
      : MAX_TASK_BLOCKS;
    // Small files share a task.
    let cuts: Cut[] = [];
    let reads = 0;
    for await (const cut of this.cuts(files)) {
      cuts.push(cut);
      reads += cut.reads + (cut.whole?.length ?? 0) / WHOLE_BLOCKS_PER_READ;
      if (reads < this.budget) continue;
      yield starter(cuts);
      if (this.peek) return;
      cuts = [];
      reads = 0;
      this.budget = Math.min(unique ? MAX_UNIQUE_TASK_BLOCKS : largest, 2 * this.budget);
    }
    if (cuts.length > 0) yield starter(cuts);
  }

  private async *cuts(files: readonly File[]): AsyncGenerator<Cut> {
    const { view, work } = this;
    const { judge } = view.context.catalog;
    const toRead = files.reduce(
      (sum, file) =>
        sum +
        (keepsPaceWithUnpacking(file, view.resumeAt(file)) ? 0 : file.size) -
        (view.time?.hasBounds ? file.size : view.fields ? 0 : file.signedBlocks * file.layout.blockBytes),
      0,
    );
    view.context.lanes.expect(toRead);
    for (let index = 0; index < files.length; index++) {
      const file = files[index]!;
      const next = (count: number): File[] => files.slice(index, index + count);
      if (file.needsProbe) await judge.probe(next(FILES_PER_TASK * work.executor.threads), work);
      if (view.fields && needsShape(file, view.fields.key))
        await judge.shape(next(FILES_PER_TASK), view.fields.options, work);
      const { isGrowing } = file;
      if ((!view.isCaughtUpIn(file) && !(yield* this.cutsOf(file))) || isGrowing) return;
    }
  }

  /** Returns whether it got to the end of the file. Bytes that arrive meanwhile wait for the next pass. */
  private async *cutsOf(file: File): AsyncGenerator<Cut, boolean> {
    const { view, wider, work } = this;
    const isReadable = (): boolean =>
      file.snapshot !== undefined &&
      !view.awaitsMoreOf(file) &&
      (!view.fields || view.fields.shapeOf(file) !== undefined);
    if (view.filter.range && isReadable())
      while (!this.isIndexedForRange(file)) await this.indexForRange(file);
    if (!isReadable()) return file.failure !== undefined || (view.awaitsTimeOf(file) && !view.uniqueness);
    const result = view.isFiltered ? view.startResult(file) : undefined;
    const subject = view.subjectOf(file);
    const { snapshot } = subject;
    if (view.filter.range) result!.range ??= resolveRange(this.rangeIn(file), file.lineCount);
    const range = result?.range && blocksOfRange(result.range, file.index.lines);
    view.document.touch(file);
    const isLeft = (): boolean => isStale(snapshot, file.snapshot) || result !== view.resultIn(file);
    const timed = result?.basis && new TimedSlices(view, file, result);
    const wanted = Math.min(file.blocks, (range?.last ?? Infinity) + 1);
    const end = Math.min(wanted, timed?.end ?? Infinity);
    // The matches that are wanted may all be in the first blocks.
    if (view.maxMatches < Infinity && end > MAX_TASK_BLOCKS) this.budget = FIRST_TASK_BLOCKS;
    for (let first = view.resumeAt(file); first < end && !file.failure && !view.isDoneWith(file);) {
      const ruledOut = await this.sieve.around(file, first, this.peek ?? work);
      if (isLeft()) return false;
      const cut = cutSlice(file, subject, result, {
        first,
        end,
        budget: this.budget,
        wider,
        range,
        ruledOut,
        timed,
        within: view.within?.countedIn(file),
      });
      timed?.describe(cut);
      if (view.within) keepWithin(view.within, cut);
      if (!(await addStarts(view.context.catalog.ledger, cut, work))) return file.failure !== undefined;
      view.bytesRead += cut.reads * file.layout.blockBytes;
      if (!keepsPaceWithUnpacking(file, first)) view.context.lanes.expect(view.bytesRead);
      yield cut;
      first += cut.slice.count;
    }
    // The first of a value is found in the files' order.
    return end === wanted || !view.uniqueness;
  }

  /** As with `tail`, the last few lines are where following starts, and a later file is wanted whole. */
  private rangeIn({ cameLater, rules }: File): LineRange {
    const range = this.view.filter.range!;
    return rules.isStrict && cameLater && (range.from ?? 1) < 0 ? {} : range;
  }

  private isIndexedForRange(file: File): boolean {
    return file.lineCount > linesNeededFor(this.rangeIn(file)) || this.allLines.isCaughtUpIn(file);
  }

  private async indexForRange(file: File): Promise<void> {
    const steps = indexSteps(this.allLines, file, this.work.signal);
    while (!(await steps.next()).done && !this.isIndexedForRange(file));
    await steps.return(undefined);
  }
}

/** Counts the lines of one file. `allLines` is a view with no filter, whose counts are the file's own index. */
export async function* indexSteps(
  allLines: View,
  file: File,
  signal: AbortSignal,
): AsyncGenerator<void, undefined> {
  while (!allLines.isCaughtUpIn(file)) {
    signal.throwIfAborted();
    yield* new Pass(allLines, signal).run(file);
  }
}
