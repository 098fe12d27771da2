import type { File } from '../files/file';
import type { Cut } from './cut';
import { planOf } from './plan';
import type { View } from './view';

/** Limits a slice to the rows of another view, which has been counted that far. */
export function keepWithin(within: View, cut: Cut): void {
  const { file, slice } = cut;
  const blocks = Array.from({ length: slice.count }, (_, at) => slice.first + at).filter(
    (block) => slice.skip?.[block - slice.first] !== 1 && !hasEveryLine(within, file, block),
  );
  if (blocks.length > 0) slice.within = planOf(within, file, blocks);
  cut.stableTo = Math.min(cut.stableTo ?? Infinity, within.resultIn(file)?.stableRows ?? 0);
}

function hasEveryLine(view: View, file: File, block: number): boolean {
  return view.countedIn(file).rows.get(block) === file.index.lines.get(block);
}
