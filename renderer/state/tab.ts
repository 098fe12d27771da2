import { createStore, type StoreApi } from 'zustand/vanilla';
import { messageOf } from '../../shared/errors';
import type { FirstMatches } from '../../shared/ipc';
import { parseQuery } from '../../shared/query/parse';
import { usesRegex } from '../../shared/query/query';
import { templatesIn } from '../../shared/query/template-terms';
import type { TabStart, TabStatus } from '../../shared/status';
import type { FilterSpec } from '../../shared/view-spec';
import { ask } from './bridge';
import { FilterUndo } from './filter-undo';
import { Pane, type PaneKind } from './pane';
import { answerFrom, type FetchRows } from './row-loader';
import { settingsStore } from './settings';
import { sortingOf, type Sorting } from './sorting';
import { hidesLines, type TabState } from './tab-state';

/** A query that is bad for no longer than this is only being typed. */
const GRACE_MILLISECONDS = 200;

/** One open document on the page. */
export class Tab {
  readonly id: number;
  readonly store: StoreApi<TabState>;
  readonly panes: Record<PaneKind, Pane>;
  private filterId = 0;
  /** Of the filter that the engine was given last. */
  private askedSorting?: Sorting;
  private readonly undo = new FilterUndo();
  /** Only while the status that brought them is being taken in. */
  private firstMatches?: FirstMatches;
  private steps = Promise.resolve();

  constructor({ id, filter, follows = false, place, table }: TabStart, status: TabStatus) {
    this.id = id;
    this.store = createStore<TabState>(() => ({
      status,
      filter,
      query: parseQuery(filter),
      activePane: 'lines',
      follows,
      panel: settingsStore.getState().showsDetail ? 'detail' : undefined,
      showsFind: false,
      find: { query: '', caseSensitive: false, wholeWord: false, isEverywhere: false },
      findId: 0,
      behind: [],
      ahead: [],
      templateRanking: 'commonest',
      showsChanges: false,
      columns: [],
      table,
      earlierRanges: [],
      dismissed: [],
      showsMatchesOnly: place?.showsMatchesOnly ?? false,
    }));
    this.askedSorting = sortingOf(filter, this.state.query);
    const fetchRows: FetchRows = (request) => {
      const answer = answerFrom(this.firstMatches, request);
      return answer ? Promise.resolve(answer) : ask('rows', { tabId: id, ...request });
    };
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

  update(status: TabStatus, firstMatches?: FirstMatches): void {
    this.firstMatches = firstMatches;
    this.takeIn(status);
    this.firstMatches = undefined;
  }

  private takeIn(status: TabStatus): void {
    // News of an older filter is dropped, so its rows and count never show after a newer one is typed.
    const { matches, records } = status.filterId === this.filterId ? status : this.state;
    const { found } =
      status.filterId === this.filterId && status.findId === this.state.findId ? status : this.state;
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
    const version = `${counted}:${time?.id}:${time?.isFinal}:${time?.span !== undefined}:${found?.viewId}`;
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
      found,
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

  /** What is typed is undone a term at a time. */
  setFilter(change: Partial<FilterSpec>, isTyped = false): void {
    const { filter } = this.state;
    // Split in another way, the file may not have the field that it is sorted by.
    const splitsAnew = 'fields' in change && JSON.stringify(change.fields) !== JSON.stringify(filter.fields);
    this.replaceFilter({ ...filter, ...(splitsAnew && { sort: undefined }), ...change }, isTyped);
  }

  replaceFilter(filter: FilterSpec, isTyped = false): void {
    const before = this.state.filter;
    this.applyFilter(filter);
    this.undo.note(before, this.state.filter, isTyped);
  }

  /** -1 undoes the last change of the filter, and 1 redoes it. */
  stepThroughFilters(step: 1 | -1): void {
    const filter = this.undo.step(this.state.filter, step);
    if (filter) this.applyFilter(filter);
  }

  private applyFilter(given: FilterSpec): void {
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
      setTimeout(() => this.state.filter === filter && this.dropUnfinishedRegex(), GRACE_MILLISECONDS);
    }
  }

  /** It may be a runaway, which a key has to end. Were it cancelled, half a count would stand beside the error. */
  private dropUnfinishedRegex(): void {
    const { query, filter, matches } = this.state;
    if (!usesRegex(query) || (this.isAnswered && matches?.isFinal)) return;
    const rest = { ...filter, query: '', alternatives: undefined };
    void window.trawl.request('setFilter', { tabId: this.id, filterId: ++this.filterId, filter: rest });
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
