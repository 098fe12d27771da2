import { isDeepStrictEqual } from 'node:util';
import type { Place, TableChoice } from '../../shared/settings';
import type { WorkspaceStatus } from '../../shared/status';
import { NO_FILTER, type FilterSpec, type ViewSpec } from '../../shared/view-spec';
import { Engine, type Session, type WindowThreads } from '../engine';
import { cancellation, naming } from '../engine/system';
import { FirstMatchesReader } from './first-matches';
import { FirstScreen } from './first-screen';
import { joinedView } from './joiner';
import type { Messenger } from './messenger';
import { opensAsTable } from './opens-as-table';
import { isOneDocument, otherSideOf, statusOfSplit, type Split } from './split';
import { StatusSender } from './status-sender';
import { BookmarkStore } from './stored/bookmark-store';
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
  split?: Split;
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
  private readonly bookmarkStore: BookmarkStore;
  private openedTogether: Tab[] = [];
  private isStarting = true;
  private nextId = 1;
  private hasRehearsed = false;
  private readonly firstMatches = new FirstMatchesReader();
  private readonly sender = new StatusSender({
    read: () => this.status(),
    readFirstMatches: (status) => this.firstMatches.read(this.active, status),
    send: (status, firstMatches) =>
      this.messenger.isListening && this.messenger.send({ type: 'status', status, firstMatches }),
  });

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
    this.bookmarkStore = new BookmarkStore(settings, () => this.sender.flush());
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
    const bookmarks = new Bookmarks(session, this.bookmarkStore);
    const tab = new Tab(id, { ...spec }, session, bookmarks, table, place);
    this.add(tab);
    this.activate(tab);
    session.opened.catch((error: unknown) => {
      this.messenger.report(error);
      for (const each of this.tabs.filter((other) => other.session === session)) this.close(each);
    });
    return tab;
  }

  /** A second view of a tab's document, for the other side of a split. */
  openTwin(tab: Tab, filter = tab.browser.screen.filter, place = tab.place): Tab {
    const { spec, session, bookmarks, table } = tab;
    const twin = new Tab(this.nextId++, spec, session, bookmarks, table, place, session.addBrowser());
    twin.position = tab.position;
    twin.browser.setFilter(filter);
    this.add(twin);
    return twin;
  }

  /** With no `right`, beside a second view of itself. */
  showBeside(left: Tab, right?: Tab): void {
    const { isInStep = false } = this.split ?? {};
    // A second view is gone once its split is, so its document is known by the first.
    const staying = (tab: Tab): Tab =>
      this.split && isOneDocument(this.split) && tab === this.split.right ? this.split.left : tab;
    const [first, second] = [staying(left), right && staying(right)];
    this.sender.asOne(() => {
      if (this.split) this.unsplit(this.split.left);
      this.setSplit({
        left: first,
        right: second && second !== first ? second : this.openTwin(first),
        isInStep,
      });
      this.activate(this.split!.right);
    });
  }

  setSplit(split: Split | undefined): void {
    this.split = split;
    this.arranged();
  }

  unsplit(kept: Tab): void {
    const other = otherSideOf(this.split, kept);
    if (!other) return;
    this.split = undefined;
    if (other.session === kept.session) this.close(other);
    this.activate(kept);
  }

  activate(tab?: Tab): void {
    this.active = tab;
    this.arranged();
  }

  close(tab: Tab): void {
    const index = this.tabs.indexOf(tab);
    const other = otherSideOf(this.split, tab);
    const isLastView = !this.tabs.some((each) => each !== tab && each.session === tab.session);
    if (other) this.split = undefined;
    this.tabs.splice(index, 1);
    if (tab.canReopen && isLastView) this.closed = [tab.toStored()];
    this.activate(this.active === tab ? (other ?? this.tabs[index] ?? this.tabs.at(-1)) : this.active);
    // Not awaited: on a share that does not answer, closing does not end either.
    if (isLastView) this.engine.close(tab.session).catch(this.messenger.report);
    else tab.session.closeBrowser(tab.browser);
  }

  /** Makes one view of those of some tabs that can be opened again. */
  async join(tabs = this.tabs, change: Partial<FilterSpec> = {}): Promise<void> {
    const joined = tabs.filter((tab) => tab.canReopen);
    await this.replace(joined, joinedView(joined, this.active, change));
  }

  /** Opens a view in the place of some tabs, and of any second views of them. */
  async replace(tabs: Tab[], spec: ViewSpec): Promise<void> {
    const opened = await this.open(spec);
    const isReplaced = ({ session }: Tab): boolean =>
      session !== opened.session && tabs.some((tab) => tab.session === session);
    for (const tab of this.tabs.filter(isReplaced)) this.close(tab);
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
      tab.browser.setFind(undefined, 0);
      this.messenger.send({ type: 'tabStarted', start: tab.start() });
    }
    this.sender.flush();
  }

  /** The files that the app was started with, or its last tabs, are open, or are taking long. */
  endStart(): void {
    this.isStarting = false;
    this.sender.flush();
  }

  arranged(): void {
    this.changed();
    this.onArranged?.();
  }

  private add(tab: Tab): void {
    this.tabs = [...this.tabs, tab].sort((a, b) => a.position - b.position);
    if (this.messenger.isListening) this.messenger.send({ type: 'tabStarted', start: tab.start() });
  }

  private changed(): void {
    // The tab in view comes first. The others take turns when it has nothing to do.
    // One that waits on a disk takes no threads, and is left to go on by itself.
    const ready = [this.active, otherSideOf(this.split, this.active), ...this.tabs].filter(
      (tab) => tab && !tab.browser.isWaiting,
    ) as Tab[];
    const working = ready.find(({ browser }) => browser.hasWork);
    for (const tab of ready) tab.browser.suspend(tab !== working || this.firstScreen.isAwaited);
    const isIdle = !this.tasks.progress && !ready.some(({ browser }) => browser.isBusy);
    const remembering = isIdle ? ready.find(({ browser }) => browser.wantsToRemember) : undefined;
    for (const tab of this.tabs) tab.browser.rememberer.allow(tab.session === remembering?.session);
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
      split: this.split && statusOfSplit(this.split),
      task: this.tasks.progress,
      isStarting: this.isStarting,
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
