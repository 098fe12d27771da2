import type { FieldsDescription } from '../../../shared/fields';
import { usesRegex } from '../../../shared/query/query';
import type { LineRef, Rank, RowRef, RowsAnswer, Span } from '../../../shared/rows';
import type { FilesAnswer } from '../../../shared/status';
import { allLinesUnder, NO_FILTER, type FilterSpec } from '../../../shared/view-spec';
import { cancellation, CHANGED, codeOf } from '../base/errors';
import { gatherText } from '../sinks/gather-text';
import type { Work } from '../threads/executor';
import { matchMap } from '../view/match-map';
import { orderOf } from '../view/order';
import { firstMarkIn, readRows, type RowWindow } from '../view/rows';
import type { View } from '../view/view';
import { describeFields } from './describe-fields';
import { listFiles, type FilesWish } from './file-list';
import type { Lease } from './shared';
import type { Workshop } from './workshop';

/** Results that are kept, so that Backspace needs no scan. Each costs four bytes a block. */
const KEPT_VIEWS = 16;

export interface RowsWish extends Pick<RowWindow, 'first' | 'count' | 'column'> {
  /** Without it, all the lines. */
  viewId?: number;
  /** Where the page believes a line is. `first` is shifted by as much as that line has moved. */
  anchor?: RowRef;
  locate?: LineRef[];
}

/** The views that a window shows of a document: all its lines, and the matches of the current filter. */
export class Screen {
  filter = NO_FILTER;
  private readonly all: View;
  private matchesLease?: Lease<View>;
  private recordsLease?: Lease<View>;
  private recent: Lease<View>[] = [];
  /** Ends what was asked of the current matches when the filter changes. */
  private matchesLifetime = new AbortController();

  constructor(
    private readonly workshop: Workshop,
    private readonly lifetime: AbortSignal,
  ) {
    this.all = workshop.view(NO_FILTER).value;
  }

  /** Most urgent first. The records are those of the table view. */
  get views(): { matches?: View; records?: View; all: View } {
    return { matches: this.matchesLease?.value, records: this.recordsLease?.value, all: this.all };
  }

  /** Returns whether the views are other ones. Throws a `UserError` for a bad query, and then changes nothing. */
  setFilter(filter: FilterSpec): boolean {
    const { workshop, views: before } = this;
    const lease = workshop.view(filter);
    const matches = lease.value.hasConditions ? lease : undefined;
    const records = filter.asRecords ? workshop.view(allLinesUnder(filter)) : undefined;
    // A view of unique lines has all their values, so it is not kept.
    if (matches && !matches.value.uniqueness) this.keep(workshop.view(filter));
    for (const old of [this.matchesLease, this.recordsLease, matches ? undefined : lease]) old?.release();
    [this.filter, this.matchesLease, this.recordsLease] = [filter, matches, records];
    if (matches?.value === before.matches && records?.value === before.records) return false;
    this.matchesLifetime.abort();
    this.matchesLifetime = new AbortController();
    return true;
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
      const wish = { ...window, first, marking: this.views.matches, withFields: this.filter.asRecords };
      return { first, rowCount, located, rows: await readRows(view, wish, work) };
    });
  }

  rankOf(viewId: number | undefined, ref: LineRef): Promise<Rank | undefined> {
    return this.ask(viewId, async (view, work) => (await orderOf(view).ranksOf([ref], work))[0]);
  }

  lineAt(viewId: number | undefined, kind: 'rows' | 'matches', index: number): Promise<LineRef | undefined> {
    return this.ask(viewId, (view, work) => orderOf(view).lineAt(kind, index, work));
  }

  /** Among all the lines, in order. Those that the index has not reached are left out. */
  rowsOf(refs: LineRef[]): RowRef[] {
    return orderOf(this.all)
      .rowsOf(refs)
      .sort((a, b) => a.row - b.row);
  }

  firstMark(viewId: number | undefined, ref: LineRef): Promise<Span | undefined> {
    const executor = this.workshop.context.lanes.slow;
    return this.ask(viewId, (view, work) => firstMarkIn(view, ref, { ...work, executor }));
  }

  matchMap(viewId: number): Promise<number[]> {
    const executor = this.workshop.context.lanes.scan;
    return this.ask(viewId, (view, work) => matchMap(view, this.all, { ...work, executor }));
  }

  /** One unit more than `limit` of a longer line, which shows that it goes on. */
  lineText(ref: LineRef, limit: number): Promise<string | undefined> {
    const wish = { columns: { from: 0, to: limit + 1 }, placeholders: false, limit };
    return this.ask(
      undefined,
      async (view, work) =>
        view.document.fileOf(ref) && gatherText(view, wish, { ...work, between: [ref, ref], asShown: true }),
    );
  }

  describeFields(): Promise<FieldsDescription> {
    return this.ask(undefined, (_, work) =>
      describeFields(this.workshop.context.catalog, this.filter.fields ?? {}, work),
    );
  }

  files(wish: FilesWish): FilesAnswer {
    return listFiles(this.workshop.context.catalog, wish, this.views.matches);
  }

  close(): void {
    this.matchesLifetime.abort();
    this.matchesLease?.release();
  }

  private keep(lease: Lease<View>): void {
    const kept = [lease, ...this.recent.filter(({ value }) => value !== lease.value)].slice(0, KEPT_VIEWS);
    for (const old of this.recent) if (!kept.includes(old)) old.release();
    this.recent = kept;
  }

  /** Throws an `AbortError` for a view of an earlier filter, or a file that has changed: a new status is on its way. */
  private async ask<T>(
    viewId: number | undefined,
    answer: (view: View, work: Work) => Promise<T>,
  ): Promise<T> {
    const { matches, records, all } = this.views;
    const { rows, slow } = this.workshop.context.lanes;
    const view = viewId === undefined ? all : [matches, records].find((each) => each?.id === viewId);
    if (!view) throw cancellation();
    const executor = usesRegex(view.query) || (view.fields && view.filter.fields?.pattern) ? slow : rows;
    try {
      return await answer(view, {
        executor,
        signal: view === matches ? this.matchesLifetime.signal : this.lifetime,
      });
    } catch (error) {
      throw codeOf(error) === CHANGED ? cancellation() : error;
    }
  }
}
