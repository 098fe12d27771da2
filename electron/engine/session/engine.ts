import { naming } from '../base/errors';
import type { Layout } from '../base/snapshot';
import { IndexCache } from '../files/remember/index-cache';
import { writeSample } from '../sinks/sample';
import { inspectTarget } from '../sinks/target';
import type { Threads } from '../threads/lanes';
import type { Destination } from '../worker/disk/inspect';
import { Session, type SessionEvents, type SessionSpec } from './session';

/** What all the sessions of one process share. */
export class Engine {
  private readonly sessions = new Set<Session>();

  constructor(
    private readonly threads: Threads,
    readonly cache = new IndexCache(),
    private readonly layout?: Layout,
  ) {}

  open(spec: SessionSpec, events: SessionEvents): Session {
    const { cache, layout, isViewed } = this;
    const session = new Session(
      spec,
      { lanes: this.threads.lanes(events.onChange), cache, layout, isViewed },
      events,
    );
    this.sessions.add(session);
    return session;
  }

  close(session: Session): Promise<void> {
    this.sessions.delete(session);
    return session.close();
  }

  /** Throws if writing to this path would write to a file of any session. */
  async refuseViewed(path: string): Promise<void> {
    const { signal } = new AbortController();
    await naming(
      path,
      inspectTarget(path, { executor: this.threads.lanes().rows, signal, isViewed: this.isViewed }),
    );
  }

  /** Writes the logs of a made-up incident into a new folder. */
  writeSample(folder: string, signal: AbortSignal, onProgress?: (written: number) => void): Promise<void> {
    return writeSample(folder, { executor: this.threads.lanes().scan, signal }, onProgress);
  }

  private readonly isViewed = (destination: Destination): boolean =>
    [...this.sessions].some((session) => session.includes(destination));
}
