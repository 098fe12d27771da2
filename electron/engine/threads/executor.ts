import { runTask, type TaskInput, type TaskName, type TaskOutput } from '../worker/tasks/tasks';

/** Somewhere to run tasks. */
export interface Executor {
  /** How many tasks can run at once. */
  readonly threads: number;
  /** Rejects with an `AbortError` as soon as the signal is aborted. */
  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    signal: AbortSignal,
  ): Promise<TaskOutput<Name>>;
}

/** Where a job's tasks run, and what ends it. */
export interface Work {
  executor: Executor;
  signal: AbortSignal;
}

/** Runs tasks on the calling thread: for small inputs in the terminal, where a worker costs more than it saves. */
export const inlineExecutor: Executor = {
  threads: 1,
  run: (name, input, signal) =>
    new Promise((resolve) => {
      signal.throwIfAborted();
      resolve(runTask(name, input, () => signal.throwIfAborted()));
    }),
};
