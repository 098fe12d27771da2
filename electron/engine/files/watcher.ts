import { BroadcastChannel } from 'node:worker_threads';

/** Network shares send no events, so the files are also inspected this often. */
const POLL_MILLISECONDS = 250;
const SHORTEST_REST_MILLISECONDS = 10;
/** Listing a large set takes time. Resting this many times as long keeps its cost small. */
const REST_AFTER_EVENT = 3;
const REST_WHEN_IDLE = 30;

interface Watched {
  refresh: () => Promise<void>;
  fileCount: () => number;
}

let nextChannel = 1;

/** Calls for a refresh whenever files may have changed. The thread that lists them sends the system's events. */
export class Watcher {
  readonly channel = new BroadcastChannel(`watch ${nextChannel++}`).unref();
  private timer?: NodeJS.Timeout;
  private hasNews = false;
  /** Until it is started, and while it refreshes. */
  private isBusy = true;
  private isStopped = false;
  private refreshedAt = 0;
  private cost = 0;

  constructor(private readonly watched: Watched) {
    this.channel.onmessage = () => {
      this.hasNews = true;
      this.schedule();
    };
  }

  start(): void {
    this.isBusy = false;
    this.refreshedAt = performance.now();
    this.schedule();
  }

  stop(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    clearTimeout(this.timer);
    this.channel.postMessage('stop');
    this.channel.close();
  }

  private schedule(): void {
    if (this.isStopped || this.isBusy) return;
    const rest = this.hasNews
      ? Math.max(SHORTEST_REST_MILLISECONDS, REST_AFTER_EVENT * this.cost)
      : Math.max(POLL_MILLISECONDS, REST_WHEN_IDLE * this.cost);
    clearTimeout(this.timer);
    this.timer = setTimeout(
      () => void this.refresh(),
      Math.max(0, this.refreshedAt + rest - performance.now()),
    );
  }

  private async refresh(): Promise<void> {
    const start = performance.now();
    this.isBusy = true;
    this.hasNews = false;
    await this.watched.refresh();
    // Waiting for a busy thread is no cost of the listing, so a slow one counts only as far as the set is large.
    this.cost = Math.min(performance.now() - start, this.watched.fileCount() / 10);
    this.start();
  }
}
