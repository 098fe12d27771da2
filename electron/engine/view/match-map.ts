import { MAP_BINS } from '../../../shared/limits';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { rowsInBlock } from './plan';
import type { View } from './view';

/** With no more blocks than this to read again, each match is placed at its own line. */
const MAX_EXACT_BLOCKS = 128;

function forEachBlockWithMatches(
  view: View,
  visit: (file: File, block: number, position: number) => void,
): void {
  let start = 0;
  for (const file of view.document.files) {
    const { matches } = view.countedIn(file);
    for (let block = 0, position = start; block < matches.length; position += file.index.lines.get(block++)) {
      if (matches.get(block) > 0) visit(file, block, position);
    }
    start += file.lineCount;
  }
}

/** How many matches lie in each equal share of the document's lines. */
export async function matchMap(view: View, work: Work): Promise<number[]> {
  const lineCount = view.document.totals().lines;
  const binOf = (position: number): number =>
    Math.min(MAP_BINS - 1, Math.floor((position * MAP_BINS) / lineCount));
  const bins = Array<number>(MAP_BINS).fill(0);
  const straddling: [File, block: number, position: number][] = [];
  forEachBlockWithMatches(view, (file, block, position) => {
    const bin = binOf(position);
    if (bin === binOf(position + file.index.lines.get(block) - 1))
      bins[bin]! += view.countedIn(file).matches.get(block);
    else straddling.push([file, block, position]);
  });

  const isExact = straddling.length <= MAX_EXACT_BLOCKS && view.isCaughtUp();
  const place = async ([file, block, position]: (typeof straddling)[number]): Promise<void> => {
    if (isExact) {
      const { matches } = await rowsInBlock(view, file, block, work);
      for (const ordinal of matches) bins[binOf(position + ordinal)]!++;
      return;
    }
    const [first, last] = [binOf(position), binOf(position + file.index.lines.get(block) - 1)];
    for (let bin = first; bin <= last; bin++)
      bins[bin]! += view.countedIn(file).matches.get(block) / (last - first + 1);
  };
  await Promise.all(straddling.map(place));
  return bins;
}
