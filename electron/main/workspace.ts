import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../shared/errors';
import type { Place, TableChoice } from '../../shared/settings';
import type { WorkspaceStatus } from '../../shared/status';
import type { Zone } from '../../shared/time/zone';
import { NO_FILTER, type FilterSpec, type ViewSpec } from '../../shared/view-spec';
import { Engine, inNaturalOrder, type Session, type WindowThreads } from '../engine';
import { cancellation, naming } from '../engine/system';
import { FirstScreen } from './first-screen';
import { joinedReading } from './joined-reading';
import type { Messenger } from './messenger';
import { opensAsTable } from './opens-as-table';
import { StatusSender } from './status-sender';
import { Bookmarks } from './stored/bookmarks';
import type { StoredTab } from './stored/format';
import type { SettingsFile } from './stored/settings-file';
import { storedTableOf } from './stored/tables';
import { Tab } from './tab';
import { Tasks } from './tasks';

/** The open tabs, and which of them has the threads. */
export class Workspace {
  tabs: Tab[] = [];
  active?: Tab;
  /** What "Reopen Closed Tabs" brings back. */
  closed: StoredTab[] = [];
  /** Called when something changes that is kept from run to run. */
  onArranged?: () => void;
  readonly tasks = new Tasks(
    () => this.active?.id,
    () => this.changed(),
  );
  readonly firstScreen: FirstScreen;
  readonly engine: Engine;
  /** The app was started with `--no-cache`. */
  noCache = false;
  private openedTogether: Tab[] = [];
  private nextId = 1;
  private hasRehearsed = false;
  private readonly sender = new StatusSender(
    () => this.status(),
    (status) => this.messenger.isListening && this.messenger.send({ type: 'status', status }),
  );

  constructor(
    threads: WindowThreads,
    private readonly messenger: Messenger,
    private readonly settings: SettingsFile,
  ) {
    this.engine = new Engine(threads);
    this.engine.cache.isOn = settings.values.remembers;
    settings.onChange(({ remembers }) => {
      if (remembers === undefined || remembers === this.engine.cache.isOn) return;
      this.engine.cache.isOn = remembers;
      for (const { browser } of this.tabs)
        void browser.rememberer.drop().then(() => browser.rememberer.start(false));
    });
    this.firstScreen = new FirstScreen(threads, () => this.changed());
  }

  /** Throws an `AbortError` for a tab that has been closed meanwhile. */
  tab(id: number): Tab {
    const tab = this.tabs.find((each) => each.id === id);
    if (!tab) throw cancellation();
    return tab;
  }

  async open(spec: ViewSpec, place?: Place): Promise<Tab> {
    const id = this.nextId++;
    const twin = this.tabs.find(
      (tab) => tab.canReopen && tab.spec.paths.join('\0') === spec.paths.join('\0'),
    );
    if (twin && !asksForAView(spec)) {
      this.activate(twin);
      return twin;
    }
    const table = storedTableOf(this.settings, spec.paths);
    const session = await this.startSession(spec, table);
    const bookmarks = new Bookmarks(session, this.settings, () => this.sender.flush());
    const tab = new Tab(id, { ...spec }, session, bookmarks, table, place);
    this.tabs = [...this.tabs, tab].sort((a, b) => a.id - b.id);
    if (this.messenger.isListening) this.messenger.send({ type: 'tabStarted', start: tab.start() });
    this.activate(tab);
    session.opened.catch((error: unknown) => {
      this.messenger.report(error);
      if (this.tabs.includes(tab)) this.close(tab);
    });
    return tab;
  }

  activate(tab?: Tab): void {
    this.active = tab;
    this.arranged();
  }

  close(tab: Tab): void {
    const index = this.tabs.indexOf(tab);
    this.tabs.splice(index, 1);
    if (tab.canReopen) this.closed = [tab.toStored()];
    this.activate(this.active === tab ? (this.tabs[index] ?? this.tabs.at(-1)) : this.active);
    // Not awaited: on a share that does not answer, closing does not end either.
    this.engine.close(tab.session).catch(this.messenger.report);
  }

  /** Makes one view of some tabs that can be opened again; by default, of all. */
  async join(
    joined = this.tabs.filter((tab) => tab.canReopen),
    change: Partial<FilterSpec> = {},
  ): Promise<void> {
    if (joined.length < 2) throw new UserError('Open two or more files first');
    const paths = inNaturalOrder([...new Set(joined.flatMap(({ spec }) => spec.paths))]);
    const filter = { ...(this.active?.browser.screen.filter ?? NO_FILTER), ...change };
    const clockOf = (tab?: Tab): Zone | undefined => tab?.browser.status().time?.clock;
    const read = joinedReading(
      joined.map((tab) => ({ ...tab.spec, clock: clockOf(tab) })),
      clockOf(this.active),
    );
    const searchesArchives = joined.some(({ spec }) => spec.searchesArchives) || undefined;
    const maxUnpacked = Math.max(...joined.map(({ spec }) => spec.maxUnpacked ?? 0)) || undefined;
    // Globs hold for all the paths, so they stay only if every folder had the same.
    const [globs, ...others] = joined
      .filter(({ browser }) => browser.status().set)
      .map(({ spec }) => spec.globs);
    const choice = {
      globs: others.every((other) => isDeepStrictEqual(other, globs)) ? globs : undefined,
      excluded: joined.some(({ spec }) => spec.excluded)
        ? joined.flatMap(({ spec }) => spec.excluded ?? [])
        : undefined,
    };
    await this.open({ paths, read, filter, searchesArchives, maxUnpacked, ...choice });
    for (const tab of joined) if (tab !== this.active && this.tabs.includes(tab)) this.close(tab);
  }

  /** Offers to merge these by time, once two of them turn out to be logs. */
  offerToMerge(tabs: Tab[]): void {
    this.openedTogether = tabs;
    this.changed();
  }

  async answerOffer(isWanted: boolean): Promise<void> {
    const logs = this.offered();
    this.offerToMerge([]);
    if (isWanted) await this.join(logs, { merge: true });
  }

  async reopen(): Promise<void> {
    for (const tab of this.closed.splice(0)) await this.open(tab, tab.place).catch(this.messenger.report);
    this.sender.flush();
  }

  async clearCache(): Promise<void> {
    await Promise.all(this.tabs.map(({ browser }) => browser.rememberer.drop()));
    await naming(this.engine.cache.folder, this.engine.cache.clear());
  }

  /** Brings a page that has just loaded up to date. */
  greetPage(): void {
    this.messenger.pageIsListening();
    this.firstScreen.pageHasLoaded();
    for (const tab of this.tabs) {
      tab.browser.setFilter(tab.browser.screen.filter, 0);
      this.messenger.send({ type: 'tabStarted', start: tab.start() });
    }
    this.sender.flush();
  }

  arranged(): void {
    this.changed();
    this.onArranged?.();
  }

  private changed(): void {
    // The tab in view comes first. The others take turns when it has nothing to do.
    // One that waits on a disk takes no threads, and is left to go on by itself.
    const ready = [this.active, ...this.tabs].filter((tab) => tab && !tab.browser.isWaiting) as Tab[];
    const working = ready.find(({ browser }) => browser.hasWork);
    for (const tab of ready) tab.browser.suspend(tab !== working || this.firstScreen.isAwaited);
    const isIdle = !this.tasks.progress && !ready.some(({ browser }) => browser.isBusy);
    const remembering = isIdle ? ready.find(({ browser }) => browser.wantsToRemember) : undefined;
    for (const tab of this.tabs) tab.browser.rememberer.allow(tab === remembering);
    if (this.active && !this.hasRehearsed && !this.firstScreen.isAwaited) {
      this.hasRehearsed = true;
      void this.active.browser.rehearseFilter();
    }
    this.sender.changed();
  }

  /** Resolves once its files are open, or once it is clear that their disk does not answer. */
  private async startSession(spec: ViewSpec, table: TableChoice): Promise<Session> {
    const spoolFolder = spec.spoolFolder ?? this.settings.values.spoolFolder;
    let onWaiting = (): void => undefined;
    const waiting = new Promise<void>((resolve) => (onWaiting = resolve));
    const onChange = (): void => {
      if (session.browser.isWaiting) onWaiting();
      this.changed();
    };
    const session = this.engine.open(
      { ...spec, purpose: 'browse', spoolFolder, noCache: spec.noCache || this.noCache },
      { onChange, onError: this.messenger.report },
    );
    try {
      await Promise.race([session.opened, waiting]);
      session.browser.setFilter(spec.filter);
      if (await opensAsTable(spec, table, session)) {
        session.browser.setFilter({ ...spec.filter, asRecords: true });
        // Only the scan counts records, so the first screen cannot do without it.
        this.firstScreen.stopWaiting();
      }
      if (this.firstScreen.isAwaited) void session.browser.readFirstLines().then(() => this.changed());
      return session;
    } catch (error) {
      await this.engine.close(session);
      throw error;
    }
  }

  private offered(): Tab[] {
    return this.openedTogether.filter(
      (tab) => this.tabs.includes(tab) && tab.canReopen && tab.browser.hasLogs,
    );
  }

  private status(): WorkspaceStatus {
    const offered = this.offered();
    return {
      tabs: this.tabs.map((tab) => tab.status()),
      activeId: this.active?.id,
      task: this.tasks.progress,
      canReopen: this.closed.length > 0,
      mergeable:
        offered.length > 1 && this.openedTogether.includes(this.active!) ? offered.length : undefined,
    };
  }
}

/** Rather than only for a file, which may be open already. */
function asksForAView(spec: ViewSpec): boolean {
  const plain: ViewSpec = { paths: spec.paths, read: {}, filter: NO_FILTER, spoolFolder: spec.spoolFolder };
  const written = (value: ViewSpec): unknown => JSON.parse(JSON.stringify(value));
  return !isDeepStrictEqual(written(spec), written(plain));
}
