import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAP_BINS } from '../../../shared/limits';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { isMerged, orderOf } from './order/order-of';
import { entryAt, rowsInBlock, timedRowsIn } from './plan';
import type { View } from './view';

/** With no more blocks than this to read again, each match is placed at its own line. */
const MAX_EXACT_BLOCKS = 128;
const FILES_PER_TURN = 2048;

/** How many matches lie in each equal share of the rows of `all`, which has them all among its rows. */
export async function matchMap(view: View, all: View, work: Work): Promise<number[]> {
  if (isMerged(all)) return mergedMatchMap(view, all, work);
  const lineCount = all.totals().rows;
  const binOf = (row: number): number => Math.min(MAP_BINS - 1, Math.floor((row * MAP_BINS) / lineCount));
  const bins = Array<number>(MAP_BINS).fill(0);
  const straddling: [File, block: number, row: number][] = [];
  let start = 0;
  for (const [at, { file, count }] of (await orderOf(all).runsOf(0, lineCount, work)).entries()) {
    if (at % FILES_PER_TURN === FILES_PER_TURN - 1) await nextTurn();
    const { matches } = view.countedIn(file);
    const { rows } = all.countedIn(file);
    for (let block = 0, row = start; block < matches.length; row += rows.get(block++)) {
      if (matches.get(block) === 0) continue;
      if (binOf(row) === binOf(row + rows.get(block) - 1)) bins[binOf(row)]! += matches.get(block);
      else straddling.push([file, block, row]);
    }
    start += count;
  }

  const isExact = straddling.length <= MAX_EXACT_BLOCKS && view.isCaughtUp();
  const place = async ([file, block, row]: (typeof straddling)[number]): Promise<void> => {
    if (isExact) {
      const { matches } = await rowsInBlock(view, file, block, work);
      const shown = all.hasConditions ? (await rowsInBlock(all, file, block, work)).shown : undefined;
      for (const ordinal of matches) bins[binOf(row + (shown?.indexOf(ordinal) ?? ordinal))]!++;
      return;
    }
    const [first, last] = [binOf(row), binOf(row + all.countedIn(file).rows.get(block) - 1)];
    for (let bin = first; bin <= last; bin++)
      bins[bin]! += view.countedIn(file).matches.get(block) / (last - first + 1);
  };
  await Promise.all(straddling.map(place));
  return bins;
}

/** Lines are put in the order of their reaches: one by one where there are few, and else a block at a time. */
async function mergedMatchMap(view: View, all: View, work: Work): Promise<number[]> {
  const files = view.document.files.filter((file) => view.resultIn(file)?.basis);
  const isExact = files.reduce((sum, { blocks }) => sum + blocks, 0) <= MAX_EXACT_BLOCKS && view.isCaughtUp();
  const pieces: [reach: number, lines: number, matches: number][] = [];
  for (const file of files) {
    const { matches, basis } = view.resultIn(file) ?? {};
    const { rows: lines } = all.countedIn(file);
    const blocks = Array.from({ length: basis?.index.entries.length ?? 0 }, (_, block) => block).filter(
      (block) => lines.get(block) > 0,
    );
    for (const block of isExact ? [] : blocks)
      pieces.push([basis!.index.reachAfter(block), lines.get(block), matches!.get(block)]);
    if (!isExact || !basis) continue;
    const outer = all.hasConditions ? await timedRowsIn(all, file, blocks, work) : undefined;
    for (const [at, rows] of (await timedRowsIn(view, file, blocks, work)).entries()) {
      const first = pieces.length;
      for (const [entry, reach] of rows.reaches.entries())
        pieces.push([reach, outer ? 0 : rows.starts[entry + 1]! - rows.starts[entry]!, 0]);
      for (const ordinal of outer?.[at]!.shown ?? []) pieces[first + entryAt(rows, ordinal)]![1]++;
      for (const ordinal of rows.matches) pieces[first + entryAt(rows, ordinal)]![2]++;
    }
  }
  const bins = Array<number>(MAP_BINS).fill(0);
  const perRow = MAP_BINS / Math.max(1, all.totals().rows);
  let row = 0;
  for (const [, lines, matches] of pieces.sort(([a], [b]) => a - b)) {
    const [first, last] = [row, (row += lines) - 1].map((at) =>
      Math.min(MAP_BINS - 1, Math.floor(at * perRow)),
    ) as [number, number];
    for (let bin = first; bin <= last && matches > 0; bin++) bins[bin]! += matches / (last - first + 1);
  }
  return bins;
}
