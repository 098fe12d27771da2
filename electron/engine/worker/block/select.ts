import type { Mark } from '../../../../shared/rows';
import { LineSet } from '../match/line-set';
import { LineText } from '../match/line-text';
import { LongLineSearch } from '../match/long-line';
import type { Matcher } from '../match/matcher';
import type { Block } from './block';
import type { BlockHint } from './block-reader';
import type { JoinedEntry } from './entries';
import { matcherFor, type QueryKey } from './matcher-cache';

/** Lines `from` up to but not including `to`, counted from 0. */
export interface LineSpan {
  from: number;
  to: number;
}

export const ALL_LINES: LineSpan = { from: 0, to: Infinity };

/** Which lines of a file a view shows. Without a query, all that are in range. */
export interface RowRule {
  query?: QueryKey;
  before: number;
  after: number;
  range: LineSpan;
}

/** A block that has been counted, with all that is needed to find its rows again. */
export interface BlockPlan extends BlockHint {
  firstLine: number;
  lines: number;
  /** Left out when the block may have changed since it was counted. */
  matches?: number;
  /** The matches, where they depend on other blocks. */
  kept?: Uint16Array;
  /** The nearest matching lines in other blocks, whose context may reach this one. */
  previousMatch?: number;
  nextMatch?: number;
}

export function longLineMatches(block: Block, matcher: Matcher): boolean {
  const { longLine, access } = block;
  if (!longLine || (access.snapshot.withholdsOpenLine && longLine.measure().isOpen)) return false;
  return new LongLineSearch(matcher, longLine).matches();
}

export function loadedMatches(block: Block, matcher: Matcher): LineSet {
  if (block.start === block.end) return new LineSet();
  const text = block.text();
  const found = matcher.select(text);
  const withholds = block.isOpen && block.access.snapshot.withholdsOpenLine;
  if (withholds && found.size > 0 && found.ends[found.size - 1] === text.end - 1) found.size--;
  return found;
}

function joinedEntryMatches({ text, last }: JoinedEntry, block: Block, matcher: Matcher): boolean {
  const line = new LineText(text);
  return (
    !(last.isOpen && block.access.snapshot.withholdsOpenLine) &&
    matcher.decide((term) => term.find(line, 0) !== undefined)
  );
}

/** The matching entries, by the place of their first lines in the block. */
export function matchOrdinals(block: Block, matcher: Matcher, clip: LineSpan, knownCount?: number): number[] {
  const { entries } = block;
  const { joined, loadedLines } = entries;
  const counts = (ordinal: number): boolean =>
    ordinal >= clip.from && ordinal < clip.to && entries.startsEntry(ordinal);
  const ordinals = entries
    .ordinalsOf(loadedMatches(block, matcher))
    .filter((ordinal) => counts(ordinal) && (joined.size === 0 || !joined.has(ordinal)));
  for (const [ordinal, entry] of joined)
    if (counts(ordinal) && joinedEntryMatches(entry, block, matcher)) ordinals.push(ordinal);
  if (joined.size > 0) ordinals.sort((a, b) => a - b);
  if (block.longLine && !joined.has(loadedLines) && counts(loadedLines)) {
    // The count tells whether the long line matched, without reading it all again.
    if (knownCount === undefined ? longLineMatches(block, matcher) : knownCount > ordinals.length)
      ordinals.push(loadedLines);
  }
  return ordinals;
}

/** All the marks in an entry, however long it is. */
export function marksOf(block: Block, ordinal: number, matcher: Matcher): Generator<Mark> {
  const joined = block.access.entryRule && block.entries.joined.get(ordinal)?.text;
  if (joined === undefined && ordinal >= block.loadedLines)
    return new LongLineSearch(matcher, block.longLine!).marks();
  return matcher.marks(new LineText(joined ?? block.lineText(ordinal)));
}

/** The first and the last line of a match. They differ for an entry of several lines. */
export type Extent = [first: number, last: number];

export function extentsOf(block: Block, ordinals: number[]): Extent[] {
  const joined = block.access.entryRule && block.entries.joined;
  return ordinals.map((ordinal) => [ordinal, ordinal + (joined?.get(ordinal)?.lines ?? 1) - 1]);
}

/** The lines within `clip` that are in a match or near one. `matches` is in order and may reach outside. */
export function withContext(matches: Extent[], before: number, after: number, clip: LineSpan): number[] {
  const shown: number[] = [];
  let next = clip.from;
  for (const [first, last] of matches) {
    const stop = Math.min(last + after + 1, clip.to);
    for (next = Math.max(next, first - before); next < stop; next++) shown.push(next);
  }
  return shown;
}

/** A block's rows and its matches, by their place in the block. */
export interface BlockRows {
  shown: number[];
  matches: number[];
}

export function rowsOfBlock(
  block: Block,
  plan: BlockPlan,
  { query, before, after, range }: RowRule,
): BlockRows {
  const { firstLine, previousMatch, nextMatch, kept } = plan;
  const clip = { from: Math.max(0, range.from - firstLine), to: Math.min(plan.lines, range.to - firstLine) };
  if (query === undefined) {
    const all = withContext([[0, Infinity]], 0, 0, clip);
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
