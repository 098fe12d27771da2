import { CHANGED, errorWithCode, FileError } from '../base/errors';
import { firstWhere } from '../base/search';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import type { BlockRows } from '../worker/block/block-rows';
import { ALL_LINES, type BlockPlan } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import type { TimedRows } from '../worker/tasks/timed-rows';
import { NO_CONTEXT } from '../worker/time/typed-time';
import { EntryResult } from './entry-result';
import type { View } from './view';
import { timeHintOf, timeSubjectOf } from './view-time';

/** What a task needs to find the rows of some counted blocks again. */
export function planOf(view: View, file: File, blocks: number[]): Planned {
  const { before, after } = view;
  if (!file.snapshot) throw new FileError(file.path, errorWithCode(CHANGED));
  const result = view.resultIn(file);
  const subject = view.subjectOf(file);
  const carried = subject.entryRule && result?.shape?.carried.offsets;
  const query =
    view.query.clauses.length > 0 || carried || view.uniqueness || subject.times?.bounds || result?.entries
      ? view.queryKey
      : undefined;
  const { matches } = view.countedIn(file);
  const { lines, flags, coverage } = file.index;
  const upToDate = Math.min(view.resumeAt(file), coverage.resumeAt(file.snapshot));
  const plans = blocks.map((block): BlockPlan => {
    const plan: BlockPlan = { block, firstLine: lines.before(block), lines: lines.get(block) };
    if (block < upToDate) Object.assign(plan, { flags: flags.get(block), matches: matches.get(block) });
    // Such a count says nothing of the lines that are left out.
    if (view.within && plan.matches !== 0) delete plan.matches;
    if (file.isWalked) plan.firstStart = file.starts.offsets.get(block);
    if (carried) plan.carried = carried.get(block);
    if (view.uniqueness) plan.kept = result?.kept.get(block) ?? new Uint16Array(0);
    if (subject.times) plan.times = timeHintOf(file, block);
    if (result instanceof EntryResult) plan.lastMatches = result.lastMatchesIn(block);
    if (result && result.rows !== result.matches)
      Object.assign(plan, { previousMatch: result.previousMatch(block), nextMatch: result.nextMatch(block) });
    return plan;
  });
  return {
    ...subject,
    rule: {
      query,
      before,
      after,
      range: result?.range ?? ALL_LINES,
      byEntries: result?.entries !== undefined,
    },
    plans,
    within: view.within && planOf(view.within, file, blocks),
  };
}

/** A counted block's rows and matches, by their place in it. */
export async function rowsInBlock(view: View, file: File, block: number, work: Work): Promise<BlockRows> {
  return view.context.catalog.ledger.read(file, 'blockRows', planOf(view, file, [block]), work);
}

/** The same with the times and levels of its entries. The file's time index must have reached the block. */
export async function timedRowsIn(
  view: View,
  file: File,
  blocks: number[],
  work: Work,
): Promise<TimedRows[]> {
  return view.context.catalog.ledger.read(
    file,
    'timedRows',
    withTimes(view, file, planOf(view, file, blocks)),
    work,
  );
}

/** Adds what the time index has to a plan of any view. */
export function withTimes(view: View, file: File, planned: Planned): Planned {
  const { times } = view.context.catalog;
  const index = times.indexOf(file);
  if (!index) throw new FileError(file.path, errorWithCode(CHANGED));
  if (planned.times) return planned;
  const plans = planned.plans.map((plan) =>
    plan.block < index.entries.length ? { ...plan, times: timeHintOf(file, plan.block) } : plan,
  );
  return {
    ...planned,
    plans,
    times: timeSubjectOf(file, { context: { ...NO_CONTEXT, clock: times.clock! } }),
  };
}

/** The line at which a match, or its context, may start: with whole entries, the first of the nth entry. */
export async function lineOfUnit(view: View, file: File, unit: number, work: Work): Promise<number> {
  const entries = view.resultIn(file)?.entries;
  if (!entries || unit < 0) return unit;
  if (unit >= entries.total) return Infinity;
  const block = entries.blockOf(unit);
  const [{ starts }] = (await timedRowsIn(view, file, [block], work)) as [TimedRows];
  return file.index.lines.before(block) + starts[unit - entries.before(block) + 1]!;
}

/** The other way round. */
export async function unitOfLine(view: View, file: File, line: number, work: Work): Promise<number> {
  const entries = view.resultIn(file)?.entries;
  if (!entries) return line;
  const { lines } = file.index;
  const block = lines.blockOf(line);
  const [rows] = await timedRowsIn(view, file, [block], work);
  return entries.before(block) + entryAt(rows!, line - lines.before(block)) - 1;
}

/** As `Stamps` numbers them. */
export function entryAt({ starts, times }: TimedRows, ordinal: number): number {
  return firstWhere(times.length, (entry) => starts[entry + 1]! > ordinal);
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
