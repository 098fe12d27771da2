import { Pass } from './pass';
import { sharedSteps } from './shared-steps';
import type { View } from './view';

/**
 * The steps of a view's one scan, until it has caught up with its document. What has been counted is always a prefix,
 * so stopping keeps it and scanning again resumes.
 */
export function scanSteps(view: View, signal: AbortSignal): AsyncGenerator<void, undefined> {
  const startPass = (passSignal: AbortSignal): AsyncGenerator<void> => new Pass(view, passSignal).run();
  return sharedSteps(
    view,
    { document: view.document, isCaughtUp: () => view.isCaughtUp(), startPass },
    signal,
  );
}

/** The next step waits for what `onStep` returns. */
export async function scan(view: View, signal: AbortSignal, onStep?: () => unknown): Promise<void> {
  const steps = scanSteps(view, signal);
  while (!(await steps.next()).done) await onStep?.();
}
