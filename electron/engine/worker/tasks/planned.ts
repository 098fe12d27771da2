import type { Access, Subject } from '../block/access';
import type { Block } from '../block/block';
import { BlockReader } from '../block/block-reader';
import type { BlockPlan, RowRule } from '../block/select';

/** What every task that revisits counted blocks is given. */
export interface Planned extends Subject {
  rule: RowRule;
  plans: BlockPlan[];
}

export function* readPlanned(access: Access, plans: BlockPlan[]): Generator<[Block, BlockPlan], undefined> {
  const reader = new BlockReader(access);
  let runEnd = 0;
  for (const [index, plan] of plans.entries()) {
    runEnd = Math.max(runEnd, index);
    while (plans[runEnd + 1]?.block === plans[runEnd]!.block + 1) runEnd++;
    yield [reader.read({ ...plan, readThrough: plans[runEnd]!.block }), plan];
  }
}
