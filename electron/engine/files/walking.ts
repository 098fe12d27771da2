import type { Source } from '../base/snapshot';
import type { Executor } from '../threads/executor';
import type { LineStarts } from './line-index';

const BLOCKS_PER_TASK = 256;

interface Walk {
  starts: LineStarts;
  source: Source;
  version: number;
  /** Makes it a walk over a table's records. It then has the starts of the lines, if those are walked too. */
  records?: { lineStarts?: LineStarts };
}

/** Finds the first line of each block before `end`. One task at a time, since each needs the one before. */
export async function walkTo(
  end: number,
  { starts, source, version, records }: Walk,
  executor: Executor,
  signal: AbortSignal,
): Promise<void> {
  const blocks = Math.ceil(source.size / source.layout.blockBytes);
  for (let first = starts.coverage.resumeAt(version); first < end;) {
    const count = Math.min(BLOCKS_PER_TASK, end - first);
    const firstStart = starts.offsets.get(first);
    const { firstStarts, openAt } = await executor.run(
      records ? 'walkRecords' : 'walk',
      { source, first, count, firstStart, lineStarts: records?.lineStarts?.offsets.copy(first, count) },
      signal,
    );
    const stable = Math.min(openAt ?? count, blocks - 1 - first);
    const accepted = starts.coverage.accept({ first, count, stable, version });
    if (accepted > 0) starts.offsets.write(first, firstStarts.subarray(0, accepted + 1));
    if (firstStart < source.size) starts.endsOpen = openAt !== undefined;
    if (accepted < count) return;
    first += count;
  }
}
