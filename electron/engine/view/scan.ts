import { abortable } from '../base/abortable';
import { Pass } from './pass';
import type { View } from './view';

interface Scan {
  controller: AbortController;
  pass?: AsyncGenerator<void>;
  /** The document's, when the pass began. */
  revision?: number;
  step?: Promise<void>;
  /** How many are waiting on it, or are about to. */
  users: number;
}

const scans = new WeakMap<View, Scan>();

async function takeStep(view: View, current: Scan): Promise<void> {
  try {
    if (!current.pass) current.revision = view.document.revision;
    current.pass ??= new Pass(view, current.controller.signal).run();
    if ((await current.pass.next()).done) current.pass = undefined;
  } finally {
    current.step = undefined;
  }
}

/**
 * The steps of a view's one scan, until it has caught up with its document. Whoever asks for a step while one is
 * under way waits for that one, and the scan stops when the last of them has left. What has been counted is
 * always a prefix, so stopping keeps it and scanning again resumes.
 */
export async function* scanSteps(view: View, signal: AbortSignal): AsyncGenerator<void, undefined> {
  const current = scans.get(view) ?? { controller: new AbortController(), users: 0 };
  scans.set(view, current);
  current.users++;
  try {
    // Asking costs a look at each file that has been touched, and a pass knows by itself when it is done.
    while ((current.pass && current.revision === view.document.revision) || !view.isCaughtUp()) {
      signal.throwIfAborted();
      await abortable((current.step ??= takeStep(view, current)), signal);
      yield;
    }
  } finally {
    if (--current.users === 0) {
      scans.delete(view);
      current.controller.abort();
    }
  }
}

export async function scan(view: View, signal: AbortSignal, onStep?: () => void): Promise<void> {
  const steps = scanSteps(view, signal);
  while (!(await steps.next()).done) onStep?.();
}
