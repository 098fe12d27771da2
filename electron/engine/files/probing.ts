import { fromFault } from '../base/attempt';
import { FileError } from '../base/errors';
import type { Snapshot } from '../base/snapshot';
import type { Executor } from '../threads/executor';
import type { ViewFields } from '../view/view-fields';
import type { File } from './file';

/** Files to a task: enough that a folder of small files does not wait on messages. */
export const PROBES_PER_TASK = 64;

/** Settles how to read those of the files that are in doubt. A file that cannot be read is marked so. */
export async function probeFiles(files: File[], executor: Executor, signal: AbortSignal): Promise<void> {
  const waiting = files.filter((file) => file.needsProbe);
  const tasks: Promise<void>[] = [];
  while (waiting.length > 0) tasks.push(probeBatch(waiting.splice(0, PROBES_PER_TASK), executor, signal));
  await Promise.all(tasks);
}

async function probeBatch(files: File[], executor: Executor, signal: AbortSignal): Promise<void> {
  const inputs = files.map(({ handle, bytes, options, asciiUpTo }) => ({
    handle,
    bytes,
    options,
    asciiUpTo,
  }));
  const results = await executor.run('probe', inputs, signal);
  results.forEach(({ value, fault }, index) => {
    const file = files[index]!;
    const input = inputs[index]!;
    if (input.options !== file.options || input.handle !== file.handle) return;
    if (fault) file.failure = new FileError(file.path, fromFault(fault));
    // Another scan may have learnt more meanwhile.
    else if (input.asciiUpTo === file.asciiUpTo) file.setProbe(value, input.bytes);
  });
}

/** Settles the fields of those of the files that are in doubt about them. */
export async function shapeFiles(
  files: File[],
  fields: ViewFields,
  snapshotOf: (file: File) => Snapshot,
  executor: Executor,
  signal: AbortSignal,
): Promise<void> {
  const waiting = files
    .filter((file) => file.probe && fields.needsShape(file))
    .map((file) => ({ file, version: file.version, snapshot: snapshotOf(file) }));
  const inputs = waiting.map(({ file: { path }, snapshot }) => ({
    snapshot,
    path,
    options: fields.options,
  }));
  const results = waiting.length > 0 ? await executor.run('shape', inputs, signal) : [];
  results.forEach(({ value, fault }, index) => {
    const { file, version, snapshot } = waiting[index]!;
    if (snapshot.id !== file.readingId || snapshot.handle !== file.handle) return;
    if (fault) file.failure = new FileError(file.path, fromFault(fault));
    else {
      fields.setScheme(file, value.scheme, value.reachedEnd ? version : undefined);
      fields.shapeOf(file)!.evidence = value.evidence;
    }
  });
}
