import { UserError } from '../../../shared/errors';
import { NO_FILTER } from '../../../shared/view-spec';
import { describeRunaway, RunawayError, type Runaway } from '../base/runaway';
import type { File } from '../files/file';
import { indexSteps } from '../view/pass';
import { View, type ViewContext } from '../view/view';

/** A task that counts does not know how many lines come before its blocks, and they may not all be indexed yet. */
async function lineOf(
  { block, ordinal, firstLine }: Runaway,
  file: File,
  context: ViewContext,
  signal: AbortSignal,
): Promise<number | undefined> {
  if (firstLine !== undefined) return firstLine + ordinal;
  const isIndexed = (): boolean => file.index.coverage.resumeAt(file.snapshot) > block;
  const steps = indexSteps(new View(context, NO_FILTER), file, signal);
  while (!isIndexed() && !(await steps.next()).done);
  const line = isIndexed() ? file.index.lines.before(ordinal < 0 ? block + 1 : block) + ordinal : undefined;
  await steps.return(undefined);
  return line;
}

/** Gives the error of a regular expression that ran away its file and line. Any other stays as it is. */
export async function locateRunaway(
  error: unknown,
  context: ViewContext,
  signal: AbortSignal,
): Promise<unknown> {
  if (!(error instanceof RunawayError)) return error;
  const { runaway } = error;
  const file = context.catalog.files.find(({ snapshot }) => snapshot?.readingId === runaway.readingId);
  if (!file) return error;
  const line = await lineOf(runaway, file, context, signal);
  return new UserError(`${file.path}: ${describeRunaway(runaway, line)}`);
}
