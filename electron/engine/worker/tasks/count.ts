import { attempt, type Fault } from '../../base/attempt';
import type { Findings } from '../../base/snapshot';
import { withAccess, type Access, type Subject } from '../block/access';
import { BlockReader, type BlockHint } from '../block/block-reader';
import { matcherFor, type QueryKey } from '../block/matcher-cache';
import {
  ALL_LINES,
  extentsOf,
  loadedMatches,
  longLineMatches,
  matchOrdinals,
  withContext,
  type Extent,
  type LineSpan,
} from '../block/select';
import type { Matcher } from '../match/matcher';
import { Candidates } from '../summary/firsts';
import type { PackedTally } from '../summary/tally';

/** A run of blocks of one file. The arrays have an entry for each block. */
export interface Slice extends Subject {
  first: number;
  count: number;
  /** From the index. Without them, the slice is indexed on the way. */
  flags?: Uint8Array;
  firstStarts?: Float64Array;
  carried?: Float64Array;
  /** An earlier block has an entry that an append could close. */
  followsOpenEntry?: boolean;
  /** 1 for a block that is known to have no match. */
  skip?: Uint8Array;
  /** For the blocks in which a range starts or ends, the lines that are inside it. */
  clips?: Record<number, LineSpan>;
}

export interface CountInput {
  slices: Slice[];
  filter?: {
    query: QueryKey;
    before: number;
    after: number;
    unique?: { by?: string; caseSensitive: boolean };
  };
}

export interface IndexCounts {
  lines: Uint32Array;
  flags: Uint8Array;
  endsOpen?: boolean;
}

/** For context: the places of each block's first and last match, and the rows that its own matches give. */
interface ContextEdges {
  first: Uint32Array;
  last: Uint32Array;
  covered: Uint32Array;
}

export interface MatchCounts {
  matches: Uint32Array;
  edges?: ContextEdges;
  /** The block, from the slice's first, whose last line has not ended yet. */
  openAt?: number;
  /** The same for an entry, which may start well before the file's last line. */
  openEntryAt?: number;
  /** For a view of unique lines, in place of the counts. */
  candidates?: PackedTally;
}

export interface SliceCounts {
  /** How many blocks were counted: all, unless there is a fault. */
  done: number;
  index?: IndexCounts;
  filter?: MatchCounts;
  findings: Findings;
  fault?: Fault;
}

/** Enters one block's matches. `from` and `to` are its lines that are in range. */
export function noteMatches(
  { matches, edges }: MatchCounts,
  at: number,
  extents: Extent[],
  { before, after, ...clip }: LineSpan & { before: number; after: number },
): void {
  matches[at] = extents.length;
  if (!edges || extents.length === 0) return;
  edges.first[at] = extents[0]![0];
  edges.last[at] = extents.at(-1)![1];
  edges.covered[at] = withContext(extents, before, after, clip).length;
}

class SliceCounter {
  readonly counts: SliceCounts;
  private matcher?: Matcher;
  private candidates?: Candidates;

  constructor(
    private readonly slice: Slice,
    private readonly filter: CountInput['filter'],
  ) {
    const column = (): Uint32Array => new Uint32Array(slice.count);
    const hasContext = filter && filter.before + filter.after > 0;
    this.counts = {
      done: 0,
      findings: {},
      index: slice.flags ? undefined : { lines: column(), flags: new Uint8Array(slice.count) },
      filter: filter && {
        matches: column(),
        edges: hasContext ? { first: column(), last: column(), covered: column() } : undefined,
      },
    };
  }

  run(access: Access): void {
    const { slice, counts } = this;
    const reader = new BlockReader(access);
    counts.findings = access.findings;
    this.candidates = this.filter?.unique && new Candidates(this.filter.unique, slice.scheme);
    for (let runEnd = 0; counts.done < slice.count; counts.done++) {
      const at = counts.done;
      const isSkipped = slice.skip?.[at] === 1;
      if (isSkipped && !counts.index) continue;
      if (runEnd <= at) runEnd = this.nextSkipped(at);
      const hint: BlockHint = {
        block: slice.first + at,
        flags: slice.flags?.[at],
        firstStart: slice.firstStarts?.[at],
        carried: slice.carried?.[at],
        readThrough: slice.first + runEnd - 1,
      };
      if (counts.index) {
        const { lines, flags, endsOpen } = reader.survey(hint);
        counts.index.lines[at] = lines;
        counts.index.flags[at] = hint.flags = flags;
        counts.index.endsOpen = endsOpen;
        if (lines === 0) continue;
      }
      if (counts.filter && !isSkipped) this.countMatches(reader, access, hint, counts.filter);
    }
  }

  finish(fault?: Fault): SliceCounts {
    if (this.counts.filter) this.counts.filter.candidates = this.candidates?.tally.pack();
    return { ...this.counts, fault };
  }

  private nextSkipped(from: number): number {
    const at = this.counts.index ? -1 : (this.slice.skip?.indexOf(1, from) ?? -1);
    return at < 0 ? this.slice.count : at;
  }

  private countMatches(reader: BlockReader, access: Access, hint: BlockHint, counts: MatchCounts): void {
    const { query, before, after } = this.filter!;
    const at = this.counts.done;
    const matcher = (this.matcher ??= matcherFor(query, access));
    const block = reader.read(hint);
    const clip = this.slice.clips?.[hint.block];
    if (clip || counts.edges || this.candidates || hint.carried !== undefined) {
      const { from, to } = clip ?? ALL_LINES;
      const ordinals = matchOrdinals(block, matcher, { from, to });
      const { lines, unsettledFrom } = block.entries;
      if (this.candidates)
        this.candidates.add(
          block,
          hint.block,
          extentsOf(block, ordinals),
          counts.openEntryAt !== undefined || this.slice.followsOpenEntry === true,
        );
      else if (counts.edges)
        noteMatches(counts, at, extentsOf(block, ordinals), { before, after, from, to: Math.min(to, lines) });
      else counts.matches[at] = ordinals.length;
      if (unsettledFrom !== undefined) counts.openAt ??= counts.openEntryAt ??= at;
    } else {
      counts.matches[at] = loadedMatches(block, matcher).size + Number(longLineMatches(block, matcher));
    }
    if (block.isOpen || block.longLine?.reachedOpenEnd) counts.openAt ??= at;
  }
}

/** Counts the lines in each block, the matches, or both in one reading. */
export function count({ slices, filter }: CountInput, checkCancelled: () => void): SliceCounts[] {
  return slices.map((slice) => {
    const counter = new SliceCounter(slice, filter);
    const { fault } = attempt(() => withAccess(slice, checkCancelled, (access) => counter.run(access)));
    return counter.finish(fault);
  });
}
