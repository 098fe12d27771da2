import { setImmediate as nextTurn } from 'node:timers/promises';
import { abortable } from '../base/abortable';
import type { Document } from '../files/document';

/** Work that goes over a document in passes, until it has caught up. */
export interface Sweep {
  document: Document;
  /** `isInPass`: one is under way, though the document has changed since it began. */
  isCaughtUp: (isInPass: boolean) => boolean;
  /** Pauses after each step. */
  startPass: (signal: AbortSignal) => AsyncGenerator<void>;
}

interface Running {
  controller: AbortController;
  pass?: AsyncGenerator<void>;
  /** The document's, when the pass began. */
  revision?: number;
  step?: Promise<void>;
  /** How many are waiting on it, or are about to. */
  users: number;
}

const running = new WeakMap<object, Running>();

async function takeStep(sweep: Sweep, current: Running): Promise<void> {
  try {
    const isFirst = !current.pass;
    if (isFirst) current.revision = sweep.document.revision;
    current.pass ??= sweep.startPass(current.controller.signal);
    if (!(await current.pass.next()).done) return;
    current.pass = undefined;
    // A pass that did nothing may be waiting for an event, which a loop of promises would never let in.
    if (isFirst) await nextTurn();
  } finally {
    current.step = undefined;
  }
}

/**
 * The steps of the one sweep that `owner` has. Whoever asks for a step while one is under way waits for that one, and
 * the sweep stops when the last of them has left.
 */
export async function* sharedSteps(
  owner: object,
  sweep: Sweep,
  signal: AbortSignal,
): AsyncGenerator<void, undefined> {
  const current = running.get(owner) ?? { controller: new AbortController(), users: 0 };
  running.set(owner, current);
  current.users++;
  try {
    // Asking costs a look at each file that has been touched, and a pass knows by itself when it is done.
    while (
      (current.pass && current.revision === sweep.document.revision) ||
      !sweep.isCaughtUp(current.pass !== undefined)
    ) {
      signal.throwIfAborted();
      await abortable((current.step ??= takeStep(sweep, current)), signal);
      yield;
    }
  } finally {
    if (--current.users === 0) {
      running.delete(owner);
      current.controller.abort();
    }
  }
}
