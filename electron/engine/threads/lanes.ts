import { availableParallelism } from 'node:os';
import type { Executor } from './executor';
import type { KeeperThread } from './keeper';
import { Pool } from './pool';
import { Stalls } from './stalls';

/** Where one document's tasks run. Rows have lanes of their own, so that scrolling never waits behind a scan. */
export interface Lanes {
  scan: Executor;
  rows: Executor;
  /** For rows that may take long to find: the matches of a regex, a mark in a huge line. */
  slow: Executor;
  /** For looking at files where that takes long: a large set, a slow share. */
  folders: Executor;
  /** A thread for a table of distinct values. */
  startKeeper: () => KeeperThread;
  stalls: Stalls;
  /** Told how many bytes some work is about to read. */
  expect: (bytes: number) => void;
}

/** A front's threads, which all its documents share. */
export interface Threads {
  /** `onWaiting` is called when a disk stops answering, and when it answers again. */
  lanes(onWaiting?: () => void): Lanes;
}

/** A scan on all of them is then felt in how soon the window paints. */
export const HAS_FEW_CORES = availableParallelism() <= 4;

/** Each pool starts its threads on first use. */
export class WindowThreads implements Threads {
  readonly hasFewCores = HAS_FEW_CORES;
  private readonly pools = {
    scan: new Pool(undefined, true),
    rows: new Pool(1),
    slow: new Pool(1),
    folders: new Pool(1),
  };

  lanes(onWaiting?: () => void): Lanes {
    const stalls = new Stalls(onWaiting);
    const { scan, rows, slow, folders } = this.pools;
    const startKeeper = (): KeeperThread => {
      const pool = new Pool(1);
      return Object.assign(pool, { release: () => void pool.close() });
    };
    return {
      scan: scan.laneFor(stalls),
      rows: rows.laneFor(stalls),
      slow: slow.laneFor(stalls),
      folders: folders.laneFor(stalls),
      stalls,
      startKeeper,
      expect: () => undefined,
    };
  }

  /** A thread that cannot start says so with its first real task. */
  warmUp(): void {
    for (const pool of [this.pools.rows, this.pools.scan]) pool.warmUp().catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.close()));
  }
}
