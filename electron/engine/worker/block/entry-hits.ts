import { LongLineSearch } from '../match/long-line';
import type { Matcher } from '../match/matcher';
import type { TermMatcher } from '../match/term-matcher';
import type { Block } from './block';
import { aimAt } from './select';

/** The terms that an entry has been seen to contain. */
export type Hits = Set<TermMatcher>;

/** Which terms each of a block's entries has on its lines in that block. Entries are numbered as in `Stamps`. */
export class EntryHits {
  private readonly byEntry = new Map<number, Hits>();

  constructor(
    private readonly block: Block,
    private readonly matcher: Matcher,
  ) {
    const { longLine, access } = block;
    const isWithheld = access.snapshot.withholdsOpenLine;
    const note = (ordinal: number, term: TermMatcher): void => {
      const entry = block.stamps.entryOf(ordinal);
      if (!this.byEntry.get(entry)?.add(term)) this.byEntry.set(entry, new Set([term]));
    };
    aimAt(matcher, block);
    for (const term of block.start === block.end ? [] : matcher.terms) {
      const found = term.select(block.text());
      if (found.size === 0) continue;
      const open = block.isOpen && isWithheld ? block.entries.loadedLines - 1 : -1;
      for (const ordinal of block.entries.ordinalsOf(found)) if (ordinal !== open) note(ordinal, term);
    }
    if (!longLine || (isWithheld && longLine.measure().isOpen)) return;
    const contains = new LongLineSearch(aimAt(matcher, block, block.loadedLines), longLine).termsFound();
    for (const term of matcher.terms.filter(contains)) note(block.loadedLines, term);
  }

  /** No line has any term, so the block's stamps may not have to be read. */
  get isEmpty(): boolean {
    return this.byEntry.size === 0;
  }

  of(entry: number): Hits {
    return this.byEntry.get(entry) ?? new Set();
  }

  isInBounds(entry: number): boolean {
    const { bounds } = this.block.access.times!;
    return !bounds || this.block.stamps.isInBounds(entry, bounds);
  }

  /** The block's own entries that match, but for the last, which may run on. */
  closedMatches(): number[] {
    const { block, matcher, byEntry } = this;
    const matchesBare = matcher.decide(() => false);
    const matches: number[] = [];
    for (let entry = 1; (matchesBare || !this.isEmpty) && entry < block.stamps.count; entry++) {
      const hits = byEntry.get(entry);
      if ((hits ? matcher.decide((term) => hits.has(term)) : matchesBare) && this.isInBounds(entry))
        matches.push(entry);
    }
    return matches;
  }
}
