import type { View } from '../view/view';
import { mapBatches } from './batches';
import type { SpanOptions } from './dealer';

/** How often a view's positive terms occur in its matching lines. */
export async function countOccurrences(view: View, options: SpanOptions): Promise<number> {
  const { ledger } = view.context.catalog;
  let total = 0;
  for await (const { count } of mapBatches(view, options, (file, batch, work) =>
    ledger.read(file, 'occurrences', batch, work),
  ))
    total += count;
  return total;
}
