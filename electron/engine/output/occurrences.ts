import { naming } from '../source/errors';
import type { TaskOutput } from '../tasks/tasks';
import { inOrder, type Starter } from '../threads/in-order';
import type { View } from '../view/view';
import { batchesOf, settledSpans, type SettledSpan, type SpanOptions } from './spans';

/** How often a view's positive terms occur in its matching lines. */
export async function countOccurrences(view: View, options: SpanOptions): Promise<number> {
  const { executor } = options;
  function* tasks(span: SettledSpan): Generator<Starter<TaskOutput<'occurrences'>>> {
    const lines = { from: span.lines.from, to: Math.min(span.lines.to, (span.lastMatch ?? Infinity) + 1) };
    for (const batch of batchesOf(view, span)) {
      yield (signal) => naming(span.part.path, executor.run('occurrences', { ...batch, lines }, signal));
    }
  }
  let total = 0;
  for await (const span of settledSpans(view, options)) {
    for await (const { count, findings } of inOrder(executor, tasks(span), options.signal)) {
      total += count;
      span.part.note(findings);
    }
  }
  return total;
}
