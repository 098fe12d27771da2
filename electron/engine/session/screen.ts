import type { FieldsDescription } from '../../../shared/fields';
import type { Detail, LineRef, Rank, Row, RowEntry, RowRef, RowsAnswer, Span } from '../../../shared/rows';
import type { FilesAnswer } from '../../../shared/status';
import type { SummarySpec } from '../../../shared/summary';
import { ERROR } from '../../../shared/time/levels';
import type { Timeline } from '../../../shared/time/timeline';
import { allLinesUnder, NO_FILTER, type FilterSpec, type FindSpec } from '../../../shared/view-spec';
import { cancellation, CHANGED, codeOf } from '../base/errors';
import type { Work } from '../threads/executor';
import { matchMap } from '../view/match-map';
import { mayRunAway } from '../view/peek';
import { ByTime } from '../view/order/by-time';
import { EndToEnd } from '../view/order/end-to-end';
import { isMerged, orderOf } from '../view/order/order-of';
import { aroundItsMark, rowsAtLines, rowsBetween } from '../view/quoted-rows';
import { firstMarkIn, readRows, type RowWindow } from '../view/rows';
import { scan } from '../view/scan';
import { entryAtTime, entryOf, nextOfLevel } from '../view/time-search';
import { timelineOf } from '../view/timeline';
import type { View } from '../view/view';
import { timeContextOf } from '../view/view-time';
import { readTypedTime } from '../worker/time/typed-time';
import { describeFields, withoutWords } from './describe-fields';
import { readDetail } from './detail';
import { listFiles, type FilesWish } from './file-list';
import { Finder } from './finder';
import { firstSummary } from './first-summary';
import { KnownRows } from './known-rows';
import { RecentViews } from './recent-views';
import type { Lease } from './shared';
import type { Workshop } from './workshop';

/** Each file's time takes a while to judge. With more files the lines come first, and with many it waits to be used. */
const FEW_FILES = 32;
const MOST_FILES_TIMED = 500;

export interface RowsWish extends Pick<RowWindow, 'first' | 'count' | 'column'> {
  /** Without it, all the lines. */
  viewId?: number;
  /** Where the page believes a line is. `first` is shifted by as much as that line has moved. */
  anchor?: RowRef;
  locate?: LineRef[];
}

/** The views that a window shows of a document: all its lines, the matches of the current filter, and what Find has found. */
export class Screen {
  filter = NO_FILTER;
  /** Every line, file after file; and the same, which has the times of the logs read. */
  private readonly lines: View;
  private readonly logs: View;
  private mergedLease?: Lease<View>;
  private readonly knownRows: KnownRows;
  private matchesLease?: Lease<View>;
  private recordsLease?: Lease<View>;
  private readonly recent = new RecentViews();
  private readonly finder: Finder;
  /** Ends what was asked of the current matches when the filter changes. */
  private matchesLifetime = new AbortController();

  constructor(
    private readonly workshop: Workshop,
    private readonly lifetime: AbortSignal,
    onChange: () => void,
  ) {
    this.lines = workshop.view(NO_FILTER).value;
    this.logs = workshop.view(NO_FILTER, { wants: 'logs' }).value;
    this.finder = new Finder(workshop);
    this.knownRows = new KnownRows(onChange);
  }

  /** Most urgent first. The records are those of the table view. */
  get views(): { matches?: View; found?: View; records?: View; all: View } {
    return {
      matches: this.matchesLease?.value,
      found: this.finder.view,
      records: this.recordsLease?.value,
      all: this.all,
    };
  }

  /** All that has to be counted, most urgent first. Reading a log's times counts its lines too. */
  get viewsToCount(): View[] {
    const { lines, logs } = this;
    const { matches, found, records, all } = this.views;
    const { length } = lines.document.files;
    const last = length <= FEW_FILES ? [logs, lines] : length <= MOST_FILES_TIMED ? [lines, logs] : [lines];
    return [matches, found, records, all === lines ? undefined : all, ...last].filter(
      (view) => view !== undefined,
    );
  }

  private get all(): View {
    return this.mergedLease?.value ?? this.lines;
  }

  /** Returns whether the views are other ones. Throws a `UserError` for a bad query, and then changes nothing. */
  setFilter(filter: FilterSpec): boolean {
    const { workshop, views: before } = this;
    const lease = workshop.view(filter);
    const matches = lease.value.hasConditions ? lease : undefined;
    const records = filter.asRecords ? workshop.view(allLinesUnder(filter)) : undefined;
    const merged = filter.merge ? workshop.view({ ...NO_FILTER, merge: true }) : undefined;
    workshop.context.catalog.times.setOptions(undefined, filter.fields ?? {});
    // A view of unique lines has all their values, a sorted one its order, and one of "15m" grows old, so none is kept.
    if (matches && !matches.value.uniqueness && !filter.sort && !matches.value.time?.isRelative)
      this.recent.keep(workshop.view(filter));
    for (const old of [this.matchesLease, this.recordsLease, this.mergedLease, matches ? undefined : lease])
      old?.release();
    [this.filter, this.matchesLease, this.recordsLease, this.mergedLease] = [
      filter,
      matches,
      records,
      merged,
    ];
    this.finder.follow(filter, matches?.value);
    if (matches?.value === before.matches && records?.value === before.records && this.all === before.all)
      return false;
    this.matchesLifetime.abort();
    this.matchesLifetime = new AbortController();
    return true;
  }

  /** Throws a `UserError` for a bad query, and then changes nothing. */
  setFind(spec: FindSpec | undefined): void {
    this.finder.find(spec, this.filter, this.views.matches);
  }

  rows({ viewId, anchor, locate = [], ...window }: RowsWish): Promise<RowsAnswer> {
    return this.ask(viewId, async (view, work) => {
      const refs = anchor ? [...locate, anchor.ref] : locate;
      const located =
        refs.length > 0 ? (await orderOf(view).ranksOf(refs, work)).map((rank) => rank?.rowsBefore) : [];
      const first = anchor
        ? Math.max(0, window.first + (located.pop() ?? anchor.row) - anchor.row)
        : window.first;
      const { rows: rowCount } = view.totals();
      const wish = {
        ...window,
        first,
        marking: this.views.matches,
        finding: this.views.found,
        withFields: this.filter.asRecords,
        withEntries: true,
      };
      const rows = withoutWords(await readRows(view, wish, work), view.context.catalog, this.filter.fields);
      return { first, rowCount, located, rows };
    });
  }

  /** With their entries, and with no marks. Lines that are gone are left out. */
  rowsAt(refs: LineRef[]): Promise<Row[]> {
    return this.ask(undefined, (_, work) => rowsAtLines({ ...this.views, lines: this.lines }, refs, work));
  }

  /** The same rows, with those of long lines moved along to their first match. */
  async aroundMarks(rows: Row[]): Promise<Row[]> {
    const { matches } = this.views;
    if (!matches) return rows;
    const executor = this.workshop.context.lanes.slow;
    return this.ask(matches.id, async (_, work) => {
      const moved: Row[] = [];
      for (const row of rows)
        moved.push(await aroundItsMark(row, this.lines, matches, { ...work, executor }));
      return moved;
    });
  }

  /** The same from one line to another in either order, or else all. Throws a `UserError` for more than `limit`. */
  rowsBetween(
    viewId: number | undefined,
    ends: [LineRef, LineRef] | undefined,
    limit: number,
  ): Promise<Row[]> {
    return this.ask(viewId, (view, work) => rowsBetween(view, ends, limit, work));
  }

  rankOf(viewId: number | undefined, ref: LineRef): Promise<Rank | undefined> {
    return this.ask(viewId, async (view, work) => (await orderOf(view).ranksOf([ref], work))[0]);
  }

  lineAt(viewId: number | undefined, kind: 'rows' | 'matches', index: number): Promise<LineRef | undefined> {
    return this.ask(viewId, (view, work) => orderOf(view).lineAt(kind, index, work));
  }

  matchFrom(viewId: number, ref: LineRef): Promise<LineRef | undefined> {
    return this.ask(viewId, async (view, work) => {
      const order = isMerged(view) ? new ByTime(view) : new EndToEnd(view);
      const [rank] = await order.ranksOf([ref], work);
      const last = Math.max(0, view.totals().matches - 1);
      return rank && order.lineAt('matches', Math.min(rank.matchesBefore, last), work);
    });
  }

  /** Among all the lines, in order. Those that the index has not reached are left out. */
  rowsOf(refs: LineRef[]): RowRef[] {
    const { all } = this;
    const version = `${all.id} ${all.document.contentId} ${all.totals().rows} ${all.context.catalog.times.revision}`;
    const rows = isMerged(all)
      ? this.knownRows.of(refs, version, (some) =>
          this.ask(undefined, (view, work) => orderOf(view).ranksOf(some, work)),
        )
      : new EndToEnd(all).rowsOf(refs);
    return rows.sort((a, b) => a.row - b.row);
  }

  timeline({ bars }: { bars: number }): Promise<Timeline | undefined> {
    const { matches } = this.views;
    const executor = this.workshop.context.lanes.scan;
    return this.ask(matches?.id, (_, work) => timelineOf(this.lines, matches, bars, { ...work, executor }));
  }

  /** Throws a `UserError` for what is no time. */
  readTime(text: string, anchors: { near?: number; after?: number }): { time: number; isClockTime: boolean } {
    const context = timeContextOf(this.workshop.context.catalog);
    const { from, isClockTime = false } = readTypedTime(text, { ...context, ...anchors });
    return { time: Number.isFinite(from) ? from : (context.span?.start ?? 0), isClockTime };
  }

  entryAtTime(time: number): Promise<LineRef | undefined> {
    return this.ask(undefined, (_, work) => entryAtTime(this.lines, time, work));
  }

  entryOf(ref: LineRef): Promise<RowEntry | undefined> {
    return this.ask(undefined, (_, work) => entryOf(this.lines, ref, work));
  }

  nextError(
    viewId: number | undefined,
    wish: { from: LineRef; step: 1 | -1; isIncluded: boolean },
  ): Promise<LineRef | undefined> {
    return this.ask(viewId, async (view, work) => {
      // The levels of a file that has no time are read only now.
      const needsLevels = view.document.files.some(
        (file) => file.size > 0 && !view.context.catalog.times.indexOf(file)?.hasTime,
      );
      const lease = needsLevels ? this.workshop.view(NO_FILTER, { wants: 'entries' }) : undefined;
      if (lease) await scan(lease.value, work.signal).finally(() => lease.release());
      return nextOfLevel(view, { ...wish, level: ERROR }, work);
    });
  }

  firstMark(viewId: number | undefined, ref: LineRef): Promise<Span | undefined> {
    const executor = this.workshop.context.lanes.slow;
    return this.ask(viewId, (view, work) => firstMarkIn(view, ref, { ...work, executor }));
  }

  /** Over all the lines. With `amongRows`, over the rows that the view is within. */
  matchMap(viewId: number, amongRows = false): Promise<number[]> {
    const executor = this.workshop.context.lanes.scan;
    return this.ask(viewId, (view, work) =>
      matchMap(view, (amongRows && view.within) || this.all, { ...work, executor }),
    );
  }

  detail(ref: LineRef): Promise<Detail | undefined> {
    return this.ask(undefined, (_, work) =>
      readDetail({ ...this.views, lines: this.lines }, ref, this.filter.fields ?? {}, work),
    );
  }

  describeFields(): Promise<FieldsDescription> {
    return this.ask(undefined, (_, work) =>
      describeFields(this.workshop.context.catalog, this.filter.fields ?? {}, work),
    );
  }

  firstSummary(): Promise<SummarySpec> {
    return this.ask(undefined, (_, work) =>
      firstSummary(this.workshop.context.catalog, this.filter.fields ?? {}, work),
    );
  }

  files(wish: FilesWish): FilesAnswer {
    return listFiles(this.workshop.context.catalog, wish, this.views.matches);
  }

  close(): void {
    this.matchesLifetime.abort();
    this.finder.find(undefined, NO_FILTER);
    this.recent.clear();
    for (const lease of [this.matchesLease, this.recordsLease, this.mergedLease]) lease?.release();
  }

  /** Throws an `AbortError` for a view of an earlier filter, or a file that has changed: a new status is on its way. */
  private async ask<T>(
    viewId: number | undefined,
    answer: (view: View, work: Work) => Promise<T>,
  ): Promise<T> {
    const { matches, found, records, all } = this.views;
    const { rows, slow } = this.workshop.context.lanes;
    const view = viewId === undefined ? all : [matches, found, records].find((each) => each?.id === viewId);
    if (!view) throw cancellation();
    const { signal } =
      view === matches
        ? this.matchesLifetime
        : view === found
          ? this.finder.lifetime
          : { signal: this.lifetime };
    try {
      return await answer(view, { executor: mayRunAway(view) ? slow : rows, signal });
    } catch (error) {
      throw codeOf(error) === CHANGED ? cancellation() : error;
    }
  }
}
