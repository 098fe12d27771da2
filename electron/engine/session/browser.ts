import { UserError } from '../../../shared/errors';
import type { MatchesStatus, Notice, SessionStatus } from '../../../shared/status';
import type { Ranking } from '../../../shared/templates';
import type { FilterSpec, FindSpec, ReadOptions } from '../../../shared/view-spec';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { fieldNoticesOf } from '../view/field-notices';
import { misfitNoticesOf } from '../view/misfit-notices';
import { isMerged, untimedRowsOf } from '../view/order/order-of';
import type { View } from '../view/view';
import { checkTimeOptions } from '../worker/time/format';
import { Counter, secondsToCount } from './counter';
import { noticesOfSet, statusOfSet } from './file-list';
import { noticesOfFind } from './finder';
import { readFirstLines, rehearseFilter } from './first-steps';
import { LiveSort } from './live-sort';
import { LiveHints } from './hints';
import { hasNotices, noticesOf } from './notices';
import { Panels } from './panels';
import type { Rememberer } from './rememberer';
import { Screen } from './screen';
import { timeNoticesFor, timeStatusOf } from './time-status';
import type { Workshop } from './workshop';

export interface BrowserEvents {
  onChange: () => void;
  onError: (error: unknown) => void;
}

/** Keeps what a window shows of a session up to date: its views and its panels. Each side of a split has its own. */
export class Browser {
  readonly screen: Screen;
  readonly panels: Panels;
  readonly rememberer: Rememberer;
  private readonly closing = new AbortController();
  /** All those of the session, this one too. */
  private readonly browsers: ReadonlySet<Browser>;
  private readonly catalog: Catalog;
  private readonly counter: Counter;
  private readonly hints: LiveHints;
  private readonly noticed: () => ReadonlySet<File>;
  private readonly logs: () => ReadonlySet<File>;
  private filterId = 0;
  private findId = 0;
  private sort?: LiveSort;
  private isPaused = false;
  private isSuspended = true;
  private change?: Notice;

  constructor(
    private readonly workshop: Workshop,
    common: { lifetime: AbortSignal; rememberer: Rememberer; browsers: ReadonlySet<Browser> },
    private readonly events: BrowserEvents,
  ) {
    const lifetime = AbortSignal.any([common.lifetime, this.closing.signal]);
    const catalog = (this.catalog = workshop.context.catalog);
    const { document } = catalog;
    this.screen = new Screen(workshop, lifetime, events.onChange);
    this.panels = new Panels(workshop, this.screen, events.onChange);
    this.rememberer = common.rememberer;
    this.browsers = common.browsers;
    this.hints = new LiveHints(workshop, lifetime, events.onChange);
    this.counter = new Counter({
      views: () => this.views(),
      onStep: events.onChange,
      onError: this.pauseOn,
    });
    this.noticed = document.facts.select(hasNotices);
    this.logs = document.facts.select((file) => catalog.times.indexOf(file)?.hasTime);
    let { fileId } = this;
    document.onChange(() => {
      if (fileId !== this.fileId) this.panels.restart('content');
      fileId = this.fileId;
      this.count();
      events.onChange();
    }, this.closing.signal);
  }

  private readonly pauseOn = (error: unknown): void => {
    this.isPaused = true;
    this.events.onError(error);
  };

  /** Wants the scan threads, whether or not it has them. */
  get hasWork(): boolean {
    return !this.isPaused && !this.isCaughtUp;
  }

  /** The user is waiting on a result, so no remembered index should be built just now. */
  get isBusy(): boolean {
    const isWaitedFor = (view: View): boolean =>
      !this.counter.isUpToDate(view) && (view.isFiltered || !this.rememberer.keepsPace);
    return (
      (!this.isPaused && (this.views().some(isWaitedFor) || this.sort?.isAwaited === true)) ||
      this.panels.has('running')
    );
  }

  /** A disk or share does not answer. */
  get isWaiting(): boolean {
    return this.workshop.context.lanes.stalls.isWaiting;
  }

  get hasLogs(): boolean {
    return this.logs().size > 0;
  }

  get wantsToRemember(): boolean {
    return !this.isPaused && this.rememberer.hasWork;
  }

  private get isCaughtUp(): boolean {
    return this.views().every((view) => view.isCaughtUp()) && (this.sort?.isCurrent ?? true);
  }

  private get fileId(): number | undefined {
    const { isSet, files } = this.catalog.document;
    return isSet ? undefined : files[0]?.id;
  }

  /** The job may have counted all that Cancel had left. */
  jobHasEnded(): void {
    this.isPaused &&= !this.isCaughtUp;
  }

  /** A suspended browser leaves the threads to another. It starts out so. */
  suspend(isSuspended: boolean): void {
    this.isSuspended = isSuspended;
    if (isSuspended) this.stop();
    else this.count();
  }

  /** Throws a `UserError` for a bad query, and then keeps the last result. */
  setFilter(filter: FilterSpec, filterId = this.filterId): void {
    const splitting = (): string =>
      JSON.stringify([this.screen.filter.fields, this.screen.filter.caseSensitive]);
    const was = splitting();
    this.filterId = filterId;
    const { found } = this.screen.views;
    const hasOtherViews = this.screen.setFilter(filter);
    if (found !== this.screen.views.found) this.counter.stop();
    if (hasOtherViews || splitting() !== was) this.panels.restart('filter');
    // Other fields may make a file's time another.
    if (!hasOtherViews) return this.count();
    this.stop();
    const { matches } = this.screen.views;
    if (matches !== this.sort?.view)
      this.sort = matches?.filter.sort && new LiveSort(matches, { ...this.events, onError: this.pauseOn });
    this.isPaused = false;
    this.count();
  }

  /** With no spec, Find is closed. Throws a `UserError` for a bad query, and then keeps the last result. */
  setFind(spec: FindSpec | undefined, findId = this.findId): void {
    const { found: before } = this.screen.views;
    this.findId = findId;
    this.screen.setFind(spec);
    const { found } = this.screen.views;
    if (found === before) return;
    this.counter.stop();
    this.isPaused &&= !found && !this.isCaughtUp;
    this.count();
  }

  /** Templates that are learnt anew may make a filter keep other lines. */
  listTemplates(ranking?: Ranking, anew?: boolean): void {
    this.panels.listTemplates(ranking, anew);
    this.count();
  }

  cancel(): void {
    this.isPaused ||= this.hasWork;
    // A save would otherwise wait for ever for the rest of an archive.
    if (this.workshop.jobs.size === 0) this.catalog.spool?.pause();
    this.panels.cancel();
    this.hints.cancel();
    if (this.rememberer.status()?.progress) this.rememberer.cancel();
    this.stop();
    this.events.onChange();
  }

  /** Also tries again where a read has failed. */
  resume(): void {
    this.isPaused = false;
    this.catalog.spool?.resume();
    this.rememberer.start(false);
    this.catalog.retry();
    this.panels.restart('cancelled');
    this.count();
    this.events.onChange();
  }

  /** Reads the files again from nothing, once any job is done with them. Returns the `contentId` from then on. */
  async reload(): Promise<number> {
    await Promise.all(this.workshop.jobs);
    const hadIndex = this.rememberer.status() !== undefined;
    await this.rememberer.drop();
    await this.catalog.reload();
    this.catalog.times.refresh();
    for (const browser of this.browsers) browser.change = undefined;
    this.rememberer.start(hadIndex);
    this.startAfresh();
    return this.catalog.document.contentId;
  }

  /** Reads the same bytes in another way. */
  reread(read: ReadOptions): void {
    this.refuseDuringJob();
    checkTimeOptions(read.time);
    this.catalog.reread(read);
    this.startAfresh();
  }

  /** Leaves files of a set out, or takes them back in; with no ids, all of them. Returns the paths that are out. */
  setIncluded(ids: number[] | undefined, isIncluded: boolean): string[] {
    this.refuseDuringJob();
    const chosen = ids && new Set(ids);
    const paths = this.catalog.setIncluded((file) => chosen?.has(file.id) ?? true, isIncluded);
    for (const { panels } of this.browsers) panels.restart('content');
    return paths;
  }

  /** Builds the remembered index whatever the size. Throws a `UserError` if there can be none. */
  remember(): void {
    if (!this.catalog.setup.cache)
      throw new UserError('Nothing is remembered of a file that was opened with --no-cache');
    if (!this.catalog.files.some(({ seen }) => seen?.kind === 'plain'))
      throw new UserError('A compressed file or a pipe cannot be remembered');
    this.rememberer.start(true);
    if (!this.rememberer.status()) throw new UserError('There is too little here to remember');
  }

  readFirstLines(): Promise<void> {
    return readFirstLines(this.workshop.context);
  }

  rehearseFilter(): Promise<void> {
    return rehearseFilter(this.workshop.context);
  }

  showChange(notice: Notice): void {
    this.change = { ...notice, message: `${notice.message} (${new Date().toTimeString().slice(0, 8)})` };
    this.events.onChange();
  }

  status(): SessionStatus {
    const { document, spool } = this.catalog;
    const { matches, found, records, all } = this.screen.views;
    const [first] = document.files;
    const noticed = [...this.noticed()];
    const notices = document.isSet ? noticesOfSet(this.catalog, noticed) : noticesOf(document);
    const set = document.isSet ? statusOfSet(this.catalog, noticed) : undefined;
    const remembered = this.rememberer.status();
    return {
      contentId: document.contentId,
      fileId: this.fileId,
      revision: document.revision,
      bytes: document.totals().bytes,
      lineCount: all.isFiltered ? all.totals().rows : document.totals().lines,
      isIndexed: this.isFinal(all),
      filterId: this.filterId,
      matches: matches && this.statusOf(matches),
      findId: this.findId,
      found: found && this.statusOf(found),
      records: records && this.statusOf(records),
      ...this.panels.status(),
      remembered,
      progress:
        spool?.progress ??
        this.sort?.progress ??
        this.counter.progress ??
        this.panels.progress ??
        remembered?.progress,
      hasWork:
        !this.catalog.isOpen ||
        (this.hasWork &&
          (this.sort?.isAwaited || !this.views().every((view) => this.counter.isUpToDate(view)))) ||
        spool?.progress?.total !== undefined,
      isPaused:
        this.isPaused ||
        this.panels.has('cancelled') ||
        (spool?.isPaused ?? false) ||
        (!document.isSet && first?.failure !== undefined),
      isWaiting: this.isWaiting,
      encoding: first?.probe?.format.encoding,
      lineEnd: first?.lineEnd ?? 'none',
      notices: [
        ...(spool?.question ? [spool.question] : []),
        ...(this.change ? [this.change] : []),
        ...(matches ? misfitNoticesOf(matches, this.sort?.misfits) : []),
        ...fieldNoticesOf(matches?.fields ? matches : (records ?? all), undefined, 1),
        ...(found ? noticesOfFind(found) : []),
        ...notices,
        ...timeNoticesFor(this.catalog, this.logs(), matches ?? all),
        ...this.hints.of(matches, this.screen.filter, matches !== undefined && this.isFinal(matches)),
      ],
      set: set && { ...set, withMatches: matches?.totals().filesWithMatches ?? 0 },
      time: timeStatusOf(
        this.catalog,
        this.logs(),
        this.views().every((view) => !view.readsLogs || this.isFinal(view)) && this.isFinal(all),
      ),
      isMerged: isMerged(all),
      untimedLines: untimedRowsOf(all),
    };
  }

  close(): void {
    this.closing.abort();
    this.suspend(true);
    this.panels.close();
    this.screen.close();
  }

  private startAfresh(): void {
    for (const browser of this.browsers) {
      browser.panels.restart('content');
      browser.resume();
    }
  }

  private refuseDuringJob(): void {
    if (this.workshop.jobs.size > 0)
      throw new UserError('These lines are being saved or copied. Wait for that, or cancel it.');
  }

  private views(): View[] {
    return this.screen.viewsToCount;
  }

  private count(): void {
    if (this.isPaused || this.isSuspended) return;
    this.counter.start();
    this.sort?.start();
  }

  private stop(): void {
    this.counter.stop();
    this.sort?.stop();
  }

  private isFinal(view: View): boolean {
    const { document, isOpen, unfinished } = this.catalog;
    const { growing, dropped } = document.totals();
    const hasFailed = !document.isSet && document.files[0]?.failure !== undefined;
    return (
      isOpen &&
      this.counter.isUpToDate(view) &&
      (!view.within || this.counter.isUpToDate(view.within)) &&
      growing + dropped === 0 &&
      unfinished.length === 0 &&
      !hasFailed
    );
  }

  private statusOf(view: View): MatchesStatus {
    const isFinal = this.isFinal(view);
    const { matches: count, rows } = view.totals();
    return {
      viewId: view.id,
      count,
      rows,
      untimedRows: untimedRowsOf(view),
      countsEntries: view.filter.entries === true,
      since: view.time?.settled?.bounds?.from,
      until: view.time?.settled?.bounds?.to,
      isFinal,
      sorted: view.filter.sort && { id: view.sorted?.id ?? 0, rows: view.sorted?.count ?? 0 },
      seconds: isFinal ? secondsToCount.get(view) : undefined,
    };
  }
}
