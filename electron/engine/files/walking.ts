import type { Executor } from '../threads/executor';
import type { Subject } from '../worker/block/access';
import type { LineStarts } from './line-index';

const BLOCKS_PER_TASK = 256;

interface Walk {
  starts: LineStarts;
  subject: Subject;
  version: number;
  /** Makes it a walk over a table's records. It then has the starts of the lines, if those are walked too. */
  entries?: { lineStarts?: LineStarts };
}

/** Finds the first line of each block before `end`. One task at a time, since each needs the one before. */
export async function walkTo(
  end: number,
  { starts, subject, version, entries }: Walk,
  executor: Executor,
  signal: AbortSignal,
): Promise<void> {
  const { snapshot } = subject;
  const blocks = Math.ceil(snapshot.size / snapshot.layout.blockBytes);
  for (let first = starts.coverage.resumeAt(version); first < end;) {
    const count = Math.min(BLOCKS_PER_TASK, end - first);
    const firstStart = starts.offsets.get(first);
    const { firstStarts, openAt } = await executor.run(
      entries ? 'walkEntries' : 'walk',
      { ...subject, first, count, firstStart, lineStarts: entries?.lineStarts?.offsets.copy(first, count) },
      signal,
    );
    const stable = Math.min(openAt ?? count, blocks - 1 - first);
    const accepted = starts.coverage.accept({ first, count, stable, version });
    if (accepted > 0) starts.offsets.write(first, firstStarts.subarray(0, accepted + 1));
    if (firstStart < snapshot.size) starts.endsOpen = openAt !== undefined;
    if (accepted < count) return;
    first += count;
  }
}
