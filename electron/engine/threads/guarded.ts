import { RunawayError, type Runaway } from '../base/runaway';
import type { TaskInput, TaskName, TaskOutput } from '../worker/tasks/tasks';
import type { Executor } from './executor';

const LINE_MILLISECONDS = 3000;

export interface GuardOptions {
  /** The user's pattern for fields. */
  pattern?: string;
  /** What one short line may take. */
  lineMilliseconds?: number;
}

/** A task in which a regular expression runs away fails with a `RunawayError`. */
export function guarded(
  executor: Executor,
  { pattern, lineMilliseconds = LINE_MILLISECONDS }: GuardOptions,
): Executor {
  return {
    get threads() {
      return executor.threads;
    },
    async run<Name extends TaskName>(name: Name, input: TaskInput<Name>, signal: AbortSignal) {
      const cursor = name === 'renderPiece' ? (input as TaskInput<'renderPiece'>).cursor : undefined;
      const lineStart = cursor?.marks?.lineStart ?? cursor?.offset;
      const output = await executor.run(
        'guarded',
        { name, input, pattern, lineMilliseconds, lineStart },
        signal,
      );
      const { runaway } = (output ?? {}) as { runaway?: Runaway };
      if (runaway) throw new RunawayError(runaway);
      return output as TaskOutput<Name>;
    },
  };
}
