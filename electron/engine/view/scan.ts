import { abortable } from '../base/abortable';
import { Pass } from './pass';
import type { View } from './view';

interface Run {
  controller: AbortController;
  pass?: AsyncGenerator<void>;
  step?: Promise<void>;
  /** How many are waiting on it, or are about to. */
  users: number;
}

const runs = new WeakMap<View, Run>();

async function takeStep(view: View, run: Run): Promise<void> {
  try {
    run.pass ??= new Pass(view, run.controller.signal).run(view.document.files);
    if ((await run.pass.next()).done) run.pass = undefined;
  } finally {
    run.step = undefined;
  }
}

/**
 * The steps of a view's one scan, until it has caught up with its document. Whoever asks for a step while one is
 * under way waits for that one, and the scan stops when the last of them has left. What has been counted is
 * always a prefix, so stopping keeps it and scanning again resumes.
 */
export async function* scanSteps(view: View, signal: AbortSignal): AsyncGenerator<void, undefined> {
  const run = runs.get(view) ?? { controller: new AbortController(), users: 0 };
  runs.set(view, run);
  run.users++;
  try {
    while (!view.isCaughtUp()) {
      signal.throwIfAborted();
      await abortable((run.step ??= takeStep(view, run)), signal);
      yield;
    }
  } finally {
    if (--run.users === 0) {
      runs.delete(view);
      run.controller.abort();
    }
  }
}

export async function scan(view: View, signal: AbortSignal, onStep?: () => void): Promise<void> {
  const steps = scanSteps(view, signal);
  while (!(await steps.next()).done) onStep?.();
}
