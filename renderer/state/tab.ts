import { createStore, type StoreApi } from 'zustand/vanilla';
import { messageOf } from '../../shared/errors';
import type { FieldsDescription } from '../../shared/fields';
import { parseQuery } from '../../shared/query/parse';
import { usesRegex, type Query } from '../../shared/query/query';
import { templatesIn } from '../../shared/query/template-terms';
import type { LineRef, ShownField } from '../../shared/rows';
import type { TableChoice } from '../../shared/settings';
import type { MatchesStatus, TabStart, TabStatus } from '../../shared/status';
import type { SummarySpec } from '../../shared/summary';
import type { Ranking } from '../../shared/templates';
import type { FilterSpec } from '../../shared/view-spec';
import { ask } from './bridge';
import type { Column } from './columns';
import { Pane, type PaneKind } from './pane';
import type { FetchRows } from './row-loader';
import type { Selection } from './selection';
import { sortingOf, type Sorting } from './sorting';

export type TimeRange = Pick<FilterSpec, 'since' | 'until'>;

export interface TabState {
  status: TabStatus;
  /** As it stands in the filter box. */
  filter: FilterSpec;
  /** Why that filter cannot be used. The last good one then stays in force. */
  filterProblem?: string;
  query: Query;
  /** Of the newest filter that has been answered. */
  matches?: MatchesStatus;
  /** The order that those are in, or are being put in. */
  sorting?: Sorting;
  /** The column that was clicked last, whose header has the focus in whichever pane then shows. */
  clickedColumn?: string;
  /** The chosen line. */
  current?: LineRef;
  /** Which match the chosen line is, from 1. */
  currentMatch?: number;
  selection?: Selection;
  activePane: PaneKind;
  showsMatchesOnly: boolean;
  follows: boolean;
  showsFiles: boolean;
  showsSummary: boolean;
  /** Absent until the summary is first opened. */
  summarySpec?: SummarySpec;
  showsTemplates: boolean;
  templateRanking: Exclude<Ranking, 'change'>;
  /** The list has only what is different inside the range of time. */
  showsChanges: boolean;
  /** The varying part of the chosen template whose values are shown, from 1. */
  templatePart?: number;
  /** Whole entries were switched on for the chosen template, and go off with it. */
  lentEntries?: boolean;
  fields?: FieldsDescription;
  /** In the table view: all the records, of the newest filter that has been answered. */
  records?: MatchesStatus;
  columns: Column[];
  table: TableChoice;
  /** The cell that the context menu is about. */
  cell?: ShownField;
  /** The ranges of time that were left for a narrower one, the latest last. */
  earlierRanges: TimeRange[];
  /** The notices that have been closed. */
  dismissed: string[];
}

/** No more lines or matches are on their way. Until its file has been found, a tab has no work either. */
export function isAtRest({ hasWork, isWaiting, fileId, set }: TabStatus): boolean {
  return !hasWork && !isWaiting && (fileId !== undefined || set !== undefined);
}

/** Nothing of a file or an archive could be read, and a notice says why. */
export function isRefused({ bytes, notices, set, isIndexed }: TabStatus): boolean {
  return bytes === 0 && !set?.files && (isIndexed || !set) && notices.some(({ kind }) => kind === 'failure');
}

/** The matches have the whole window. */
export function hidesLines({ matches, showsMatchesOnly, sorting }: TabState): boolean {
  return matches !== undefined && (showsMatchesOnly || sorting?.isAlone === true);
}

/** One open document on the page. */
export class Tab {
  readonly id: number;
  readonly store: StoreApi<TabState>;
  readonly panes: Record<PaneKind, Pane>;
  private filterId = 0;
  /** Of the filter that the engine was given last. */
  private askedSorting?: Sorting;
  private steps = Promise.resolve();

  constructor({ id, filter, follows = false, place, table }: TabStart, status: TabStatus) {
    this.id = id;
    this.store = createStore<TabState>(() => ({
      status,
      filter,
      query: parseQuery(filter),
      activePane: 'lines',
      follows,
      showsFiles: true,
      showsSummary: false,
      showsTemplates: false,
      templateRanking: 'commonest',
      showsChanges: false,
      columns: [],
      table,
      earlierRanges: [],
      dismissed: [],
      showsMatchesOnly: place?.showsMatchesOnly ?? false,
    }));
    this.askedSorting = sortingOf(filter, this.state.query);
    const fetchRows: FetchRows = (request) => ask('rows', { tabId: id, ...request });
    this.panes = { lines: new Pane('lines', fetchRows), matches: new Pane('matches', fetchRows) };
    this.store.subscribe(({ current, selection }, before) => {
      if (current === before.current && selection === before.selection) return;
      for (const pane of Object.values(this.panes))
        pane.track(
          current,
          selection?.pane === pane.kind ? (selection.ends ?? []).map(({ ref }) => ref) : [],
        );
    });
    this.update(status);
    if (follows) this.follow(true);
  }

  get state(): TabState {
    return this.store.getState();
  }

  /** The pane that keys act on. */
  get pane(): Pane {
    const { matches, activePane } = this.state;
    return this.panes[!matches ? 'lines' : hidesLines(this.state) ? 'matches' : activePane];
  }

  /** The status answers the filter that was typed last. */
  get isAnswered(): boolean {
    return this.state.status.filterId === this.filterId;
  }

  update(status: TabStatus): void {
    // News of an older filter is dropped, so its rows and count never show after a newer one is typed.
    const { matches, records } = status.filterId === this.filterId ? status : this.state;
    const isNewView = matches?.viewId !== this.state.matches?.viewId;
    const sorting =
      status.filterId === this.filterId ? matches?.sorted && this.askedSorting : this.state.sorting;
    // What lay between the ends of a selection no longer does once a sort has moved rows.
    const hasMoved = isNewView || matches?.sorted?.id !== this.state.matches?.sorted?.id;
    const { fileId } = this.state.status;
    const isNewFile = fileId !== undefined && status.fileId !== fileId;
    const selection =
      isNewFile || (hasMoved && this.state.selection?.pane === 'matches') ? undefined : this.state.selection;
    if (isNewFile) for (const pane of Object.values(this.panes)) pane.startAgain();
    const { contentId, revision, lineCount, isIndexed, time, isMerged } = status;
    const { viewId, rows = 0, isFinal = true } = matches ?? {};
    const slides = status.set !== undefined;
    // Rows also slide while an earlier file is being counted, which changes no revision.
    const counted = slides ? `${revision}:${lineCount}:${records?.rows}:${rows}` : revision;
    // Rows are shown before their times are known.
    const version = `${counted}:${time?.id}:${time?.isFinal}:${time?.span !== undefined}`;
    const { left } = this.panes[this.state.matches ? 'matches' : 'lines'];
    if (!sorting !== !this.state.sorting) this.panes.matches.follow(this.state.follows && !sorting);
    this.panes.matches.setFeed({
      // Sorted, the pane keeps its row numbers: a line that it held on to might be taken anywhere.
      slides: slides && !sorting,
      sorted: sorting && { sort: sorting, rows: matches!.sorted!.rows },
      viewId,
      rowCount: rows,
      trailingRows: matches?.untimedRows,
      isFinal,
      identity: `${contentId}:${viewId}:${matches?.sorted?.id}`,
      freshness: `${version}:${records?.viewId}`,
    });
    const { lines } = this.panes;
    const switchesView = records?.viewId !== lines.feed.viewId;
    lines.setFeed({
      slides,
      viewId: records?.viewId,
      rowCount: records?.rows ?? lineCount,
      trailingRows: records?.untimedRows ?? status.untimedLines,
      isFinal: records?.isFinal ?? isIndexed,
      identity: `${contentId}:${records?.viewId}:${isMerged}`,
      freshness: `${version}:${viewId}`,
    });
    // A table's columns stay where they are on screen, whichever rows come to be under them.
    if (isNewView && records && !switchesView) {
      this.panes.matches.scrollSidewaysTo(left, true);
      if (this.state.sorting?.isAlone) lines.scrollSidewaysTo(left, true);
    }
    // Last, so that whoever waits for a state finds the panes in step with it.
    this.store.setState({
      status,
      matches,
      records,
      sorting,
      selection,
      ...((switchesView || isNewFile) && { columns: [] }),
      ...((hasMoved || isNewFile) && { currentMatch: undefined }),
      ...(isNewFile && { current: undefined }),
    });
  }

  follow(follows: boolean): void {
    this.store.setState({ follows });
    this.panes.lines.follow(follows);
    // New lines are not at the end of a sorted view.
    this.panes.matches.follow(follows && !this.state.sorting);
  }

  setFilter(change: Partial<FilterSpec>): void {
    const { filter } = this.state;
    // Split in another way, the file may not have the field that it is sorted by.
    const splitsAnew = 'fields' in change && JSON.stringify(change.fields) !== JSON.stringify(filter.fields);
    this.replaceFilter({ ...filter, ...(splitsAnew && { sort: undefined }), ...change });
  }

  replaceFilter(given: FilterSpec): void {
    const [chosen] = templatesIn(given, 'chosen');
    const endsLoan = this.state.lentEntries && chosen === undefined;
    const filter = endsLoan ? { ...given, entries: undefined } : given;
    if (chosen !== templatesIn(this.state.filter, 'chosen')[0])
      this.store.setState({ templatePart: undefined, ...(endsLoan && { lentEntries: false }) });
    try {
      this.store.setState({ filter, query: parseQuery(filter), filterProblem: undefined });
      const before = this.askedSorting;
      this.askedSorting = sortingOf(filter, this.state.query);
      // Only the engine can tell that a time or a level is none.
      void window.trawl
        .request('setFilter', { tabId: this.id, filterId: ++this.filterId, filter })
        .then(({ problem }) => {
          if (!problem || this.state.filter !== filter) return;
          this.askedSorting = before;
          this.store.setState({ filterProblem: problem });
          this.update(this.state.status);
        });
    } catch (error) {
      this.store.setState({ filter, filterProblem: messageOf(error) });
      // The last regex may be a runaway, and has to end with this key like with any other.
      const { query, status, matches } = this.state;
      if (usesRegex(query) && status.hasWork && !matches?.isFinal) void ask('cancel', { tabId: this.id });
    }
  }

  /** Focuses a pane once a dialog that traps the focus has closed. */
  focusLater(kind: PaneKind): void {
    queueMicrotask(() => (this.panes[kind].element ?? this.pane.element)?.focus());
  }

  /** Resolves once the state passes the test. */
  until(test: (state: TabState) => boolean): Promise<void> {
    return new Promise((resolve) => {
      if (test(this.state)) return resolve();
      const stop = this.store.subscribe((state) => {
        if (!test(state)) return;
        stop();
        resolve();
      });
    });
  }

  /** Reacts now, and again whenever the stamp has changed. Changes during a reaction make only one more. */
  async watch(
    stamp: (state: TabState) => unknown,
    react: (state: TabState) => Promise<void>,
  ): Promise<never> {
    for (;;) {
      const seen = JSON.stringify(stamp(this.state));
      await react(this.state);
      await this.until((state) => JSON.stringify(stamp(state)) !== seen);
    }
  }

  /** Runs moves one after another, so that quick key presses each take one step. */
  inTurn(step: () => Promise<void>): void {
    this.steps = this.steps.then(step);
  }
}
