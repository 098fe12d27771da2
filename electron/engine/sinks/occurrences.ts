import type { View } from '../view/view';
import { mapBatches } from './batches';
import type { SpanOptions } from './spans';

/** How often a view's positive terms occur in its matching lines. */
export async function countOccurrences(view: View, options: SpanOptions): Promise<number> {
  let total = 0;
  for await (const { file, result } of mapBatches(view, options, (batch, signal) =>
    options.executor.run('occurrences', batch, signal),
  )) {
    total += result?.count ?? 0;
    file.note(result?.findings ?? {});
  }
  return total;
}
