import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAP_BINS } from '../../../shared/limits';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { orderOf } from './order';
import { rowsInBlock } from './plan';
import type { View } from './view';

/** With no more blocks than this to read again, each match is placed at its own line. */
const MAX_EXACT_BLOCKS = 128;
const FILES_PER_TURN = 2048;

/** How many matches lie in each equal share of the rows of `all`, the view of all lines. */
export async function matchMap(view: View, all: View, work: Work): Promise<number[]> {
  const lineCount = all.totals().rows;
  const binOf = (row: number): number => Math.min(MAP_BINS - 1, Math.floor((row * MAP_BINS) / lineCount));
  const bins = Array<number>(MAP_BINS).fill(0);
  const straddling: [File, block: number, row: number][] = [];
  let start = 0;
  for (const [at, { file, count }] of orderOf(all).runsOf(0, lineCount).entries()) {
    if (at % FILES_PER_TURN === FILES_PER_TURN - 1) await nextTurn();
    const { matches } = view.countedIn(file);
    const { lines } = file.index;
    for (let block = 0, row = start; block < matches.length; row += lines.get(block++)) {
      if (matches.get(block) === 0) continue;
      if (binOf(row) === binOf(row + lines.get(block) - 1)) bins[binOf(row)]! += matches.get(block);
      else straddling.push([file, block, row]);
    }
    start += count;
  }

  const isExact = straddling.length <= MAX_EXACT_BLOCKS && view.isCaughtUp();
  const place = async ([file, block, row]: (typeof straddling)[number]): Promise<void> => {
    if (isExact) {
      const { matches } = await rowsInBlock(view, file, block, work);
      for (const ordinal of matches) bins[binOf(row + ordinal)]!++;
      return;
    }
    const [first, last] = [binOf(row), binOf(row + file.index.lines.get(block) - 1)];
    for (let bin = first; bin <= last; bin++)
      bins[bin]! += view.countedIn(file).matches.get(block) / (last - first + 1);
  };
  await Promise.all(straddling.map(place));
  return bins;
}
