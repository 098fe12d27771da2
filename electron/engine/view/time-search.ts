import type { LineRef, RowEntry } from '../../../shared/rows';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import type { TimedRows } from '../worker/tasks/timed-rows';
import { isMerged, orderOf } from './order/order-of';
import { entryAt, lineOf, timedRowsIn } from './plan';
import { readRun } from './rows';
import type { View } from './view';

// Finds entries by their time or level. The time index says which blocks to read.

/** In a file that is far out of order, every block may have the time. */
const MAX_BLOCKS_READ = 64;

interface Candidate {
  file: File;
  block: number;
  /** From the time to the block's earliest stamp, or 0 if it has stamps on both sides. */
  distance: number;
}

function blocksNear(all: View, time: number): Candidate[] {
  const candidates: Candidate[] = [];
  for (const file of all.document.files) {
    const index = all.context.catalog.times.indexOf(file);
    let nearest = { file, block: -1, distance: Infinity };
    for (let block = 0; index && block < index.entries.length; block++) {
      const distance = index.earliestIn(block) - time;
      if (index.latestIn(block) < time) continue;
      if (distance < 0 && candidates.length < MAX_BLOCKS_READ) candidates.push({ file, block, distance: 0 });
      else if (distance >= 0 && distance < nearest.distance) nearest = { file, block, distance };
    }
    if (nearest.block >= 0) candidates.push(nearest);
  }
  return candidates;
}

/** The earliest entry at or after a time, or else the one that ends the span. `all` is a view of all lines. */
export async function entryAtTime(all: View, wanted: number, work: Work): Promise<LineRef | undefined> {
  const candidates = blocksNear(all, wanted);
  const end = all.context.catalog.times.span?.end ?? Infinity;
  if (candidates.length === 0 && end < wanted) return entryAtTime(all, end, work);
  const least = Math.min(...candidates.map(({ distance }) => distance || Infinity));
  const found = await Promise.all(
    candidates
      .filter(({ distance }) => distance <= least)
      .map(async ({ file, block }) => {
        const [{ times: stamps, starts }] = (await timedRowsIn(all, file, [block], work)) as [TimedRows];
        let best = 0;
        for (let entry = 1; entry < stamps.length; entry++)
          if (stamps[entry]! >= wanted && (best === 0 || stamps[entry]! < stamps[best]!)) best = entry;
        return {
          time: stamps[best]!,
          order: all.document.files.indexOf(file),
          ref: { fileId: file.id, line: file.index.lines.before(block) + starts[best]! },
        };
      }),
  );
  return found.sort((a, b) => a.time - b.time || a.order - b.order || a.ref.line - b.ref.line)[0]?.ref;
}

/** Among one file's rows: the first row of the nearest entry of that level or worse, from a row on or before it. */
async function nextInFile(
  view: View,
  file: File,
  row: number,
  step: 1 | -1,
  level: number,
  work: Work,
): Promise<number | undefined> {
  const index = view.context.catalog.times.indexOf(file);
  const { rows } = view.countedIn(file);
  const end = Math.min(rows.length, index?.entries.length ?? 0);
  for (
    let block = Math.min(rows.blockOf(row), step < 0 ? end - 1 : end);
    index && block >= 0 && block < end;
    block += step
  ) {
    if (
      rows.get(block) === 0 ||
      (index.countFrom(level, block) === 0 &&
        (index.leadOf(block) === 0 || index.hintOf(block).level < level))
    )
      continue;
    const [found] = (await timedRowsIn(view, file, [block], work)) as [TimedRows];
    const entries = found.shown.map((ordinal) => entryAt(found, ordinal));
    const firstRow = rows.before(block);
    // An entry that runs on from an earlier block has been met there, if the view shows any of it.
    const wasMet =
      entries[0] === 0 &&
      firstRow > 0 &&
      (await lineOf(view, file, 'rows', firstRow - 1, work)) >= index.lastStartBefore(block);
    const isWanted = (entry: number, at: number): boolean =>
      found.levels[entry]! >= level &&
      entry !== entries[at - 1] &&
      (entry > 0 || !wasMet) &&
      (step > 0 ? firstRow + at >= row : firstRow + at < row);
    const at = step > 0 ? entries.findIndex(isWanted) : entries.findLastIndex(isWanted);
    if (at >= 0) return file.index.lines.before(block) + found.shown[at]!;
  }
  return undefined;
}

/** The next or previous entry of a level or worse among a view's rows. With `isIncluded`, the line itself may be it. */
export async function nextOfLevel(
  view: View,
  { from, step, level, isIncluded }: { from: LineRef; step: 1 | -1; level: number; isIncluded: boolean },
  work: Work,
): Promise<LineRef | undefined> {
  const order = orderOf(view);
  const rows = await order.rowsBefore(from, work);
  const files = step > 0 ? [...rows.keys()] : [...rows.keys()].reverse();
  const refs: LineRef[] = [];
  for (const file of files) {
    let line = await nextInFile(view, file, rows.get(file)!, step, level, work);
    if (file.id === from.fileId && line === from.line && !isIncluded)
      line = await nextInFile(view, file, rows.get(file)! + 1, step, level, work);
    if (line !== undefined) refs.push({ fileId: file.id, line });
    if (refs.length > 0 && !isMerged(view)) break;
  }
  const ranks = refs.length > 1 ? await order.ranksOf(refs, work) : [];
  const rowOf = (ref: LineRef): number => ranks[refs.indexOf(ref)]?.rowsBefore ?? 0;
  return refs.toSorted((a, b) => step * (rowOf(a) - rowOf(b)))[0];
}

/** Nothing for a line of a file with no time, or one that the time index has not reached. */
export async function entryOf(all: View, ref: LineRef, work: Work): Promise<RowEntry | undefined> {
  const file = all.document.fileOf(ref);
  const index = file && all.context.catalog.times.indexOf(file);
  if (!index?.hasTime || ref.line >= file!.index.lines.before(index.entries.length)) return undefined;
  const [row] = await readRun(
    all,
    { file: file!, first: ref.line, count: 1 },
    { column: 0, withEntries: true },
    work,
  );
  return row?.entry;
}
