import type { Executor } from './executor';
import { TASKS_PER_WORKER } from './protocol';

/** Starts a piece of work. It is stopped through the signal when its result is no longer wanted. */
export type Starter<T> = (signal: AbortSignal) => Promise<T>;

/**
 * Keeps an executor busy with `work` and yields the results in the order of the work. It runs ahead of
 * the consumer by a fixed number of tasks, so memory stays flat.
 */
export async function* inOrder<T>(
  executor: Executor,
  work: AsyncIterable<Starter<T>> | Iterable<Starter<T>>,
  signal: AbortSignal,
): AsyncGenerator<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort(signal.reason);
  signal.throwIfAborted();
  signal.addEventListener('abort', stop);
  const starters = Symbol.asyncIterator in work ? work[Symbol.asyncIterator]() : work[Symbol.iterator]();
  const running: Promise<T>[] = [];
  let coming: Promise<IteratorResult<Starter<T>>> | undefined;
  let hasMore = true;
  try {
    while (hasMore || running.length > 0) {
      const ahead = executor.threads * (TASKS_PER_WORKER + 1);
      if (hasMore && running.length < ahead) coming ??= unwatched(Promise.resolve(starters.next()));
      // The next piece of work may be long in coming, as from a pipe, and finished results do not wait for it.
      const next = await Promise.race(
        [coming, running[0]?.then(() => undefined)].filter((each) => each !== undefined),
      );
      signal.throwIfAborted();
      if (!next) {
        yield await running.shift()!;
        continue;
      }
      coming = undefined;
      if (next.done) hasMore = false;
      else running.push(unwatched(next.value(controller.signal)));
    }
  } finally {
    signal.removeEventListener('abort', stop);
    controller.abort();
    void unwatched(Promise.resolve(starters.return?.()));
  }
}

/** Its failure is raised when its turn comes, or never if the consumer has left. */
function unwatched<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}
