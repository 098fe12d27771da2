import { LineSet } from '../match/line-set';
import { LongLineSearch } from '../match/long-line';
import type { Matcher } from '../match/matcher';
import { matcherFor, type QueryKey } from '../match/matcher-cache';
import type { Block } from './block';
import type { BlockHint } from './block-reader';

/** Lines `from` up to but not including `to`, counted from 0. */
export interface LineSpan {
  from: number;
  to: number;
}

export const ALL_LINES: LineSpan = { from: 0, to: Infinity };

/** Which lines of a file a view shows. Without a query, all that are in range. */
export interface Selection {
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
  /** The nearest matching lines in other blocks, whose context may reach this one. */
  previousMatch?: number;
  nextMatch?: number;
}

const allLines = new LineSet();

export function longLineMatches(block: Block, matcher: Matcher): boolean {
  const { longLine, reading } = block;
  if (!longLine || (reading.source.holdsBackOpenLine && longLine.measure().isOpen)) return false;
  const search = new LongLineSearch(matcher, longLine);
  const matches = search.matches();
  reading.findings.limited ||= search.wasLimited;
  return matches;
}

export function heldMatches(block: Block, matcher: Matcher): LineSet {
  if (block.start === block.end) return new LineSet();
  const text = block.text();
  const found = matcher.select(text);
  const holdsBack = block.isOpen && block.reading.source.holdsBackOpenLine;
  if (holdsBack && found.size > 0 && found.ends[found.size - 1] === text.end - 1) found.size--;
  return found;
}

/** The matching lines by their place in the block, and how many lines it has. */
export function matchOrdinals(
  block: Block,
  matcher: Matcher,
  clip: LineSpan,
  knownCount?: number,
): { ordinals: number[]; lines: number } {
  const found = heldMatches(block, matcher);
  const held = block.start === block.end ? allLines.reset(0) : allLines.fillWithAll(block.text());
  const isInClip = (ordinal: number): boolean => ordinal >= clip.from && ordinal < clip.to;
  const ordinals = found.ordinalsIn(held).filter(isInClip);
  const heldLines = held.size;
  if (block.longLine && isInClip(heldLines)) {
    // The count tells whether the long line matched, without reading it all again.
    if (knownCount === undefined ? longLineMatches(block, matcher) : knownCount > ordinals.length)
      ordinals.push(heldLines);
  }
  return { ordinals, lines: heldLines + Number(block.longLine !== undefined) };
}

/** The lines within `clip` that are a match or near one. `matches` is in order and may reach outside. */
export function withContext(matches: number[], before: number, after: number, clip: LineSpan): number[] {
  const shown: number[] = [];
  let next = clip.from;
  for (const match of matches) {
    const stop = Math.min(match + after + 1, clip.to);
    for (next = Math.max(next, match - before); next < stop; next++) shown.push(next);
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
  { query, before, after, range }: Selection,
): BlockRows {
  const { firstLine, previousMatch, nextMatch } = plan;
  const clip = { from: Math.max(0, range.from - firstLine), to: Math.min(plan.lines, range.to - firstLine) };
  if (query === undefined) {
    const all = withContext([0], 0, Infinity, clip);
    return { shown: all, matches: all };
  }
  const matches =
    plan.matches === 0
      ? []
      : matchOrdinals(block, matcherFor(query, block.reading), clip, plan.matches).ordinals;
  if (before + after === 0) return { shown: matches, matches };
  const outside = (line?: number): number[] => (line === undefined ? [] : [line - firstLine]);
  return {
    shown: withContext([...outside(previousMatch), ...matches, ...outside(nextMatch)], before, after, clip),
    matches,
  };
}
