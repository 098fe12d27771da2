import { UserError } from '../../../shared/errors';
import { CHANGED, codeOf, errorWithCode, FileError, isCancellation } from '../base/errors';
import type { File } from '../files/file';
import { inOrder, type Starter } from '../threads/in-order';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import { settledSpans, type SettledSpan, type SpanOptions } from './spans';

/** One task's output stays within a few MiB. */
const BLOCKS_PER_TASK = 32;
const ROWS_PER_TASK = 50_000;
/** A task that sends back only totals can take on more. */
const REDUCING_SCALE = 4;

/** The blocks of a span that have rows, in batches for one task each. */
export function* batchesOf(
  view: View,
  { file, lines }: SettledSpan,
  scale = 1,
): Generator<Planned & { lines: LineSpan }> {
  const { readingId } = file;
  const { rows } = view.countedIn(file);
  const last = file.index.lines.blockOf(lines.to - 1);
  for (let block = file.index.lines.blockOf(lines.from); block <= last;) {
    const blocks: number[] = [];
    for (
      let count = 0;
      block <= last && blocks.length < scale * BLOCKS_PER_TASK && count < scale * ROWS_PER_TASK;
      block++
    ) {
      if (rows.get(block) > 0) blocks.push(block);
      count += rows.get(block);
    }
    if (file.readingId !== readingId) throw new FileError(file.path, errorWithCode(CHANGED));
    if (blocks.length > 0) yield { ...view.plan(file, blocks), lines };
  }
}

/** Runs a task on each batch of a view's matches, and yields the results in order. Workers never wait between spans. */
export function mapBatches<T>(
  view: View,
  options: SpanOptions,
  run: (batch: Planned & { lines: LineSpan }, signal: AbortSignal) => Promise<T>,
): AsyncGenerator<{ file: File; result?: T }> {
  async function* tasks(): AsyncGenerator<Starter<{ file: File; result?: T }>> {
    for await (const span of settledSpans(view, options)) {
      const { file, lastMatch = Infinity } = span;
      const lines = { from: span.lines.from, to: Math.min(span.lines.to, lastMatch + 1) };
      const failing = (error: unknown): undefined => {
        if (isCancellation(error) || error instanceof UserError || !codeOf(error)) throw error;
        file.failure ??= new FileError(file.path, error);
      };
      for (const batch of batchesOf(view, span, REDUCING_SCALE)) {
        yield async (signal) => ({ file, result: await run({ ...batch, lines }, signal).catch(failing) });
      }
    }
  }
  return inOrder(options.executor, tasks(), options.signal);
}
