import type { FieldsDescription } from '../../../shared/fields';
import { usesRegex } from '../../../shared/query/query';
import type { LineRef, Row } from '../../../shared/rows';
import type { MatchesStatus, Notice, SessionStatus } from '../../../shared/status';
import { NO_FILTER, type FilterSpec } from '../../../shared/view-spec';
import type { Catalog } from '../files/catalog';
import type { Document } from '../files/document';
import { gatherText } from '../sinks/gather-text';
import type { Between, SpanOptions } from '../sinks/spans';
import type { Executor } from '../threads/executor';
import type { Lanes } from '../threads/lanes';
import { fieldNoticesOf } from '../view/field-notices';
import { matchMap } from '../view/match-map';
import { Navigator } from '../view/navigator';
import { readRows, type RowWindow } from '../view/rows';
import { View, type ViewContext } from '../view/view';
import type { LineSpan } from '../worker/block/select';
import { Counter } from './counter';
import { describeFields } from './describe-fields';
import { noticesOfSet, statusOfSet } from './file-list';
import { noticesOf } from './notices';
import { Rememberer } from './rememberer';
import { Summaries } from './summaries';

/** Results that are kept, so that Backspace needs no scan. Each costs four bytes a block. */
const KEPT_VIEWS = 16;

export interface SessionEvents {
  onChange: () => void;
  onError: (error: unknown) => void;
}

/** One document as the window works with it: all its lines, and the matches of the current filter. */
export class Session {
  readonly document: Document;
  readonly context: ViewContext;
  readonly all: View;
  matches?: View;
  /** All the records, for the table view. */
  records?: View;
  readonly summaries: Summaries;
  readonly rememberer: Rememberer;
  filter = NO_FILTER;
  private filterId = 0;
  private recent: View[] = [];
  private readonly counter: Counter;
  private readonly lifetime = new AbortController();
  /** Ends what was asked of the current matches when the filter changes. */
  private matchesLifetime = new AbortController();
  private isPaused = false;
  private isSuspended = true;
  private change?: Notice;

  constructor(
    readonly catalog: Catalog,
    private readonly lanes: Lanes,
    private readonly events: SessionEvents,
  ) {
    this.document = catalog.document;
    this.context = { catalog, lanes, otherViews: () => this.recent };
    this.all = new View(this.context, NO_FILTER);
    this.counter = new Counter({
      views: () => this.views(),
      onStep: events.onChange,
      onError: (error) => {
        this.isPaused = true;
        events.onError(error);
      },
    });
    this.summaries = new Summaries({
      context: this.context,
      filter: () => this.filter,
      options: () => this.wholeOptions(),
      onChange: events.onChange,
    });
    this.rememberer = new Rememberer(this.context, events.onChange);
    catalog.setup.onNotice = (notice) => {
      this.change = { ...notice, message: `${notice.message} (${new Date().toTimeString().slice(0, 8)})` };
      events.onChange();
    };
    let { generation } = this;
    this.document.onChange(() => {
      if (generation !== this.generation) this.summaries.restart();
      generation = this.generation;
      this.count();
      events.onChange();
    });
  }

  /** Wants the scan threads, whether or not it has them. */
  get hasWork(): boolean {
    return !this.isPaused && !this.views().every((view) => view.isCaughtUp());
  }

  /** The user is waiting on a result, so the remembered index should not be built just now. */
  get isBusy(): boolean {
    const isWaitedFor = (view: View): boolean =>
      !this.counter.isUpToDate(view) && (view !== this.all || !this.rememberer.keepsPace);
    return (!this.isPaused && this.views().some(isWaitedFor)) || this.summaries.status()?.state === 'running';
  }

  get wantsToRemember(): boolean {
    return !this.isPaused && this.rememberer.hasWork;
  }

  /** Changes when the one file has been truncated or replaced. */
  private get generation(): number {
    return this.document.isSet ? 0 : (this.document.files[0]?.id ?? 0);
  }

  /** A held session leaves the threads to another. It starts out held. */
  suspend(isSuspended: boolean): void {
    this.isSuspended = isSuspended;
    if (isSuspended) this.counter.stop();
    else this.count();
  }

  /** Throws a `UserError` for a bad query, and then keeps the last result. */
  setFilter(filter: FilterSpec, filterId = this.filterId): void {
    const view = new View(this.context, filter);
    const was = JSON.stringify([this.filter.fields, this.filter.caseSensitive]);
    this.filter = filter;
    this.filterId = filterId;
    const known = (wanted: View): View =>
      [this.matches, this.records, ...this.recent].find((other) => other?.key === wanted.key) ?? wanted;
    const matches = view.hasConditions ? known(view) : undefined;
    const records = filter.asRecords
      ? known(new View(this.context, { ...NO_FILTER, fields: filter.fields, asRecords: true }))
      : undefined;
    const changesSummary =
      matches !== this.matches ||
      records !== this.records ||
      JSON.stringify([filter.fields, filter.caseSensitive]) !== was;
    if (changesSummary) this.summaries.restart();
    if (matches === this.matches && records === this.records) return;
    // A view of unique lines holds all their values, so it is not kept.
    if (matches !== this.matches) this.matches?.dispose();
    if (matches && !matches.uniqueness)
      this.recent = [matches, ...this.recent.filter((other) => other !== matches)].slice(0, KEPT_VIEWS);
    this.matches = matches;
    this.records = records;
    this.matchesLifetime.abort();
    this.matchesLifetime = new AbortController();
    this.counter.stop();
    this.isPaused = false;
    this.count();
  }

  cancel(): void {
    this.isPaused ||= this.hasWork;
    this.catalog.spool?.pause();
    this.summaries.current?.cancel();
    if (this.rememberer.status()?.progress) this.rememberer.cancel();
    this.counter.stop();
    this.events.onChange();
  }

  /** Also tries again where a read has failed. */
  resume(): void {
    this.isPaused = false;
    this.catalog.spool?.resume();
    this.rememberer.start(false);
    this.catalog.retry();
    if (this.summaries.status()?.state === 'cancelled') this.summaries.restart();
    this.count();
    this.events.onChange();
  }

  /** Reads the files again from nothing. */
  async reload(): Promise<void> {
    const hadIndex = this.rememberer.status() !== undefined;
    await this.rememberer.drop();
    await this.catalog.reload();
    this.change = undefined;
    this.rememberer.start(hadIndex);
    this.summaries.restart();
    this.resume();
  }

  /** The lines, or the current matches. Throws an `AbortError` for the matches of an earlier filter. */
  access(viewId?: number): { view: View; executor: Executor; signal: AbortSignal } {
    if (viewId === undefined)
      return { view: this.all, executor: this.lanes.rows, signal: this.lifetime.signal };
    const view = this.views().find(({ id }) => id === viewId);
    if (!view) throw AbortSignal.abort().reason;
    const executor =
      usesRegex(view.query) || (view.fields && view.filter.fields?.pattern)
        ? this.lanes.slow
        : this.lanes.rows;
    return {
      view,
      executor,
      signal: view === this.matches ? this.matchesLifetime.signal : this.lifetime.signal,
    };
  }

  rows(viewId: number | undefined, window: RowWindow): Promise<Row[]> {
    const { view, executor, signal } = this.access(viewId);
    return readRows(
      view,
      { ...window, marking: this.matches, withFields: this.filter.asRecords },
      { executor, signal },
    );
  }

  describeFields(): Promise<FieldsDescription> {
    return describeFields(this.catalog, this.filter.fields ?? {}, this.access());
  }

  navigator(viewId?: number, lane?: Executor): Navigator {
    const { view, executor, signal } = this.access(viewId);
    return new Navigator(view, { executor: lane ?? executor, signal });
  }

  matchMap(viewId: number): Promise<number[]> {
    const { view, signal } = this.access(viewId);
    return matchMap(view, { executor: this.lanes.scan, signal });
  }

  /** One unit more than `limit` of a longer line, which shows that it goes on. */
  lineText(position: number, limit: number): Promise<string | undefined> {
    const wish = { columns: { from: 0, to: limit + 1 } };
    return gatherText(
      this.all,
      { ...wish, placeholders: false, limit },
      { ...this.access(), between: this.between({ from: position, to: position + 1 }) },
    );
  }

  between(positions?: LineSpan): Between | undefined {
    const refOf = (position: number): LineRef => {
      const { file, line } = this.document.placeOf(Math.min(position, this.document.totals().lines - 1))!;
      return { fileId: file.id, line };
    };
    return positions && [refOf(positions.from), refOf(positions.to - 1)];
  }

  /** Runs a job that needs every line. It waits for an archive to end, and takes of a pipe what has come. */
  readWhole<T>(cancelled: AbortSignal, job: (options: SpanOptions) => Promise<T>): Promise<T> {
    const signal = AbortSignal.any([cancelled, this.lifetime.signal]);
    return job({ ...this.wholeOptions(), signal }).finally(this.events.onChange);
  }

  status(): SessionStatus {
    const { document } = this;
    const { spool } = this.catalog;
    const [first] = document.files;
    const summary = this.summaries.status();
    const remembered = this.rememberer.status();
    return {
      contentId: document.contentId,
      generation: this.generation,
      revision: document.revision,
      bytes: document.files.reduce((sum, file) => sum + file.bytes, 0),
      lineCount: document.totals().lines,
      isIndexed: this.isFinal(this.all),
      filterId: this.filterId,
      matches: this.matches && this.statusOf(this.matches),
      records: this.records && this.statusOf(this.records),
      summary,
      remembered,
      progress: spool?.progress ?? this.counter.progress ?? summary?.progress ?? remembered?.progress,
      hasWork:
        (this.hasWork && !this.views().every((view) => this.counter.isUpToDate(view))) ||
        spool?.progress?.total !== undefined,
      isPaused:
        this.isPaused ||
        summary?.state === 'cancelled' ||
        (spool?.isPaused ?? false) ||
        (!document.isSet && first?.failure !== undefined),
      encoding: first?.probe?.format.encoding,
      lineEnd: first?.lineEnd ?? 'none',
      notices: [
        ...(this.change ? [this.change] : []),
        ...(this.matches ? fieldNoticesOf(this.matches).slice(0, 1) : []),
        ...(document.isSet ? noticesOfSet(this.catalog) : noticesOf(document)),
      ],
      set: document.isSet ? statusOfSet(this.catalog, this.matches) : undefined,
    };
  }

  async close(): Promise<void> {
    this.suspend(true);
    this.summaries.show(undefined);
    this.matches?.dispose();
    this.lifetime.abort();
    this.matchesLifetime.abort();
    await this.rememberer.close();
    await this.catalog.close();
  }

  private wholeOptions(): Omit<SpanOptions, 'signal'> {
    const { spool } = this.catalog;
    spool?.resume();
    return { executor: this.lanes.scan };
  }

  private views(): View[] {
    return [this.matches, this.records, this.all].filter((view) => view !== undefined);
  }

  private count(): void {
    if (!this.isPaused && !this.isSuspended) this.counter.start();
  }

  private isFinal(view: View): boolean {
    const { files, isSet } = this.document;
    const { isGrowing } = this.document.totals();
    return this.counter.isUpToDate(view) && !isGrowing && (isSet || !files[0]?.failure);
  }

  private statusOf(view: View): MatchesStatus {
    const isFinal = this.isFinal(view);
    const seconds = isFinal ? this.counter.seconds.get(view) : undefined;
    return { viewId: view.id, count: view.totals().matches, rows: view.totals().rows, isFinal, seconds };
  }
}
