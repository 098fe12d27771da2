import { basename } from 'node:path';
import type { TabStart, TabStatus, WorkspaceStatus } from '../../shared/status';
import type { ViewSpec } from '../../shared/view-spec';
import type { Lanes } from '../engine/session/lanes';
import { Session } from '../engine/session/session';
import { Sources } from '../engine/source/sources';
import type { Messenger } from './messenger';
import { StatusSender } from './status-sender';
import { Tasks } from './tasks';

export interface Tab {
  readonly id: number;
  spec: ViewSpec;
  session: Session;
}

function statusOf({ id, spec, session }: Tab): TabStatus {
  const [first = ''] = spec.paths;
  return {
    ...session.status(),
    id,
    title: first === '-' ? 'Standard input' : basename(first),
    location: spec.paths.join('\n'),
    read: spec.read,
  };
}

function startOf({ id, spec, session }: Tab): TabStart {
  return { id, filter: session.filter, line: spec.line };
}

/** The open tabs, and which of them has the threads. */
export class Workspace {
  tabs: Tab[] = [];
  active?: Tab;
  readonly tasks = new Tasks(() => this.changed());
  private nextId = 1;
  private readonly sender = new StatusSender(
    () => this.status(),
    (status) => this.messenger.isListening && this.messenger.send({ type: 'status', status }),
  );

  constructor(
    readonly lanes: Lanes,
    private readonly messenger: Messenger,
  ) {}

  /** Throws an `AbortError` for a tab that has been closed meanwhile. */
  tab(id: number): Tab {
    const tab = this.tabs.find((each) => each.id === id);
    if (!tab) throw AbortSignal.abort().reason;
    return tab;
  }

  async open(spec: ViewSpec): Promise<void> {
    const tab: Tab = { id: this.nextId++, spec: { ...spec }, session: await this.startSession(spec) };
    this.tabs.push(tab);
    if (this.messenger.isListening) this.messenger.send({ type: 'tabStarted', start: startOf(tab) });
    this.activate(tab);
  }

  activate(tab?: Tab): void {
    this.active = tab;
    this.changed();
  }

  async close(tab: Tab): Promise<void> {
    const index = this.tabs.indexOf(tab);
    this.tabs.splice(index, 1);
    this.activate(this.active === tab ? (this.tabs[index] ?? this.tabs.at(-1)) : this.active);
    await tab.session.close();
  }

  /** Brings a page that has just loaded up to date. */
  greetPage(): void {
    this.messenger.pageIsListening();
    for (const tab of this.tabs) {
      tab.session.setFilter(tab.session.filter, 0);
      this.messenger.send({ type: 'tabStarted', start: startOf(tab) });
    }
    this.sender.flush();
  }

  changed(): void {
    // The tab in view comes first. The others take turns when it has nothing to do.
    const working = [this.active, ...this.tabs].find((tab) => tab?.session.hasWork);
    for (const tab of this.tabs) tab.session.hold(tab !== working);
    this.sender.changed();
  }

  private async startSession(spec: ViewSpec): Promise<Session> {
    const sources = new Sources({ ...spec, executor: this.lanes.rows });
    try {
      await sources.open(spec.paths);
      const session = new Session(sources, this.lanes, {
        onChange: () => this.changed(),
        onError: this.messenger.report,
      });
      session.setFilter(spec.filter);
      return session;
    } catch (error) {
      await sources.close();
      throw error;
    }
  }

  private status(): WorkspaceStatus {
    return { tabs: this.tabs.map(statusOf), activeId: this.active?.id, task: this.tasks.progress };
  }
}
