import { withAccess, type Access, type Subject } from '../block/access';
import type { Block } from '../block/block';
import { BlockReader } from '../block/block-reader';
import { rowsOfBlock, type BlockRows } from '../block/block-rows';
import type { BlockPlan, RowRule } from '../block/select';

/** What every task that revisits counted blocks is given. */
export interface Planned extends Subject {
  rule: RowRule;
  plans: BlockPlan[];
  /** The same blocks of another view, whose rows alone can be rows here. */
  within?: Planned;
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

/** The rows and matches of each planned block, with whatever else `describe` reads from it. */
export function rowsOfPlanned<T = unknown>(
  { rule, plans, within, ...subject }: Planned,
  checkCancelled: () => void,
  describe?: (block: Block) => T,
): (BlockRows & T)[] {
  const outer = within && rowsOfPlanned(within, checkCancelled);
  return withAccess(subject, checkCancelled, (access) =>
    Array.from(readPlanned(access, plans), ([block, plan], at) => {
      const rows = rowsOfBlock(block, plan, rule);
      const kept = outer && inBoth(rows.matches, outer[at]!.shown);
      return { ...(kept ? { shown: kept, matches: kept } : rows), ...(describe?.(block) as T) };
    }),
  );
}

/** Of two ascending lists. */
export function inBoth(some: number[], others: number[]): number[] {
  let at = 0;
  return some.filter((each) => {
    while (at < others.length && others[at]! < each) at++;
    return others[at] === each;
  });
}
