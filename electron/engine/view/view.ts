import { UserError } from '../../../shared/errors';
import { implies } from '../../../shared/query/implies';
import { parseQuery } from '../../../shared/query/parse';
import { fieldsNamedIn, type Clause, type Query, type Term } from '../../../shared/query/query';
import type { FilterSpec } from '../../../shared/view-spec';
import { isStale } from '../base/snapshot';
import { BlockCounts } from '../files/block-counts';
import type { Catalog } from '../files/catalog';
import { Coverage } from '../files/coverage';
import type { Document } from '../files/document';
import type { File } from '../files/file';
import { FILES_PER_TASK, isUndecided, needsShape } from '../files/judge';
import type { Lanes } from '../threads/lanes';
import type { Subject } from '../worker/block/access';
import type { QueryKey } from '../worker/block/matcher-cache';
import { EntryResult } from './entry-result';
import { FileResult, type Counted } from './file-result';
import type { SortedRows } from './order/sorted-rows';
import { linesNeededFor } from './range';
import type { TemplateSource } from './template-source';
import { Uniqueness } from './uniqueness';
import { ViewFields } from './view-fields';
import { timeSubjectOf, ViewTime, type TimeWish } from './view-time';

let nextViewId = 1;

/** What the views of one document share. */
export interface ViewContext {
  catalog: Catalog;
  lanes: Lanes;
  /** Other views of the document. Those that a view narrows spare it their empty blocks. */
  otherViews: () => Iterable<View>;
  /** Needed only for `_template`. */
  templates?: TemplateSource;
}

export interface ViewOptions {
  /** Fields that a summary of the view will read. */
  otherFields?: string[];
  /** A table is then no error for lacking one of those. */
  mayLackThem?: boolean;
  /** Only so many matches are wanted of each file, so the rest of it need not be read. */
  maxMatches?: number;
  /** `logs` is for a view of all lines, which then sees to it that the times of the logs among its files are read. */
  wants?: TimeWish | 'logs';
  /** Only that view's rows can match, its context included. For a view that has no context of its own, and is only shown. */
  within?: View;
}

const NOTHING: Counted = {
  coverage: new Coverage(),
  matches: new BlockCounts(),
  rows: new BlockCounts(),
};

/** The clauses that are tried before any field term that an earlier query lacks, whose misfits must not be skipped. */
function beforeNewFields(query: Query, earlier: Query): Query {
  const known = new Set(earlier.clauses.map((clause) => JSON.stringify(clause)));
  const has = (clause: Clause, kind: Term['kind']): boolean => clause.some((term) => term.kind === kind);
  const newAt = query.clauses.findIndex(
    (clause) => has(clause, 'field') && !known.has(JSON.stringify(clause)),
  );
  const isEarlier = (clause: Clause, at: number): boolean =>
    at < newAt || !(has(clause, 'field') || has(clause, 'regex'));
  return newAt < 0 ? query : { ...query, clauses: query.clauses.filter(isEarlier) };
}

/** The lines of a document that a filter keeps, as a count for each block. Only its scan changes it. */
export class View {
  readonly id = nextViewId++;
  readonly document: Document;
  readonly query: Query;
  readonly queryKey: QueryKey;
  /** Equal for views that keep the same lines. */
  readonly key: string;
  /** Has counts of its own, rather than those of the line index. */
  readonly isFiltered: boolean;
  /** Something is asked of a line, beyond starting an entry. */
  readonly hasConditions: boolean;
  readonly before: number;
  readonly after: number;
  readonly maxMatches: number;
  /** In a sorted view, which has to be read to its end, this stands in for `maxMatches`, and is of all the files. */
  readonly sortLimit: number;
  /** Set when fields are in use. */
  readonly fields?: ViewFields;
  /** Set when times, levels or a log's entries are in use. */
  readonly time?: ViewTime;
  readonly readsLogs: boolean;
  readonly within?: View;
  /** Replaced whenever the view has to start again. */
  uniqueness?: Uniqueness;
  /** How much its scan has set out to read. */
  bytesRead = 0;
  readonly totals: () => Readonly<Record<'rows' | 'matches' | 'filesWithMatches' | 'bytesDone', number>>;
  /** The files with something left to count. */
  readonly behind: () => ReadonlySet<File>;
  /** The files that lack a field which the view names. */
  readonly lacking: () => ReadonlySet<File>;
  /** Those in which its terms have met lines that they could not use. */
  readonly misfitting: () => ReadonlySet<File>;
  private checked = { changes: -1, isValid: true };
  private lastSort?: { rows: SortedRows; checkedAt: number };
  private results = new WeakMap<File, FileResult>();

  /** Throws a `UserError` for a bad query. */
  constructor(
    readonly context: ViewContext,
    readonly filter: FilterSpec,
    { otherFields = [], mayLackThem, maxMatches = Infinity, wants, within }: ViewOptions = {},
  ) {
    const {
      range,
      unique,
      fields = {},
      asRecords,
      caseSensitive,
      since,
      until,
      level,
      entries,
      merge,
      sort,
    } = filter;
    const document = (this.document = context.catalog.document);
    this.query = parseQuery(filter);
    this.queryKey = JSON.stringify(this.query);
    if (entries && (range || unique))
      throw new UserError('Whole entries cannot be combined with a range of lines, or with unique lines');
    const choosing = [
      ...fieldsNamedIn(this.query),
      ...(unique?.by === undefined ? [] : [unique.by]),
      ...(sort ? [sort.by] : []),
    ];
    const names = [...choosing, ...otherFields];
    this.fields =
      asRecords || names.length > 0
        ? new ViewFields(fields, mayLackThem ? choosing : names, caseSensitive)
        : undefined;
    this.uniqueness = unique && new Uniqueness();
    this.readsLogs = wants === 'logs';
    this.within = within;
    const uses = { choosing, others: otherFields, wish: wants === 'logs' ? undefined : wants };
    this.time = ViewTime.of(context, filter, this.query, uses, this.fields);
    const picksLines = this.query.clauses.length > 0 || unique !== undefined || this.time?.hasBounds === true;
    this.hasConditions = picksLines || range !== undefined || sort !== undefined;
    this.isFiltered = this.hasConditions || this.fields !== undefined || this.time !== undefined;
    this.before = picksLines && !sort ? filter.before : 0;
    this.after = picksLines && !sort ? filter.after : 0;
    this.maxMatches = sort ? Infinity : maxMatches;
    this.sortLimit = sort ? maxMatches : Infinity;
    this.key =
      JSON.stringify([
        this.before,
        this.after,
        range,
        unique,
        this.fields?.key,
        names,
        maxMatches,
        since,
        until,
        level,
        entries,
        merge,
        sort,
        wants,
        within?.id,
      ]) + (picksLines || names.length > 0 ? this.queryKey : '');
    this.totals = document.facts.sum({
      rows: (file) => this.countedIn(file).rows.total,
      matches: (file) => this.countedIn(file).matches.total,
      filesWithMatches: (file) => Math.sign(this.countedIn(file).matches.total),
      bytesDone: (file) => this.bytesDoneIn(file),
    });
    this.behind = document.facts.select((file) => !this.isCaughtUpIn(file));
    this.lacking = document.facts.select((file) => this.fields?.noticeFor(file));
    this.misfitting = document.facts.select((file) => this.countedIn(file).misfits);
  }

  /** The last sort, unless a file that it has rows of has been replaced or is read in another way. */
  get sorted(): SortedRows | undefined {
    const { lastSort, document } = this;
    // Going through thousands of files at every request would be felt.
    if (!lastSort || (lastSort.checkedAt === document.changes && document.files.length > FILES_PER_TASK))
      return lastSort?.rows;
    const present = new Set(document.files);
    lastSort.checkedAt = document.changes;
    if (lastSort.rows.files.some(({ file, result }) => !present.has(file) || result !== this.resultIn(file)))
      this.setSorted(undefined);
    return this.lastSort?.rows;
  }

  setSorted(rows: SortedRows | undefined): void {
    this.lastSort?.rows.dispose();
    this.lastSort = rows && { rows, checkedAt: -1 };
  }

  /** Times have to be read before more can be counted. */
  get hasTimeWork(): boolean {
    return this.readsLogs ? this.context.catalog.times.hasWork('logs') : (this.time?.hasWork ?? false);
  }

  /** Nothing is left to count in the bytes that are there now. */
  isCaughtUp(): boolean {
    const { document } = this;
    if (this.hasTimeWork) return false;
    const behind = this.behind();
    if (behind.size > 0 && document.totals().growing === 0) return false;
    // Later files wait for one that is growing, so that rows are only ever added at the end.
    const next = behind.size > 0 && document.files.find((file) => file.isGrowing || behind.has(file));
    return !(next && behind.has(next)) && !this.mustRestart();
  }

  /** A change anywhere but at the very end can make another line the first of its value. */
  mustRestart(): boolean {
    const { uniqueness, document } = this;
    if (uniqueness && this.checked.changes !== document.changes)
      this.checked = { changes: document.changes, isValid: uniqueness.isValidFor(document.files, this) };
    return !this.checked.isValid;
  }

  isCaughtUpIn(file: File): boolean {
    const key = this.fields?.key;
    if (file.failure || file.isDropped || file.isSpent) return true;
    if (file.needsProbe || (key !== undefined && needsShape(file, key))) return false;
    const block = this.resumeAt(file);
    return (
      block >= file.blocks || this.endsBefore(file, block) || this.awaitsMoreOf(file) || this.isDoneWith(file)
    );
  }

  /** Whether the view has a range that is over by this block. */
  endsBefore(file: File, block: number): boolean {
    const range = this.filter.range && this.resultIn(file)?.range;
    return range !== undefined && (range.from >= range.to || file.index.lines.before(block) >= range.to);
  }

  /** Until more of the file has come, its reading, a range from its end or the rows that it is within are unknown. */
  awaitsMoreOf(file: File): boolean {
    const {
      filter: { range },
      within,
    } = this;
    if (within && (!within.isCaughtUpIn(file) || within.awaitsMoreOf(file))) return true;
    const countsFromEnd = range !== undefined && linesNeededFor(range) === Infinity;
    return (
      isUndecided(file, this.fields?.key) || (file.isGrowing && countsFromEnd) || this.awaitsTimeOf(file)
    );
  }

  preambleMatchesIn(file: File): boolean {
    const result = this.resultIn(file);
    return result instanceof EntryResult && result.preambleMatches;
  }

  awaitsTimeOf(file: File): boolean {
    return this.time !== undefined && !file.isSkipped && this.time.awaits(file);
  }

  /** Nothing more is wanted of the file, however much more it has. */
  isDoneWith(file: File): boolean {
    if (file.isSkipped || this.fields?.refuses(file)) return true;
    // What follows the last match that is wanted still makes lines of later files repeats.
    if (this.maxMatches === Infinity || (this.uniqueness && this.document.isSet)) return false;
    const { matches, coverage } = this.countedIn(file);
    const lines = this.resultIn(file)?.entries ?? file.index.lines;
    const end = lines.before(matches.blockOf(this.maxMatches - 1) + 1) + this.after;
    return matches.before(coverage.stable) >= this.maxMatches && lines.before(coverage.stable) > end;
  }

  /** While the count waits for the file's times, how far those have got. */
  bytesDoneIn(file: File): number {
    if (this.time?.lacksTemplates) return this.context.templates!.bytesDoneIn(file);
    const { times } = this.context.catalog;
    const isTiming = this.readsLogs ? times.indexOf(file)?.hasTime : this.awaitsTimeOf(file);
    return Math.min(
      file.size,
      (isTiming ? times.reachedIn(file) : this.resumeAt(file)) * file.layout.blockBytes,
    );
  }

  resumeAt(file: File): number {
    return this.countedIn(file).coverage.resumeAt(file.snapshot);
  }

  countedIn(file: File): Counted {
    return this.isFiltered ? (this.resultIn(file) ?? NOTHING) : file.index;
  }

  /** Nothing before the scan has reached the file, or once it is read in another way. */
  resultIn(file: File): FileResult | undefined {
    const result = this.results.get(file);
    const isCurrent =
      result &&
      !isStale(result.snapshot, file.snapshot) &&
      result.shape === this.fields?.shapeOf(file) &&
      result.within === this.within?.resultIn(file);
    const { index, settled } = result?.basis ?? {};
    return isCurrent && index === this.time?.indexOf(file) && (!index || settled === this.time?.settled)
      ? result
      : undefined;
  }

  /** For the scan, of a file that has a snapshot. */
  startResult(file: File): FileResult {
    const shape = this.fields?.shapeOf(file);
    const index = this.time?.indexOf(file);
    const basis = index && { index, settled: this.time!.settled! };
    // Where there is no time an entry is a line, and a table that is read by records has its entries already.
    const byEntries =
      this.filter.entries && basis && (file.timing!.shape ? !shape?.entryRule : index.hasTime);
    const result =
      this.resultIn(file) ??
      (byEntries
        ? new EntryResult(file, file.snapshot!, this.before, this.after, shape, basis)
        : new FileResult(file, file.snapshot!, this.before, this.after, shape, basis));
    result.within = this.within?.resultIn(file);
    this.results.set(file, result);
    return result;
  }

  /** For the scan. */
  restart(): void {
    this.dispose();
    this.uniqueness = new Uniqueness();
    this.results = new WeakMap();
    this.document.touch();
  }

  /** Whether a block with no match in `earlier` can have none here. */
  narrows(earlier: View): boolean {
    const isComparable =
      earlier !== this &&
      earlier.isFiltered &&
      !earlier.filter.range &&
      !earlier.uniqueness &&
      (!earlier.within || earlier.within === this.within) &&
      earlier.fields?.key === this.fields?.key &&
      earlier.filter.entries === this.filter.entries &&
      // What asks nothing of time holds under any range and level.
      (!earlier.time || earlier.time.settled?.key === this.time?.settled?.key);
    return isComparable && implies(beforeNewFields(this.query, earlier.query), earlier.query);
  }

  /** Frees the table of distinct values and the order, if there are any. */
  dispose(): void {
    this.setSorted(undefined);
    this.uniqueness?.dispose();
  }

  /** Of a file that has a snapshot. */
  subjectOf(file: File): Subject {
    const result = this.resultIn(file);
    const { scheme, entryRule: ofFields } = this.fields?.shapeOf(file) ?? {};
    const entryRule = result?.entries ? undefined : ofFields;
    const joinsEntries = entryRule && this.before + this.after === 0;
    const settled = result?.basis?.settled;
    const times = settled && timeSubjectOf(file, settled);
    return { snapshot: file.snapshot!, scheme, entryRule, joinsEntries, path: file.path, times };
  }
}
