import { fromFault } from '../base/attempt';
import type { File } from '../files/file';
import { FILES_PER_TASK } from '../files/judge';
import type { TimeIndex } from '../files/time/time-index';
import type { Timekeeper } from '../files/time/timekeeper';
import type { Work } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import type { SliceCounts } from '../worker/tasks/count';
import { NO_CONTEXT } from '../worker/time/typed-time';
import type { Cut } from './cut';
import { sharedSteps } from './shared-steps';
import { addStarts, cutSlice } from './slices';
import type { Rider } from './template-source';
import type { ViewContext } from './view';
import { timeSubjectOf } from './view-time';

// Builds the time indexes of a document's files, and with them their line indexes. All views share this one reading.

/** A pass ends after about this many blocks, so that a filter can follow while they are still in the page cache. */
const PASS_BLOCKS = { least: 64, most: 8192 };
const TASK_BLOCKS = { first: 8, most: 256 };
/** Judging a file's time takes about as long as reading this much. */
const JUDGING_AS_BYTES = 2 * 1024 * 1024;

interface TimeCut extends Cut {
  index: TimeIndex;
  rider?: Rider;
}

class TimePass {
  private readonly times: Timekeeper;

  constructor(
    private readonly context: ViewContext,
    private readonly which: 'all' | 'logs',
    private readonly work: Work,
  ) {
    this.times = context.catalog.times;
  }

  async *run(): AsyncGenerator<void> {
    const { times, work } = this;
    const { ledger, document } = this.context.catalog;
    if (document.files.length > FILES_PER_TASK)
      this.context.lanes.expect(document.files.length * JUDGING_AS_BYTES);
    await times.judge(work);
    for await (const { cuts, counts } of inOrder(work.executor, this.tasks(), work.signal)) {
      for (const [at, { file, slice, index, rider }] of cuts.entries()) {
        const { snapshot, first } = slice;
        const { done: count, findings, fault, index: lines, times: found, skeletons } = counts[at]!;
        if (file.failure) continue;
        if (!ledger.accepts(file, snapshot, findings, first * file.layout.blockBytes)) return;
        const stable = Math.min(count, Math.ceil(snapshot.size / file.layout.blockBytes) - 1 - first);
        if (lines) ledger.addToIndex(file, { first, count, stable, snapshot }, lines);
        const batch = { first, count, stable: Math.min(stable, found?.openAt ?? stable), snapshot };
        if (found && !times.add(file, index, batch, found)) return;
        if (skeletons && !fault && batch.stable === count) rider!.take(file, index, batch, skeletons);
        if (fault) return void (await ledger.fault(file, snapshot.handle, fromFault(fault)));
      }
      yield;
    }
  }

  private async *tasks(): AsyncGenerator<Starter<{ cuts: TimeCut[]; counts: SliceCounts[] }>> {
    const starter = (cuts: TimeCut[]) => async (signal: AbortSignal) => ({
      cuts,
      counts: await this.work.executor.run('count', { slices: cuts.map(({ slice }) => slice) }, signal),
    });
    // Small files share a task.
    let [cuts, reads]: [TimeCut[], number] = [[], 0];
    for await (const [cut, budget] of this.cuts()) {
      cuts.push(cut);
      if ((reads += cut.reads) < budget) continue;
      yield starter(cuts);
      [cuts, reads] = [[], 0];
    }
    if (cuts.length > 0) yield starter(cuts);
  }

  /** The files go ahead together, since a merged view needs the start of each. */
  private async *cuts(): AsyncGenerator<[TimeCut, budget: number]> {
    const { times, context } = this;
    const done = (file: File): number => times.reachedIn(file);
    const files = times.filesBehind(this.which).sort((a, b) => done(a) / a.blocks - done(b) / b.blocks);
    const sumOf = (measure: (file: File) => number): number =>
      files.reduce((sum, file) => sum + measure(file), 0);
    const read = sumOf((file) => times.indexOf(file)!.entries.length);
    context.lanes.expect(sumOf((file) => file.size - done(file) * file.layout.blockBytes));
    const share = Math.max(PASS_BLOCKS.least, Math.ceil(Math.min(PASS_BLOCKS.most, 4 * read) / files.length));
    const budget = Math.max(
      TASK_BLOCKS.first,
      Math.min(TASK_BLOCKS.most, Math.ceil(Math.max(read, files.length) / 4)),
    );
    let left = PASS_BLOCKS.most;
    for (const file of files) {
      const { snapshot, timing } = file;
      const index = times.indexOf(file);
      if (!snapshot || !index || file.needsProbe || left <= 0) continue;
      // What is remembered of its times may go further than what is of its lines.
      const timedTo = index.coverage.resumeAt(snapshot);
      let first = Math.min(timedTo, file.index.coverage.resumeAt(snapshot));
      const end = Math.min(file.blocks, first + share, first < timedTo ? timedTo : Infinity);
      const subject = { snapshot, times: timeSubjectOf(file, { context: NO_CONTEXT }) };
      while (first < end && index === times.indexOf(file) && !file.failure) {
        const cut = cutSlice(file, subject, undefined, { first, end, budget, wider: [] });
        if (!(await addStarts(context.catalog.ledger, cut, this.work))) break;
        const { shape } = timing!;
        if (
          shape &&
          !(await context.catalog.ledger.walk(file, snapshot, first + cut.slice.count, shape, this.work))
        )
          break;
        if (first >= timedTo)
          cut.slice.timing = {
            previous: index.previousFor(first),
            carried: shape?.carried.offsets.copy(first, cut.slice.count),
          };
        // A file's last block may yet change.
        const rider =
          cut.slice.timing && first + cut.slice.count < file.blocks ? context.templates?.rider : undefined;
        Object.assign(cut.slice, rider?.wishFor(file));
        yield [{ ...cut, index, rider }, budget];
        first += cut.slice.count;
        left -= cut.slice.count;
      }
    }
  }
}

/** The steps of one pass over what has no times yet. */
export async function* timeSteps(
  context: ViewContext,
  which: 'all' | 'logs',
  signal: AbortSignal,
): AsyncGenerator<void> {
  const { times, document } = context.catalog;
  let hasStepped = false;
  const startPass = (passSignal: AbortSignal): AsyncGenerator<void> =>
    new TimePass(context, which, { executor: context.lanes.scan, signal: passSignal }).run();
  for await (const step of sharedSteps(
    times,
    { document, isCaughtUp: (isInPass) => !isInPass && (hasStepped || !times.hasWork(which)), startPass },
    signal,
  )) {
    hasStepped = true;
    yield step;
  }
}
