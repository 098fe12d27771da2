import { CHANGED, errorWithCode, FileError } from '../base/errors';
import { isStale } from '../base/snapshot';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import { planOf } from '../view/plan';
import { scanSteps } from '../view/scan';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import { passesOnce, type SettledSpan, type SpanOptions } from './dealer';
import { settledSpans } from './spans';

/** One task's output stays within a few MiB. */
export const BLOCKS_PER_TASK = 32;
const ROWS_PER_TASK = 50_000;
/** A task that sends back only totals can take on more. */
const REDUCING_SCALE = 8;
/** And more still where the totals are large, as long as every thread has a few tasks. */
const LARGE_SCALE = 32;
const TASKS_PER_THREAD = 6;
/** What has been scanned should still be in the page cache when it is read again. */
const AHEAD_BYTES = 1024 ** 3;

interface BatchOptions extends SpanOptions {
  /** The blocks that need no task. */
  omits?: (file: File, block: number) => boolean;
}

/** The blocks of a span that have rows, in batches for one task each. */
export function* batchesOf(
  view: View,
  { file, lines }: SettledSpan,
  scaleOf = (): number => 1,
  omits?: BatchOptions['omits'],
): Generator<Planned & { lines: LineSpan }> {
  const { snapshot, index } = file;
  const counted = view.countedIn(file);
  // A remembered index spares the scan, but not the reading of every line.
  if (file.segments.length > 0 && view.query.clauses.length === 0)
    view.context.lanes.expect(
      Math.min(counted.rows.total, lines.to - lines.from) * (file.size / file.lineCount),
    );
  const last = index.lines.blockOf(lines.to - 1);
  for (let block = index.lines.blockOf(lines.from); block <= last;) {
    const blocks: number[] = [];
    const scale = scaleOf();
    for (
      let rows = 0;
      block <= last && blocks.length < scale * BLOCKS_PER_TASK && rows < scale * ROWS_PER_TASK;
      block++
    ) {
      if (counted.rows.get(block) === 0 || omits?.(file, block)) continue;
      blocks.push(block);
      rows += counted.rows.get(block);
    }
    if (!snapshot || isStale(snapshot, file.snapshot) || counted !== view.countedIn(file))
      throw new FileError(file.path, errorWithCode(CHANGED));
    if (blocks.length > 0) yield { ...planOf(view, file, blocks), lines };
  }
}

/** Spans follow the scan closely, and so are too short for large tasks. Its own tasks would also have to wait behind those. */
async function scanAhead(view: View, signal: AbortSignal): Promise<void> {
  const goal = view.totals().bytesDone + AHEAD_BYTES;
  const steps = scanSteps(view, signal);
  while (view.totals().bytesDone < goal && !(await steps.next()).done);
  await steps.return(undefined);
}

/**
 * Runs a task on each batch of a view's matches, and yields the results in order. Workers never wait between spans.
 * A file that cannot be read is marked so, and the others go on.
 */
export async function* mapBatches<T>(
  view: View,
  options: BatchOptions,
  run: (file: File, batch: Planned & { lines: LineSpan }, work: Work) => Promise<T>,
  sizeOf = (): 'tiny' | 'small' | 'usual' | 'large' => 'usual',
): AsyncGenerator<T> {
  const share = (): number => view.document.totals().size / (TASKS_PER_THREAD * executor.threads);
  const scaleOf = ({ layout }: File): number => {
    const large = Math.min(LARGE_SCALE, share() / (BLOCKS_PER_TASK * layout.blockBytes));
    return { tiny: 1 / 4, small: 2, usual: REDUCING_SCALE, large: Math.max(REDUCING_SCALE, large) }[sizeOf()];
  };
  const { executor, signal, onProgress } = options;
  async function* tasks(): AsyncGenerator<Starter<T | undefined>> {
    for await (const span of settledSpans(view, options)) {
      const { file, lastMatch = Infinity } = span;
      const lines = { from: span.lines.from, to: Math.min(span.lines.to, lastMatch + 1) };
      const failing = (error: unknown): undefined => {
        if (!(error instanceof FileError)) throw error;
        if (!error.code) throw error.cause;
        if (error.code === CHANGED && file.rules.isWatched) throw error;
        view.context.catalog.ledger.fail(file, error);
      };
      const started: Promise<unknown>[] = [];
      for (const batch of batchesOf(view, span, () => scaleOf(file), options.omits)) {
        yield (signal) => {
          const result = run(file, { ...batch, lines }, { executor, signal }).catch(failing);
          if (passesOnce(file))
            started.push(
              result.then(
                () => undefined,
                () => undefined,
              ),
            );
          return result;
        };
        onProgress?.(span.bytesBefore + batch.plans.at(-1)!.block * file.layout.blockBytes);
      }
      await Promise.all(started);
      if (scaleOf(file) > REDUCING_SCALE && !passesOnce(file)) await scanAhead(view, signal);
    }
  }
  for await (const result of inOrder(executor, tasks(), signal)) if (result !== undefined) yield result;
}
