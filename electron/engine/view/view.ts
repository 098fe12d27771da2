import { implies } from '../../../shared/query/implies';
import { parseQuery } from '../../../shared/query/parse';
import { fieldsNamedIn, type Query } from '../../../shared/query/query';
import type { FilterSpec } from '../../../shared/view-spec';
import type { Source } from '../base/snapshot';
import type { Document } from '../files/document';
import type { Part } from '../files/file';
import type { QueryKey } from '../worker/block/matcher-cache';
import { ALL_LINES, type BlockPlan, type Selection } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import { PartResult, type Counted } from './part-result';
import { Uniqueness } from './uniqueness';
import { ViewFields } from './view-fields';

let nextViewId = 1;

/** The lines of a document that a filter keeps, as a count for each block. */
export class View {
  readonly id = nextViewId++;
  readonly query: Query;
  readonly queryKey: QueryKey;
  /** Equal for views that keep the same lines. */
  readonly key: string;
  /** Has counts of its own, rather than those of the line index. */
  readonly isFiltered: boolean;
  /** Something is asked of a line, beyond being a record. */
  readonly hasConditions: boolean;
  readonly before: number;
  readonly after: number;
  /** Set when fields are in use. */
  readonly fields?: ViewFields;
  uniqueness?: Uniqueness;
  /** Leaves out a last line that may still be being written: of a part that is growing, or of any. */
  holdsBack?: 'growing' | 'always';
  /** How much its scans have set out to read. */
  bytesRead = 0;
  private results = new WeakMap<Part, PartResult>();

  /** Throws a `UserError` for a bad query. `otherFields` are those that a summary of the view will read. */
  constructor(
    readonly document: Document,
    readonly filter: FilterSpec,
    otherFields: string[] = [],
  ) {
    const { range, unique, fields = {}, asRecords, caseSensitive } = filter;
    this.query = parseQuery(filter);
    this.queryKey = JSON.stringify(this.query);
    const names = [
      ...fieldsNamedIn(this.query),
      ...(unique?.by === undefined ? [] : [unique.by]),
      ...otherFields,
    ];
    this.fields = asRecords || names.length > 0 ? new ViewFields(fields, names, caseSensitive) : undefined;
    this.uniqueness = unique && new Uniqueness();
    const picksLines = this.query.clauses.length > 0 || unique !== undefined;
    this.hasConditions = picksLines || range !== undefined;
    this.isFiltered = this.hasConditions || this.fields !== undefined;
    this.before = picksLines ? filter.before : 0;
    this.after = picksLines ? filter.after : 0;
    this.key = JSON.stringify([this.before, this.after, range, unique, this.fields?.key]) + this.queryKey;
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
    this.checkUniqueness();
    for (const part of this.document.parts) {
      if (!this.isCaughtUpIn(part)) return false;
      // Later parts wait, so that rows are only ever added at the end.
      if (part.isGrowing) break;
    }
    return true;
  }

  isCaughtUpIn(part: Part): boolean {
    if (part.failure) return true;
    if (part.needsProbe || this.fields?.needsShape(part)) return false;
    return (
      this.resumeAt(part) >= part.blocks ||
      this.waitsForEndOf(part) ||
      (this.fields !== undefined && this.resultIn(part).isRefused)
    );
  }

  /** Until more of a pipe or an archive has come, a range from its end or its encoding may be unknown. */
  waitsForEndOf(part: Part): boolean {
    const { from = 1, to = 1 } = this.filter.range ?? {};
    const shape = this.fields?.shapeOf(part);
    const isOpen = (isProvisional: boolean, evidence?: string): boolean =>
      isProvisional && (part.isRushing || evidence !== 'strong');
    const awaitsEvidence =
      this.holdsBack !== undefined &&
      (isOpen(part.probe?.reachedEnd === true, part.probe?.evidence) ||
        isOpen(shape?.provisionalAt !== undefined, shape?.evidence));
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
    const shape = this.fields?.shapeOf(part);
    let result = this.results.get(part);
    if (result?.sourceId !== part.sourceId || result.shape !== shape) {
      this.results.set(part, (result = new PartResult(part, this.before, this.after, shape)));
      result.isRefused = this.fields?.noticeFor(part)?.isError ?? false;
    }
    return result;
  }

  /** Whether a block with no match in `earlier` can have none here. */
  narrows(earlier: View): boolean {
    const isComparable =
      earlier.isFiltered &&
      !earlier.filter.range &&
      !earlier.uniqueness &&
      earlier.fields?.key === this.fields?.key;
    return isComparable && implies(this.query, earlier.query);
  }

  /** Frees the table of distinct values, if there is one. */
  dispose(): void {
    this.uniqueness?.dispose();
  }

  holdsBackIn(part: Part): boolean {
    return (
      (this.holdsBack === 'always' && !part.hasEnded) || (this.holdsBack === 'growing' && part.isGrowing)
    );
  }

  sourceOf(part: Part): Source {
    const scheme = this.fields?.shapeOf(part)?.scheme;
    const joinsRecords = scheme?.kind === 'table' && this.before + this.after === 0;
    return { ...part.source(this.holdsBackIn(part)), scheme, joinsRecords };
  }

  /** What a task needs to find the rows of some counted blocks again. */
  plan(part: Part, blocks: number[]): Planned {
    const { before, after } = this;
    const result = this.isFiltered ? this.resultIn(part) : undefined;
    const carried = result?.shape?.scheme.kind === 'table' ? result.shape.carried.offsets : undefined;
    const query = this.query.clauses.length > 0 || carried || this.uniqueness ? this.queryKey : undefined;
    const selection: Selection = { query, before, after, range: result?.range ?? ALL_LINES };
    const { matches } = this.countedIn(part);
    const { lines, flags, coverage } = part.index;
    const upToDate = Math.min(this.resumeAt(part), coverage.resumeAt(part.version));
    const plans = blocks.map((block): BlockPlan => {
      const plan: BlockPlan = { block, firstLine: lines.before(block), lines: lines.get(block) };
      if (block < upToDate) Object.assign(plan, { flags: flags.get(block), matches: matches.get(block) });
      if (part.isWalked) plan.firstStart = part.starts.offsets.get(block);
      if (carried) plan.carried = carried.get(block);
      if (this.uniqueness) plan.kept = result!.kept.get(block) ?? new Uint16Array(0);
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

  /** A change anywhere but at the very end can make another line the first, so counting starts again. */
  private checkUniqueness(): void {
    if (this.uniqueness?.holdsFor(this.document.parts, (part) => this.resultIn(part)) !== false) return;
    this.uniqueness.dispose();
    this.uniqueness = new Uniqueness();
    this.results = new WeakMap();
  }

  private sum(amountIn: (part: Part) => number): number {
    return this.document.parts.reduce((sum, part) => sum + amountIn(part), 0);
  }
}
