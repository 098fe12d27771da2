import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../shared/errors';
import type { Place } from '../../shared/settings';
import type { WorkspaceStatus } from '../../shared/status';
import { NO_FILTER, type ViewSpec } from '../../shared/view-spec';
import { naming } from '../engine/base/errors';
import { Catalog } from '../engine/files/catalog';
import { IndexCache } from '../engine/files/remember/index-cache';
import { readFirstLines, rehearseFilter } from '../engine/session/first-steps';
import { Session } from '../engine/session/session';
import type { WindowThreads } from '../engine/threads/lanes';
import { inNaturalOrder } from '../engine/worker/disk/file-order';
import type { Destination } from '../engine/worker/disk/inspect';
import { FirstScreen } from './first-screen';
import type { Messenger } from './messenger';
import { StatusSender } from './status-sender';
import { Bookmarks } from './stored/bookmarks';
import type { StoredTab } from './stored/format';
import type { SettingsFile } from './stored/settings-file';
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
  readonly tasks = new Tasks(() => this.changed());
  readonly bookmarks: Bookmarks;
  readonly firstScreen: FirstScreen;
  readonly cache = new IndexCache();
  /** The app was started with `--no-cache`. */
  noCache = false;
  private nextId = 1;
  private hasRehearsed = false;
  private readonly sender = new StatusSender(
    () => this.status(),
    (status) => this.messenger.isListening && this.messenger.send({ type: 'status', status }),
  );

  constructor(
    readonly threads: WindowThreads,
    private readonly messenger: Messenger,
    private readonly settings: SettingsFile,
  ) {
    this.bookmarks = new Bookmarks(settings, threads.lanes().rows, () => this.sender.flush());
    this.cache.isOn = settings.values.remembers;
    settings.onChange(({ remembers }) => {
      if (remembers === undefined || remembers === this.cache.isOn) return;
      this.cache.isOn = remembers;
      for (const { session } of this.tabs)
        void session.rememberer.drop().then(() => session.rememberer.start(false));
    });
    this.firstScreen = new FirstScreen(threads, () => this.changed());
  }

  readonly isViewed = (identity: Destination): boolean =>
    this.tabs.some(({ session }) => session.catalog.includes(identity));

  /** Throws an `AbortError` for a tab that has been closed meanwhile. */
  tab(id: number): Tab {
    const tab = this.tabs.find((each) => each.id === id);
    if (!tab) throw AbortSignal.abort().reason;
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
    const tab = new Tab(id, { ...spec }, await this.startSession(spec), place);
    this.tabs = [...this.tabs, tab].sort((a, b) => a.id - b.id);
    if (this.messenger.isListening) this.messenger.send({ type: 'tabStarted', start: tab.start() });
    this.activate(tab);
    return tab;
  }

  activate(tab?: Tab): void {
    this.active = tab;
    this.arranged();
  }

  async close(tab: Tab): Promise<void> {
    const index = this.tabs.indexOf(tab);
    this.tabs.splice(index, 1);
    if (tab.canReopen) this.closed = [tab.toStored()];
    this.activate(this.active === tab ? (this.tabs[index] ?? this.tabs.at(-1)) : this.active);
    await tab.session.close();
  }

  /** Makes one view of all the tabs that can be opened again. */
  async join(): Promise<void> {
    const joined = this.tabs.filter((tab) => tab.canReopen);
    if (joined.length < 2) throw new UserError('Open two or more files first');
    const paths = inNaturalOrder([...new Set(joined.flatMap(({ spec }) => spec.paths))]);
    await this.open({ paths, read: {}, filter: this.active?.session.filter ?? NO_FILTER });
    for (const tab of joined) if (tab !== this.active) await this.close(tab);
  }

  async reopen(): Promise<void> {
    for (const tab of this.closed.splice(0)) await this.open(tab, tab.place).catch(this.messenger.report);
    this.sender.flush();
  }

  async clearCache(): Promise<void> {
    await Promise.all(this.tabs.map(({ session }) => session.rememberer.drop()));
    await naming(this.cache.folder, this.cache.clear());
  }

  /** Brings a page that has just loaded up to date. */
  greetPage(): void {
    this.messenger.pageIsListening();
    this.firstScreen.pageHasLoaded();
    for (const tab of this.tabs) {
      tab.session.setFilter(tab.session.filter, 0);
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
    const working = [this.active, ...this.tabs].find((tab) => tab?.session.hasWork);
    for (const tab of this.tabs) tab.session.suspend(tab !== working || this.firstScreen.isAwaited);
    const isIdle = !this.tasks.progress && !this.tabs.some(({ session }) => session.isBusy);
    const remembering = isIdle
      ? [this.active, ...this.tabs].find((tab) => tab?.session.wantsToRemember)
      : undefined;
    for (const tab of this.tabs) tab.session.rememberer.allow(tab === remembering);
    if (this.active && !this.hasRehearsed && !this.firstScreen.isAwaited) {
      this.hasRehearsed = true;
      void rehearseFilter(this.active.session.context);
    }
    this.sender.changed();
  }

  private async startSession(spec: ViewSpec): Promise<Session> {
    const spoolFolder = spec.spoolFolder ?? this.settings.values.spoolFolder;
    const cache = spec.noCache || this.noCache ? undefined : this.cache;
    const catalog = new Catalog({
      ...spec,
      spoolFolder,
      cache,
      lanes: this.threads.lanes(),
      isWatched: true,
      isStrict: false,
      onNotice: () => undefined,
      onError: this.messenger.report,
    });
    try {
      await catalog.open();
      const session = new Session(catalog, this.threads.lanes(), {
        onChange: () => this.changed(),
        onError: this.messenger.report,
      });
      session.setFilter(spec.filter);
      if (this.firstScreen.isAwaited) void readFirstLines(session.context).then(() => this.changed());
      return session;
    } catch (error) {
      await catalog.close();
      throw error;
    }
  }

  private status(): WorkspaceStatus {
    return {
      tabs: this.tabs.map((tab) => tab.status(this.bookmarks.positionsIn(tab.session.document))),
      activeId: this.active?.id,
      task: this.tasks.progress,
      canReopen: this.closed.length > 0,
    };
  }
}

/** Rather than only for a file, which may be open already. */
function asksForAView(spec: ViewSpec): boolean {
  const plain: ViewSpec = { paths: spec.paths, read: {}, filter: NO_FILTER, spoolFolder: spec.spoolFolder };
  const written = (value: ViewSpec): unknown => JSON.parse(JSON.stringify(value));
  return !isDeepStrictEqual(written(spec), written(plain));
}
