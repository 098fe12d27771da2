import type { Block } from './block';
import { EntryHits } from './entry-hits';
import { matcherFor } from './matcher-cache';
import { extentsOf, matchOrdinals, withContext, type BlockPlan, type Extent, type RowRule } from './select';

/** A block's rows and its matches, by their place in the block. */
export interface BlockRows {
  shown: number[];
  matches: number[];
  /** The lines of the matches, where these are whole entries and so known by their first. */
  inMatches?: number[];
}

export function rowsOfBlock(block: Block, plan: BlockPlan, rule: RowRule): BlockRows {
  const { query, before, after, range } = rule;
  if (rule.byEntries) return rowsOfEntries(block, plan, rule);
  const { firstLine, previousMatch, nextMatch, kept } = plan;
  const clip = { from: Math.max(0, range.from - firstLine), to: Math.min(plan.lines, range.to - firstLine) };
  const isWhole = plan.matches === plan.lines && !kept && clip.from === 0 && clip.to === plan.lines;
  if (query === undefined || isWhole) {
    const all = new Array<number>(Math.max(0, clip.to - clip.from));
    for (let at = 0; at < all.length; at++) all[at] = clip.from + at;
    return { shown: all, matches: all };
  }
  const matches = kept
    ? [...kept]
    : plan.matches === 0
      ? []
      : matchOrdinals(block, matcherFor(query, block.access), clip, plan.matches);
  if (before + after === 0) return { shown: matches, matches };
  const extents = extentsOf(block, matches);
  if (previousMatch !== undefined) extents.unshift([-Infinity, previousMatch - firstLine]);
  if (nextMatch !== undefined) extents.push([nextMatch - firstLine, Infinity]);
  return { shown: withContext(extents, before, after, clip), matches };
}

/** The rows that are not mere context. */
export const matchingLinesOf = ({ matches, inMatches }: BlockRows): number[] => inMatches ?? matches;

function rowsOfEntries(block: Block, plan: BlockPlan, { query, before, after }: RowRule): BlockRows {
  const { starts, count, hint } = block.stamps;
  const own =
    plan.matches === 0 ? [] : new EntryHits(block, matcherFor(query!, block.access)).closedMatches();
  if (plan.lastMatches && count > 0) own.push(count);
  const placeOf = (entry: number | undefined): number[] =>
    entry === undefined ? [] : [entry - hint.firstEntry + 1];
  const all = [...placeOf(plan.previousMatch), ...own, ...placeOf(plan.nextMatch)].map((entry): Extent => [
    entry,
    entry,
  ]);
  const linesOf = (entries: number[]): number[] =>
    withContext(
      entries.map((entry) => [starts[entry]!, starts[entry + 1]! - 1]),
      0,
      0,
      { from: 0, to: plan.lines },
    );
  const clip = { from: 0, to: count + 1 };
  const inMatches = linesOf(withContext(all, 0, 0, clip));
  const shown = before + after === 0 ? inMatches : linesOf(withContext(all, before, after, clip));
  return { shown, matches: own.map((entry) => starts[entry]!), inMatches };
}
