import type { KEPT_TASKS } from '../worker/tasks/kept';
import type { TaskInput, TaskOutput } from '../worker/tasks/tasks';
import type { Executor } from './executor';

/** One thread, which `release` may end so that its memory is freed at once. */
export interface KeeperThread extends Executor {
  release?: () => void;
}

let nextId = 1;

/** A table of distinct values, or a merge, on a thread of its own, where it delays nothing else. */
export class Keeper {
  private readonly id = nextId++;
  private readonly lifetime = new AbortController();

  constructor(private readonly thread: KeeperThread) {}

  /** A single task cannot be cancelled, since stopping its thread would lose the table. */
  run<Name extends keyof typeof KEPT_TASKS>(
    name: Name,
    input: Omit<TaskInput<Name>, 'id'>,
  ): Promise<TaskOutput<Name>> {
    return this.thread.run(name, { ...input, id: this.id }, this.lifetime.signal);
  }

  dispose(): void {
    if (!this.thread.release) this.run('forget', {}).catch(() => undefined);
    this.lifetime.abort();
    this.thread.release?.();
  }
}
