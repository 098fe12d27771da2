import type { Mark } from '../../../../shared/rows';
import { LineSet } from '../match/line-set';
import { LineText } from '../match/line-text';
import { LongLineSearch } from '../match/long-line';
import type { Matcher } from '../match/matcher';
import type { Block } from './block';
import type { BlockHint } from './block-reader';
import type { JoinedEntry } from './entries';
import type { QueryKey } from './matcher-cache';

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
  /** The query is tried on a log's whole entries, and context counts those. */
  byEntries?: boolean;
}

/** A block that has been counted, with all that is needed to find its rows again. */
export interface BlockPlan extends BlockHint {
  firstLine: number;
  lines: number;
  /** Left out when the block may have changed since it was counted. */
  matches?: number;
  /** The matches, where they depend on other blocks. */
  kept?: Uint16Array;
  /** By entries: whether the last one matches, which later blocks may decide. */
  lastMatches?: boolean;
  /** The nearest matching lines, or entries, in other blocks, whose context may reach this one. */
  previousMatch?: number;
  nextMatch?: number;
}

/** Those of a block's lines that lie in a span of its file. */
export function within(
  { from, to }: LineSpan,
  { firstLine, lines }: BlockPlan,
  ordinals: number[],
): number[] {
  const isWhole = from <= firstLine && firstLine + lines <= to;
  return isWhole
    ? ordinals
    : ordinals.filter((ordinal) => firstLine + ordinal >= from && firstLine + ordinal < to);
}

/** Tells the built-in fields which line is meant. Stamps are read now, since that may move the kernel's memory. */
export function aimAt(matcher: Matcher, block: Block, ordinal = 0): Matcher {
  if (matcher.options.misfits) matcher.options.misfits.ordinal = ordinal;
  if (!matcher.usesFacts) return matcher;
  if (block.access.times) void block.stamps;
  matcher.options.line = { facts: block, ordinal };
  return matcher;
}

export function longLineMatches(block: Block, matcher: Matcher): boolean {
  const { longLine, access } = block;
  if (!longLine || (access.snapshot.withholdsOpenLine && longLine.measure().isOpen)) return false;
  return new LongLineSearch(aimAt(matcher, block, block.loadedLines), longLine).matches();
}

export function loadedMatches(block: Block, matcher: Matcher): LineSet {
  if (block.start === block.end) return new LineSet();
  const text = block.text();
  const found = aimAt(matcher, block).select(text);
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

/** Whether a line of the block would count if it matched. */
export function eligibilityIn(block: Block, clip: LineSpan): (ordinal: number) => boolean {
  const bounds = block.access.times?.bounds;
  const stamps = bounds && block.stamps;
  const { entries } = block;
  return (ordinal) =>
    ordinal >= clip.from &&
    ordinal < clip.to &&
    entries.startsEntry(ordinal) &&
    (!stamps || stamps.isInBounds(stamps.entryOf(ordinal), bounds));
}

export function isEveryLineEligible({ access, entries }: Block, { from, to }: LineSpan): boolean {
  return !access.times?.bounds && from <= 0 && to >= entries.lines && entries.areLines;
}

export function countMatches(block: Block, matcher: Matcher, clip: LineSpan): number {
  return isEveryLineEligible(block, clip)
    ? loadedMatches(block, matcher).size
    : matchOrdinals(block, matcher, clip).length;
}

/** The matching entries, by the place of their first lines in the block. */
export function matchOrdinals(block: Block, matcher: Matcher, clip: LineSpan, knownCount?: number): number[] {
  const counts = eligibilityIn(block, clip);
  const { entries } = block;
  const { joined, loadedLines } = entries;
  if (isEveryLineEligible(block, clip)) return entries.ordinalsOf(loadedMatches(block, matcher));
  const ordinals = entries
    .ordinalsOf(loadedMatches(block, matcher))
    .filter((ordinal) => counts(ordinal) && (joined.size === 0 || !joined.has(ordinal)));
  for (const [ordinal, entry] of joined)
    if (counts(ordinal) && joinedEntryMatches(entry, block, aimAt(matcher, block, ordinal)))
      ordinals.push(ordinal);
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
  aimAt(matcher, block, ordinal);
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
