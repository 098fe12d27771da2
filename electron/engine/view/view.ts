import { implies } from '../../../shared/query/implies';
import { parseQuery } from '../../../shared/query/parse';
import type { Query } from '../../../shared/query/query';
import type { FilterSpec } from '../../../shared/view-spec';
import { ALL_LINES, type BlockPlan, type Selection } from '../block/select';
import type { QueryKey } from '../match/matcher-cache';
import type { Source } from '../source/source';
import type { Planned } from '../tasks/planned';
import type { Document } from './document';
import type { Part } from './part';
import { PartResult, type Counted } from './part-result';

let nextViewId = 1;

/** The lines of a document that a filter keeps, as a count for each block. */
export class View {
  readonly id = nextViewId++;
  readonly query: Query;
  readonly queryKey: QueryKey;
  /** Equal for views that keep the same lines. */
  readonly key: string;
  readonly isFiltered: boolean;
  readonly before: number;
  readonly after: number;
  /** Leaves out a last line that may still be being written: of a part that is growing, or of any. */
  holdsBack?: 'growing' | 'always';
  private readonly results = new WeakMap<Part, PartResult>();

  /** Throws a `UserError` for a bad query. */
  constructor(
    readonly document: Document,
    readonly filter: FilterSpec,
  ) {
    this.query = parseQuery(filter);
    this.queryKey = JSON.stringify(this.query);
    const hasQuery = this.query.clauses.length > 0;
    this.isFiltered = hasQuery || filter.range !== undefined;
    this.before = hasQuery ? filter.before : 0;
    this.after = hasQuery ? filter.after : 0;
    this.key = JSON.stringify([this.before, this.after, filter.range]) + this.queryKey;
  }

  get rowCount(): number {
    return this.sum((part) => this.countedIn(part).rows.total);
  }

  get matchCount(): number {
    return this.sum((part) => this.countedIn(part).matches.total);
  }

  get bytesDone(): number {
    return this.sum((part) => Math.min(part.size, this.resumeAt(part) * part.layout.blockBytes));
  }

  /** Nothing is left to count in the bytes that are there now. */
  get isCaughtUp(): boolean {
    for (const part of this.document.parts) {
      if (!this.isCaughtUpIn(part)) return false;
      // Later parts wait, so that rows are only ever added at the end.
      if (part.isGrowing) break;
    }
    return true;
  }

  isCaughtUpIn(part: Part): boolean {
    return (
      part.failure !== undefined ||
      (!part.needsProbe && (this.resumeAt(part) >= part.blocks || this.waitsForEndOf(part)))
    );
  }

  /** Until more of a pipe or an archive has come, a range from its end or its encoding may be unknown. */
  waitsForEndOf(part: Part): boolean {
    const { from = 1, to = 1 } = this.filter.range ?? {};
    const awaitsEvidence = this.holdsBack !== undefined && part.isRushing && part.probe?.reachedEnd === true;
    return part.isGrowing && (Math.min(from, to) < 0 || awaitsEvidence);
  }

  resumeAt(part: Part): number {
    return this.countedIn(part).coverage.resumeAt(part.version);
  }

  countedIn(part: Part): Counted {
    if (this.isFiltered) return this.resultIn(part);
    return { coverage: part.index.coverage, matches: part.index.lines, rows: part.index.lines };
  }

  resultIn(part: Part): PartResult {
    let result = this.results.get(part);
    if (result?.sourceId !== part.sourceId)
      this.results.set(part, (result = new PartResult(part, this.before, this.after)));
    return result;
  }

  /** Whether a block with no match in `earlier` can have none here. */
  narrows(earlier: View): boolean {
    return earlier.isFiltered && earlier.filter.range === undefined && implies(this.query, earlier.query);
  }

  holdsBackIn(part: Part): boolean {
    return (
      (this.holdsBack === 'always' && !part.hasEnded) || (this.holdsBack === 'growing' && part.isGrowing)
    );
  }

  sourceOf(part: Part): Source {
    return part.source(this.holdsBackIn(part));
  }

  /** What a task needs to find the rows of some counted blocks again. */
  plan(part: Part, blocks: number[]): Planned {
    const { before, after } = this;
    const result = this.isFiltered ? this.resultIn(part) : undefined;
    const query = this.query.clauses.length > 0 ? this.queryKey : undefined;
    const selection: Selection = { query, before, after, range: result?.range ?? ALL_LINES };
    const { matches } = this.countedIn(part);
    const { lines, flags, coverage } = part.index;
    const upToDate = Math.min(this.resumeAt(part), coverage.resumeAt(part.version));
    const plans = blocks.map((block): BlockPlan => {
      const plan: BlockPlan = { block, firstLine: lines.before(block), lines: lines.get(block) };
      if (block < upToDate) Object.assign(plan, { flags: flags.get(block), matches: matches.get(block) });
      if (part.isWalked) plan.firstStart = part.starts.offsets.get(block);
      if (result && before + after > 0) {
        Object.assign(plan, {
          previousMatch: result.previousMatch(block),
          nextMatch: result.nextMatch(block),
        });
      }
      return plan;
    });
    return { source: this.sourceOf(part), selection, plans };
  }

  private sum(amountIn: (part: Part) => number): number {
    return this.document.parts.reduce((sum, part) => sum + amountIn(part), 0);
  }
}
