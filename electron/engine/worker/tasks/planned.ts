import type { Source } from '../../base/snapshot';
import type { Reading } from '../block/access';
import type { Block } from '../block/block';
import { BlockReader } from '../block/block-reader';
import type { BlockPlan, Selection } from '../block/select';

/** What every task that revisits counted blocks is given. */
export interface Planned {
  source: Source;
  selection: Selection;
  plans: BlockPlan[];
}

export function* readPlanned(reading: Reading, plans: BlockPlan[]): Generator<[Block, BlockPlan], undefined> {
  const reader = new BlockReader(reading);
  let runEnd = 0;
  for (const [index, plan] of plans.entries()) {
    runEnd = Math.max(runEnd, index);
    while (plans[runEnd + 1]?.block === plans[runEnd]!.block + 1) runEnd++;
    yield [reader.read({ ...plan, readThrough: plans[runEnd]!.block }), plan];
  }
}
