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
  const ahead = executor.threads * (TASKS_PER_WORKER + 1);
  const controller = new AbortController();
  const stop = (): void => controller.abort(signal.reason);
  signal.throwIfAborted();
  signal.addEventListener('abort', stop);
  const running: Promise<T>[] = [];
  try {
    for await (const start of work) {
      const result = start(controller.signal);
      // Its failure is raised when its turn comes, or never if the consumer has left.
      result.catch(() => undefined);
      running.push(result);
      if (running.length >= ahead) yield await next();
    }
    while (running.length > 0) yield await next();
  } finally {
    signal.removeEventListener('abort', stop);
    controller.abort();
  }

  async function next(): Promise<T> {
    const result = await running.shift()!;
    signal.throwIfAborted();
    return result;
  }
}
