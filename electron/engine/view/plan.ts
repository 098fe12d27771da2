import { CHANGED, errorWithCode, FileError } from '../base/errors';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { ALL_LINES, type BlockPlan, type BlockRows } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import type { View } from './view';

/** What a task needs to find the rows of some counted blocks again. */
export function planOf(view: View, file: File, blocks: number[]): Planned {
  const { before, after } = view;
  if (!file.snapshot) throw new FileError(file.path, errorWithCode(CHANGED));
  const result = view.resultIn(file);
  const carried = result?.shape?.entryRule ? result.shape.carried.offsets : undefined;
  const query = view.query.clauses.length > 0 || carried || view.uniqueness ? view.queryKey : undefined;
  const { matches } = view.countedIn(file);
  const { lines, flags, coverage } = file.index;
  const upToDate = Math.min(view.resumeAt(file), coverage.resumeAt(file.snapshot));
  const plans = blocks.map((block): BlockPlan => {
    const plan: BlockPlan = { block, firstLine: lines.before(block), lines: lines.get(block) };
    if (block < upToDate) Object.assign(plan, { flags: flags.get(block), matches: matches.get(block) });
    if (file.isWalked) plan.firstStart = file.starts.offsets.get(block);
    if (carried) plan.carried = carried.get(block);
    if (view.uniqueness) plan.kept = result?.kept.get(block) ?? new Uint16Array(0);
    if (result && before + after > 0)
      Object.assign(plan, { previousMatch: result.previousMatch(block), nextMatch: result.nextMatch(block) });
    return plan;
  });
  return {
    ...view.subjectOf(file),
    rule: { query, before, after, range: result?.range ?? ALL_LINES },
    plans,
  };
}

/** A counted block's rows and matches, by their place in it. */
export async function rowsInBlock(view: View, file: File, block: number, work: Work): Promise<BlockRows> {
  return view.context.catalog.ledger.read(file, 'blockRows', planOf(view, file, [block]), work);
}

/** The line of a file's nth row or nth match, which it must have. Both count from 0. */
export async function lineOf(
  view: View,
  file: File,
  kind: 'rows' | 'matches',
  index: number,
  work: Work,
): Promise<number> {
  if (!view.isFiltered) return index;
  const counts = view.countedIn(file)[kind];
  const { lines } = file.index;
  const block = counts.blockOf(index);
  const within = index - counts.before(block);
  const { shown, matches } = await rowsInBlock(view, file, block, work);
  // A last line that has been finished since it was counted may have stopped matching.
  return lines.before(block) + ((kind === 'rows' ? shown : matches)[within] ?? lines.get(block) - 1);
}
