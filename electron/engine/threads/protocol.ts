import type { Fault } from '../base/attempt';
import type { TaskName } from '../worker/tasks/tasks';

/** A worker has its next task in hand, so that it never waits for the main thread. */
export const TASKS_PER_WORKER = 2;

export interface WorkerSetup {
  /** To cancel a task, its id is stored at `id % TASKS_PER_WORKER`. */
  cancelled: Int32Array;
  /** See `countCallsIn`. */
  calls: Int32Array;
  /** The thread gives way to those that draw the window. */
  givesWay: boolean;
}

export interface TaskMessage {
  id: number;
  name: TaskName;
  input: unknown;
}

/** A worker says once that it is ready, then answers its tasks in order. */
export type WorkerMessage = 'ready' | { output: unknown } | { fault: Fault };
