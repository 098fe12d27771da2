import { attempt, type Fault } from '../../base/attempt';
import type { Findings } from '../../base/snapshot';
import { withAccess, type Access, type Subject } from '../block/access';
import { BlockReader, type BlockHint } from '../block/block-reader';
import { ALL_ENTRIES } from '../block/entries';
import { matcherFor, type QueryKey } from '../block/matcher-cache';
import {
  ALL_LINES,
  countMatches,
  extentsOf,
  loadedMatches,
  longLineMatches,
  matchOrdinals,
  type Extent,
  type LineSpan,
} from '../block/select';
import { layoutOf } from '../block/sources';
import { otherDeclarationIn } from '../fields/declared';
import type { Matcher } from '../match/matcher';
import { isFullySplit, MetMisfits } from '../match/met-misfits';
import { Candidates } from '../summary/firsts';
import { TemplateTally, type TallySpec } from '../summary/template-tally';
import type { TemplateSubtotal } from '../templates/template-totals';
import { EntryCounter, type EntryShape } from './count-entries';
import { noteMisfits } from './count-misfits';
import { noteMatches, type MatchCounts } from './match-counts';
import { inBoth, rowsOfPlanned, type Planned } from './planned';
import { BlockTimer, type BlockTimes } from './time-blocks';

export interface TimedBlock extends EntryShape, BlockHint {
  /** All its lines are within the view's range and level. */
  isInBounds: boolean;
}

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
  /** In a view that uses time, for the blocks that may be read. By entries, also for those that the last runs on into. */
  timed?: Map<number, TimedBlock>;
  /** For the blocks of which only some lines may match: the view whose rows those are. */
  within?: Planned;
  /** The query is tried on whole entries. */
  byEntries?: boolean;
  /** The slice is read for the time index. `previous` is a guess at the stamp before it. */
  timing?: { previous: number; carried?: Float64Array };
  /** Its entries are counted by their skeletons on the way, which spares reading their stamps twice. */
  tally?: TallySpec;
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

export interface SliceCounts {
  /** How many blocks were counted: all, unless there is a fault. */
  done: number;
  index?: IndexCounts;
  filter?: MatchCounts;
  times?: BlockTimes;
  skeletons?: TemplateSubtotal;
  findings: Findings;
  fault?: Fault;
}

/** In blocks. */
const READ_AHEAD = 3;

class SliceCounter {
  readonly counts: SliceCounts;
  private matcher?: Matcher;
  private candidates?: Candidates;
  private tally?: TemplateTally;
  /** By block: the matches that have yet to be found within the other view's rows. */
  private readonly unsure?: Map<number, number[]>;

  constructor(
    private readonly slice: Slice,
    private readonly filter: CountInput['filter'],
  ) {
    const column = (): Uint32Array => new Uint32Array(slice.count);
    this.unsure = slice.within && new Map(slice.within.plans.map(({ block }) => [block, []]));
    const hasContext = filter && (filter.before + filter.after > 0 || slice.byEntries);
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
    if (slice.byEntries) return this.countEntries(reader, access);
    const timer = slice.timing && new BlockTimer(slice.count, slice.timing.previous);
    counts.times = timer?.times;
    this.tally = slice.tally && new TemplateTally(slice.tally, layoutOf(access));
    this.candidates = this.filter?.unique && new Candidates(this.filter.unique, slice.scheme);
    for (let runEnd = 0; counts.done < slice.count; counts.done++) {
      const at = counts.done;
      const isSkipped = slice.skip?.[at] === 1;
      if (isSkipped && !counts.index) continue;
      if (runEnd <= at) runEnd = this.nextSkipped(at);
      const timed = slice.timed?.get(slice.first + at);
      const hint: BlockHint = {
        firstLine: timed?.firstLine,
        times: timed?.times,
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
      if (timer) {
        const block = reader.read(hint);
        timer.add(block, at, slice.timing!.carried?.[at]);
        this.tally?.add(block);
      }
      const needsStamps = access.times?.bounds !== undefined && !timed?.isInBounds;
      if (!counts.filter || isSkipped) continue;
      const areEntries = (hint.carried ?? ALL_ENTRIES) === ALL_ENTRIES;
      const areAllEligible = areEntries && !needsStamps && !slice.clips?.[hint.block];
      if (counts.index && areAllEligible && this.keepsEveryLine(access))
        counts.filter.matches[at] = counts.index.lines[at]!;
      else this.countBlock(reader, access, hint, counts.filter, areAllEligible);
    }
  }

  /** Until this is done, no block counts as done. */
  keepWithin(within: Planned, checkCancelled: () => void): void {
    const { counts, slice, unsure } = this;
    const { done } = counts;
    const plans = within.plans.filter(({ block }) => unsure!.get(block)!.length > 0);
    counts.done = 0;
    for (const [at, { shown }] of rowsOfPlanned({ ...within, plans }, checkCancelled).entries()) {
      const { block } = plans[at]!;
      counts.filter!.matches[block - slice.first] = inBoth(unsure!.get(block)!, shown).length;
    }
    counts.done = done;
  }

  finish(fault?: Fault): SliceCounts {
    if (this.counts.filter) this.counts.filter.candidates = this.candidates?.tally.pack();
    return { ...this.counts, skeletons: this.tally?.subtotal(), fault };
  }

  private countEntries(reader: BlockReader, access: Access): void {
    const { slice, filter, counts } = this;
    const entries = Object.assign(counts.filter!, { entries: {} });
    const counter = new EntryCounter(entries, filter!, this.matcherFor(access), reader, access);
    let last = -Infinity;
    for (const [block, timed] of slice.timed!) {
      const at = block - slice.first;
      if (block > last + 1) counter.finish();
      last = block;
      const readThrough = slice.timed!.has(block + READ_AHEAD) ? block + READ_AHEAD : block;
      counter.add(
        { ...timed, readThrough },
        timed,
        at < slice.count && slice.skip?.[at] !== 1 ? at : undefined,
      );
    }
    counter.finish();
    counts.done = slice.count;
  }

  private matcherFor(access: Access): Matcher {
    if (!this.matcher) {
      this.matcher = matcherFor(this.filter!.query, access);
      this.matcher.options.misfits =
        access.scheme && new MetMisfits(isFullySplit(access.snapshot, access.scheme));
    }
    return this.matcher;
  }

  /** As under a summary or a sort of a whole file. */
  private keepsEveryLine(access: Access): boolean {
    const { counts, candidates } = this;
    const isPlain = !counts.filter!.edges && !candidates && !access.snapshot.withholdsOpenLine;
    return isPlain && !access.scheme?.declaration && this.matcherFor(access).terms.length === 0;
  }

  private nextSkipped(from: number): number {
    const at = this.counts.index ? -1 : (this.slice.skip?.indexOf(1, from) ?? -1);
    return at < 0 ? this.slice.count : at;
  }

  private countBlock(
    reader: BlockReader,
    access: Access,
    hint: BlockHint,
    counts: MatchCounts,
    areAllEligible: boolean,
  ): void {
    const { before, after } = this.filter!;
    const at = this.counts.done;
    const matcher = this.matcherFor(access);
    const block = reader.read(hint);
    const clip = this.slice.clips?.[hint.block];
    const declaration = block.end > block.start && access.scheme?.declaration;
    if (declaration) access.findings.otherFields ??= otherDeclarationIn(block.text(), declaration);
    if (this.unsure?.has(hint.block)) {
      this.unsure.set(hint.block, matchOrdinals(block, matcher, ALL_LINES));
      if (block.entries.unsettledFrom !== undefined) counts.openAt ??= counts.openEntryAt ??= at;
    } else if (!areAllEligible || counts.edges || this.candidates) {
      const { from, to } = clip ?? ALL_LINES;
      const extents = (): Extent[] => extentsOf(block, matchOrdinals(block, matcher, { from, to }));
      const { lines, unsettledFrom } = block.entries;
      if (this.candidates)
        this.candidates.add(
          block,
          hint.block,
          extents(),
          counts.openEntryAt !== undefined || this.slice.followsOpenEntry === true,
        );
      else if (counts.edges)
        noteMatches(counts, at, extents(), { before, after, from, to: Math.min(to, lines) });
      else counts.matches[at] = countMatches(block, matcher, { from, to });
      if (unsettledFrom !== undefined) counts.openAt ??= counts.openEntryAt ??= at;
    } else {
      counts.matches[at] = loadedMatches(block, matcher).size + Number(longLineMatches(block, matcher));
    }
    noteMisfits(counts, matcher, block, clip ?? ALL_LINES, at);
    if (block.isOpen || block.longLine?.reachedOpenEnd) counts.openAt ??= at;
  }
}

/** Counts the lines in each block, the matches, or both in one reading. */
export function count({ slices, filter }: CountInput, checkCancelled: () => void): SliceCounts[] {
  return slices.map((slice) => {
    const counter = new SliceCounter(slice, filter);
    const { fault } = attempt(() => withAccess(slice, checkCancelled, (access) => counter.run(access)));
    const later = slice.within && attempt(() => counter.keepWithin(slice.within!, checkCancelled));
    return counter.finish(fault ?? later?.fault);
  });
}
