import { FileError } from '../source/errors';
import { fromFault } from '../tasks/attempt';
import type { Executor } from '../threads/executor';
import type { Part } from '../view/part';

/** Files to a task: enough that a folder of small files does not wait on messages. */
export const PROBES_PER_TASK = 64;

/** Settles how to read those of the parts that are in doubt. A part that cannot be read is marked so. */
export async function probeParts(parts: Part[], executor: Executor, signal: AbortSignal): Promise<void> {
  const waiting = parts.filter((part) => part.needsProbe);
  const tasks: Promise<void>[] = [];
  while (waiting.length > 0) tasks.push(probeBatch(waiting.splice(0, PROBES_PER_TASK), executor, signal));
  await Promise.all(tasks);
}

async function probeBatch(parts: Part[], executor: Executor, signal: AbortSignal): Promise<void> {
  const inputs = parts.map(({ file, bytes, options, asciiUpTo }) => ({ file, bytes, options, asciiUpTo }));
  const results = await executor.run('probe', inputs, signal);
  results.forEach(({ value, fault }, index) => {
    const part = parts[index]!;
    const input = inputs[index]!;
    if (input.options !== part.options || input.file !== part.file) return;
    if (fault) part.failure = new FileError(part.path, fromFault(fault));
    // Another scan may have learnt more meanwhile.
    else if (input.asciiUpTo === part.asciiUpTo) part.setProbe(value, input.bytes);
  });
}
