import { CHANGED, errorWithCode, FileError } from '../base/errors';
import { isStale } from '../base/snapshot';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import { planOf } from '../view/plan';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import { passesOnce, type SettledSpan, type SpanOptions } from './dealer';
import { settledSpans } from './spans';

/** One task's output stays within a few MiB. */
export const BLOCKS_PER_TASK = 32;
const ROWS_PER_TASK = 50_000;
/** A task that sends back only totals can take on more. */
const REDUCING_SCALE = 4;
/** And more still where the totals are large, as long as every thread has a few tasks. */
const LARGE_SCALE = 32;
const TASKS_PER_THREAD = 6;

/** The blocks of a span that have rows, in batches for one task each. */
export function* batchesOf(
  view: View,
  { file, lines }: SettledSpan,
  scale = 1,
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
    for (
      let rows = 0;
      block <= last && blocks.length < scale * BLOCKS_PER_TASK && rows < scale * ROWS_PER_TASK;
      block++
    ) {
      if (counted.rows.get(block) > 0) blocks.push(block);
      rows += counted.rows.get(block);
    }
    if (!snapshot || isStale(snapshot, file.snapshot) || counted !== view.countedIn(file))
      throw new FileError(file.path, errorWithCode(CHANGED));
    if (blocks.length > 0) yield { ...planOf(view, file, blocks), lines };
  }
}

/** Spans come a few MiB at a time. Those of one file are held back until they fill a large task. */
async function* joined(
  spans: AsyncIterable<SettledSpan>,
  scaleOf: (file: File) => number,
): AsyncGenerator<SettledSpan> {
  let held: SettledSpan | undefined;
  for await (const span of spans) {
    const { file, lines } = span;
    if (held && held.file !== file) yield held;
    held = held?.file === file ? { ...span, lines: { from: held.lines.from, to: lines.to } } : span;
    const blocks = file.index.lines.blockOf(lines.to - 1) - file.index.lines.blockOf(held.lines.from);
    // Only an answer's files stay as they are meanwhile.
    const mayHold = file.rules.isStrict && !passesOnce(file) && scaleOf(file) > REDUCING_SCALE;
    if (mayHold && blocks < (scaleOf(file) * BLOCKS_PER_TASK) / 2) continue;
    yield held;
    held = undefined;
  }
  if (held) yield held;
}

/**
 * Runs a task on each batch of a view's matches, and yields the results in order. Workers never wait between spans.
 * A file that cannot be read is marked so, and the others go on.
 */
export async function* mapBatches<T>(
  view: View,
  options: SpanOptions,
  run: (file: File, batch: Planned & { lines: LineSpan }, work: Work) => Promise<T>,
  wantsLarge = (): boolean => false,
): AsyncGenerator<T> {
  const share = (): number => view.document.totals().size / (TASKS_PER_THREAD * executor.threads);
  const scaleOf = ({ layout }: File): number =>
    Math.max(
      REDUCING_SCALE,
      wantsLarge() ? Math.min(LARGE_SCALE, share() / (BLOCKS_PER_TASK * layout.blockBytes)) : 0,
    );
  const { executor, signal, onProgress } = options;
  async function* tasks(): AsyncGenerator<Starter<T | undefined>> {
    for await (const span of joined(settledSpans(view, options), scaleOf)) {
      const { file, lastMatch = Infinity } = span;
      const lines = { from: span.lines.from, to: Math.min(span.lines.to, lastMatch + 1) };
      const failing = (error: unknown): undefined => {
        if (!(error instanceof FileError)) throw error;
        if (!error.code) throw error.cause;
        if (error.code === CHANGED && file.rules.isWatched) throw error;
        view.context.catalog.ledger.fail(file, error);
      };
      const started: Promise<unknown>[] = [];
      for (const batch of batchesOf(view, span, scaleOf(file))) {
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
    }
  }
  for await (const result of inOrder(executor, tasks(), signal)) if (result !== undefined) yield result;
}
