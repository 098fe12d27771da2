import { realpathSync, watch, type FSWatcher } from 'node:fs';
import { basename, dirname } from 'node:path';
import { attempt } from '../base/attempt';
import { isCancellation } from '../base/errors';
import { isStandardInput } from '../worker/disk/listing';
import type { Catalog } from './catalog';

/** Network shares send no events, so the files are also looked at this often. */
const POLL_MILLISECONDS = 250;
const SHORTEST_REST_MILLISECONDS = 10;
/** Looking at a large set takes time. Resting this many times as long keeps its cost small. */
const REST_AFTER_EVENT = 3;
const REST_WHEN_IDLE = 30;
/** The system has only so many watches to give. Polling covers the rest. */
const MAX_WATCHES = 256;

/** Refreshes sources whenever they may have changed. */
export class Watcher {
  private readonly watches = new Map<string, FSWatcher | undefined>();
  private timer?: NodeJS.Timeout;
  private hasNews = false;
  private isLooking = false;
  private isStopped = false;
  private lookedAt = 0;
  private cost = 0;

  constructor(
    private readonly catalog: Catalog,
    private readonly onError: (error: unknown) => void,
    private readonly usesEvents = true,
  ) {
    this.schedule();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    for (const each of this.watches.values()) each?.close();
  }

  private schedule(): void {
    if (this.isStopped || this.isLooking) return;
    if (this.usesEvents && !this.hasNews) this.updateWatches();
    const rest = this.hasNews
      ? Math.max(SHORTEST_REST_MILLISECONDS, REST_AFTER_EVENT * this.cost)
      : Math.max(POLL_MILLISECONDS, REST_WHEN_IDLE * this.cost);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.look(), Math.max(0, this.lookedAt + rest - performance.now()));
  }

  private async look(): Promise<void> {
    const start = performance.now();
    this.isLooking = true;
    this.hasNews = false;
    await this.catalog.refresh().catch((error: unknown) => isCancellation(error) || this.onError(error));
    this.isLooking = false;
    this.lookedAt = performance.now();
    // Waiting for a busy thread is no cost of the look, so a slow one counts only as far as the set is large.
    this.cost = Math.min(this.lookedAt - start, this.catalog.members.length / 10);
    this.schedule();
  }

  /** Folders are watched rather than files: that sees a new file take a name, and holds no old one. */
  private updateWatches(): void {
    const { folders, paths } = this.catalog;
    const named = paths.filter((path) => !isStandardInput(path));
    const wanted = new Set([...named.map((path) => dirname(path)), ...folders].slice(0, MAX_WATCHES));
    for (const [folder, each] of this.watches) {
      if (wanted.has(folder)) continue;
      each?.close();
      this.watches.delete(folder);
    }
    for (const folder of wanted) {
      if (this.watches.has(folder)) continue;
      const names = folders.includes(folder) ? undefined : new Set(named.map((path) => basename(path)));
      const listen = (_: string, name: string | null): void => {
        if (this.hasNews || (name && names?.has(name) === false)) return;
        this.hasNews = true;
        this.schedule();
      };
      // On Windows, watching a folder by its short 8.3 name can abort the process.
      this.watches.set(
        folder,
        attempt(() => watch(realpathSync.native(folder), listen).on('error', () => undefined)).value,
      );
    }
  }
}
