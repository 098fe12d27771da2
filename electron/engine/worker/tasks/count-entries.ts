import type { Access } from '../block/access';
import type { Block } from '../block/block';
import type { BlockHint, BlockReader } from '../block/block-reader';
import { EntryHits, type Hits } from '../block/entry-hits';
import { ALL_LINES, withContext, type Extent } from '../block/select';
import type { Matcher } from '../match/matcher';
import { noteMisfits } from './count-misfits';
import type { EntryCounts, MatchCounts } from './match-counts';

// Counts a log's matching entries. One belongs to the block in which it starts, and is decided where it ends.

/** What the time index says of a block: how many entries start in it, and whether lines come before the first. */
export interface EntryShape {
  entries: number;
  hasLead: boolean;
}

/** An entry whose end has not been reached. */
interface Open {
  hits: Hits;
  isInBounds: boolean;
  close: (matches: boolean) => void;
}

export class EntryCounter {
  private open?: Open;

  constructor(
    private readonly counts: MatchCounts & { entries: EntryCounts },
    private readonly context: { before: number; after: number },
    private readonly matcher: Matcher,
    private readonly reader: BlockReader,
    private readonly access: Access,
  ) {}

  /** `at` is the block's place in the slice. Without it, the block is read only to finish an entry. */
  add(hint: BlockHint, { entries, hasLead }: EntryShape, at?: number): void {
    const startsFile = at !== undefined && hint.block === 0;
    const isWanted =
      (at !== undefined && entries > 0) || (hasLead && (this.open !== undefined || startsFile));
    const block = isWanted ? this.reader.read(hint) : undefined;
    const hits = block && new EntryHits(block, this.matcher);
    if (block) noteMisfits(this.counts, this.matcher, block, ALL_LINES, at);
    if (hits && startsFile && hasLead && !this.access.times!.records)
      this.open = {
        hits: new Set(),
        isInBounds: hits.isInBounds(0),
        close: (matches) => (this.counts.entries.preambleMatches = matches),
      };
    for (const term of hits?.of(0) ?? []) this.open?.hits.add(term);
    if (entries === 0) return;
    this.finish();
    if (at !== undefined) this.begin(block!, hits!, at);
  }

  finish(): void {
    const { open } = this;
    open?.close(open.isInBounds && this.matcher.decide((term) => open.hits.has(term)));
    this.open = undefined;
  }

  private begin(block: Block, hits: EntryHits, at: number): void {
    const { before, after } = this.context;
    const { matches, edges, entries } = this.counts;
    const own = hits.closedMatches();
    const { count } = block.stamps;
    const starts = block.stamps.starts.slice(0, count + 2);
    if (before + after > 0)
      (entries.starts ??= new Map<number, Uint16Array>()).set(
        at,
        Uint16Array.from(starts.subarray(1, count + 1)),
      );
    const close = (lastMatches: boolean): void => {
      if (lastMatches && count > 0) own.push(count);
      matches[at] = own.length;
      if (own.length === 0) return;
      const shown = withContext(
        own.map((entry): Extent => [entry, entry]),
        before,
        after,
        { from: 0, to: count + 1 },
      );
      edges!.first[at] = own[0]! - 1;
      edges!.last[at] = own.at(-1)! - 1;
      edges!.covered[at] = shown.reduce((lines, entry) => lines + starts[entry + 1]! - starts[entry]!, 0);
    };
    this.open = { hits: hits.of(count), isInBounds: hits.isInBounds(count), close };
  }
}
