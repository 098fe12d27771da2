import { fstatSync } from 'node:fs';
import { fromFault } from '../base/attempt';
import type { Executor } from '../threads/executor';
import { describe, type InspectInput, type Inspection } from '../worker/disk/inspect';
import { isStandardInput, type Listed } from '../worker/disk/listing';
import { inputFor } from './change';
import type { FileState } from './file-state';

const INSPECTIONS_PER_TASK = 256;

/** What a path leads to now. */
export interface Look {
  listed: Listed;
  seen?: Inspection;
  error?: unknown;
}

/** `byPath` has the members as they were. Where `changes` matter, a new file's fingerprint is taken too. */
export async function lookAtAll(
  files: Listed[],
  byPath: Map<string, FileState>,
  { executor, changes }: { executor: Executor; changes?: string },
  signal: AbortSignal,
): Promise<Look[]> {
  const looks = files.map((listed): Look => ({
    listed,
    error: listed.error,
    seen: isStandardInput(listed.path) ? describe(fstatSync(0, { bigint: true }), 'stream') : undefined,
  }));
  const waiting = looks.filter(({ seen, error }) => !seen && !error);
  const inputOf = ({ listed: { path } }: Look): InspectInput =>
    byPath.has(path) ? inputFor(byPath.get(path)!, path) : { path, earlierSize: changes ? 0 : undefined };
  while (waiting.length > 0) {
    const batch = waiting.splice(0, INSPECTIONS_PER_TASK);
    const results = await executor.run('inspect', batch.map(inputOf), signal);
    results.forEach(({ value, fault }, index) =>
      Object.assign(batch[index]!, { seen: value, error: fault && fromFault(fault) }),
    );
  }
  return looks;
}

/**
 * For each look, the member that its file was, and the member that had its name and is nowhere to be found.
 * A file is known by its identity, so one that has only been renamed keeps its index.
 */
export function matchByIdentity(
  looks: Look[],
  byPath: Map<string, FileState>,
): Record<'successors' | 'orphans', (FileState | undefined)[]> {
  const formers = looks.map(({ listed }) => byPath.get(listed.path));
  const staying = new Set(
    formers.filter((former, at) => former?.seen?.identity === looks[at]!.seen?.identity),
  );
  const moved = new Map<string | undefined, FileState>();
  for (const member of byPath.values())
    if (member.seen && !staying.has(member)) moved.set(member.seen.identity, member);
  const successors = looks.map(({ seen }, at) => {
    const former = formers[at];
    if (former && staying.has(former)) return former;
    const renamed = moved.get(seen?.identity);
    moved.delete(seen?.identity);
    return renamed;
  });
  return {
    successors,
    orphans: formers.map((former) => (moved.get(former?.seen?.identity) === former ? former : undefined)),
  };
}
