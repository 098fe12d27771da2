import { implies } from '../../../shared/query/implies';
import { parseQuery } from '../../../shared/query/parse';
import { fieldsNamedIn, type Query } from '../../../shared/query/query';
import type { FilterSpec } from '../../../shared/view-spec';
import type { Document } from '../files/document';
import type { File } from '../files/file';
import type { Subject } from '../worker/block/access';
import type { QueryKey } from '../worker/block/matcher-cache';
import { ALL_LINES, type BlockPlan, type RowRule } from '../worker/block/select';
import type { Planned } from '../worker/tasks/planned';
import { FileResult, type Counted } from './file-result';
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
  /** Leaves out a last line that may still be being written: of a file that is growing, or of any. */
  withholds?: 'growing' | 'always';
  /** How much its scans have set out to read. */
  bytesRead = 0;
  private results = new WeakMap<File, FileResult>();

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
    return this.sum((file) => this.countedIn(file).rows.total);
  }

  get matchCount(): number {
    return this.sum((file) => this.countedIn(file).matches.total);
  }

  get bytesDone(): number {
    return this.sum((file) => Math.min(file.size, this.resumeAt(file) * file.layout.blockBytes));
  }

  /** Nothing is left to count in the bytes that are there now. */
  get isCaughtUp(): boolean {
    this.checkUniqueness();
    for (const file of this.document.files) {
      if (!this.isCaughtUpIn(file)) return false;
      // Later files wait, so that rows are only ever added at the end.
      if (file.isGrowing) break;
    }
    return true;
  }

  isCaughtUpIn(file: File): boolean {
    if (file.failure) return true;
    if (file.needsProbe || this.fields?.needsShape(file)) return false;
    return (
      this.resumeAt(file) >= file.blocks ||
      this.waitsForEndOf(file) ||
      (this.fields !== undefined && this.resultIn(file).isRefused)
    );
  }

  /** Until more of a pipe or an archive has come, a range from its end or its encoding may be unknown. */
  waitsForEndOf(file: File): boolean {
    const { from = 1, to = 1 } = this.filter.range ?? {};
    const shape = this.fields?.shapeOf(file);
    const isOpen = (isProvisional: boolean, evidence?: string): boolean =>
      isProvisional && (file.isRushing || evidence !== 'strong');
    const awaitsEvidence =
      this.withholds !== undefined &&
      (isOpen(file.probe?.reachedEnd === true, file.probe?.evidence) ||
        isOpen(shape?.provisionalAt !== undefined, shape?.evidence));
    return file.isGrowing && (Math.min(from, to) < 0 || awaitsEvidence);
  }

  resumeAt(file: File): number {
    return this.countedIn(file).coverage.resumeAt(file.version);
  }

  countedIn(file: File): Counted {
    if (this.isFiltered) return this.resultIn(file);
    return { coverage: file.index.coverage, matches: file.index.lines, rows: file.index.lines };
  }

  resultIn(file: File): FileResult {
    const shape = this.fields?.shapeOf(file);
    let result = this.results.get(file);
    if (result?.readingId !== file.readingId || result.shape !== shape) {
      this.results.set(file, (result = new FileResult(file, this.before, this.after, shape)));
      result.isRefused = this.fields?.noticeFor(file)?.isError ?? false;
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

  withholdsIn(file: File): boolean {
    return (
      (this.withholds === 'always' && !file.hasEnded) || (this.withholds === 'growing' && file.isGrowing)
    );
  }

  subjectOf(file: File): Subject {
    const { scheme, entryRule } = this.fields?.shapeOf(file) ?? {};
    const joinsEntries = entryRule && this.before + this.after === 0;
    return { snapshot: file.snapshot(this.withholdsIn(file)), scheme, entryRule, joinsEntries };
  }

  /** What a task needs to find the rows of some counted blocks again. */
  plan(file: File, blocks: number[]): Planned {
    const { before, after } = this;
    const result = this.isFiltered ? this.resultIn(file) : undefined;
    const carried = result?.shape?.entryRule ? result.shape.carried.offsets : undefined;
    const query = this.query.clauses.length > 0 || carried || this.uniqueness ? this.queryKey : undefined;
    const rule: RowRule = { query, before, after, range: result?.range ?? ALL_LINES };
    const { matches } = this.countedIn(file);
    const { lines, flags, coverage } = file.index;
    const upToDate = Math.min(this.resumeAt(file), coverage.resumeAt(file.version));
    const plans = blocks.map((block): BlockPlan => {
      const plan: BlockPlan = { block, firstLine: lines.before(block), lines: lines.get(block) };
      if (block < upToDate) Object.assign(plan, { flags: flags.get(block), matches: matches.get(block) });
      if (file.isWalked) plan.firstStart = file.starts.offsets.get(block);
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
    return { ...this.subjectOf(file), rule, plans };
  }

  /** A change anywhere but at the very end can make another line the first, so counting starts again. */
  private checkUniqueness(): void {
    if (this.uniqueness?.isValidFor(this.document.files, (file) => this.resultIn(file)) !== false) return;
    this.uniqueness.dispose();
    this.uniqueness = new Uniqueness();
    this.results = new WeakMap();
  }

  private sum(amountIn: (file: File) => number): number {
    return this.document.files.reduce((sum, file) => sum + amountIn(file), 0);
  }
}
