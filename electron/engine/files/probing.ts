import { fromFault } from '../base/attempt';
import { FileError } from '../base/errors';
import type { Source } from '../base/snapshot';
import type { Executor } from '../threads/executor';
import type { ViewFields } from '../view/view-fields';
import type { Part } from './file';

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

/** Settles the fields of those of the parts that are in doubt about them. */
export async function shapeParts(
  parts: Part[],
  fields: ViewFields,
  sourceOf: (part: Part) => Source,
  executor: Executor,
  signal: AbortSignal,
): Promise<void> {
  const waiting = parts
    .filter((part) => part.probe && fields.needsShape(part))
    .map((part) => ({ part, version: part.version, source: sourceOf(part) }));
  const inputs = waiting.map(({ part: { path }, source }) => ({
    source: { ...source, scheme: undefined },
    path,
    options: fields.options,
  }));
  const results = waiting.length > 0 ? await executor.run('shape', inputs, signal) : [];
  results.forEach(({ value, fault }, index) => {
    const { part, version, source } = waiting[index]!;
    if (source.id !== part.sourceId || source.file !== part.file) return;
    if (fault) part.failure = new FileError(part.path, fromFault(fault));
    else {
      fields.setScheme(part, value.scheme, value.reachedEnd ? version : undefined);
      fields.shapeOf(part)!.evidence = value.evidence;
    }
  });
}
