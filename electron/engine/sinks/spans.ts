import { scanSteps } from '../view/scan';
import type { View } from '../view/view';
import { Dealer, type SettledSpan, type SpanOptions } from './dealer';

/** Awaits a view's scan, and hands out its lines as soon as they are settled. */
export async function* settledSpans(view: View, options: SpanOptions): AsyncGenerator<SettledSpan> {
  const { document } = view;
  const { signal } = options;
  const dealer = new Dealer(view, options);
  let steps = scanSteps(view, signal);
  try {
    for (;;) {
      const { changes } = document;
      signal.throwIfAborted();
      if (yield* dealer.round()) return;
      if (!(await steps.next()).done) continue;
      steps = scanSteps(view, signal);
      if (document.changes !== changes) continue;
      view.context.catalog.spool?.askForMore();
      await document.nextChange(signal);
    }
  } finally {
    await steps.return(undefined);
  }
}

/** Counts a view for as long as its lines would be handed out. */
export async function settle(view: View, options: SpanOptions): Promise<void> {
  const spans = settledSpans(view, options);
  while (!(await spans.next()).done);
}
