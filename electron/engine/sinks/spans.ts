import type { File } from '../files/file';
import { ByTime } from '../view/order/by-time';
import { isMerged } from '../view/order/order-of';
import { scanSteps } from '../view/scan';
import type { View } from '../view/view';
import { Dealer, type SettledSpan, type SpanOptions } from './dealer';

/** Awaits a view's scan, and runs a round whenever more may be settled, until one returns true. */
async function* inRounds<T>(
  view: View,
  { signal }: SpanOptions,
  round: () => AsyncGenerator<T, boolean>,
): AsyncGenerator<T> {
  const { document } = view;
  let steps = scanSteps(view, signal);
  try {
    for (;;) {
      const { changes } = document;
      signal.throwIfAborted();
      if (yield* round()) return;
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

/**
 * For a merged view: the spans of all the files at once, since any of them may have the next entry. While following,
 * again whenever there is more.
 */
export function spansTogether(view: View, options: SpanOptions): AsyncGenerator<SettledSpan[]> {
  const { document, context } = view;
  const dealer = new Dealer(view, { ...options, looksBack: true });
  const held: SettledSpan[] = [];
  return inRounds(view, options, async function* () {
    // A selection is of lines that have been counted.
    const isAwaited = (file: File): boolean =>
      !file.failure && file.isGrowing && (file.isUnpacking || (file.rules.isStrict && !options.follows));
    const isReady = view.isCaughtUp() && (options.between !== undefined || !document.files.some(isAwaited));
    options.onProgress?.(view.totals().bytesDone);
    if (!isReady) return false;
    if (view.maxMatches < Infinity)
      dealer.limits = await new ByTime(view).matchesAmongFirst(view.maxMatches, options);
    const round = dealer.round();
    let next = await round.next();
    for (; !next.done; next = await round.next()) held.push(next.value);
    const isOver =
      next.value ||
      (dealer.limits !== undefined && view.totals().matches >= view.maxMatches && options.follows === true);
    if (isOver || options.follows) yield held.splice(0);
    if (!options.looksBack)
      for (const file of options.follows ? document.files : [])
        if (dealer.hasFinished(file)) context.catalog.release(file);
    return isOver;
  });
}

/** Awaits a view's scan, and hands out its lines as soon as they are settled. */
export async function* settledSpans(view: View, options: SpanOptions): AsyncGenerator<SettledSpan> {
  // Which matches are the first of a merged view is known only of all its files together.
  if (isMerged(view) && view.maxMatches < Infinity) {
    for await (const spans of spansTogether(view, options)) yield* spans;
  } else {
    const dealer = new Dealer(view, options);
    yield* inRounds(view, options, () => dealer.round());
  }
}

/** Counts a view for as long as its lines would be handed out. */
export async function settle(view: View, options: SpanOptions): Promise<void> {
  const spans = settledSpans(view, options);
  while (!(await spans.next()).done);
}
