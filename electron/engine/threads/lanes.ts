import type { KeeperThread } from './keeper';
import { Pool } from './pool';

const FEW_CORES = 4;

/** The threads of the window. Rows have lanes of their own, so that scrolling never waits behind a scan. */
export class Lanes {
  readonly scan = new Pool(undefined, true);
  readonly rows = new Pool(1);
  /** For rows that may take long to find: the matches of a regex, a mark in a huge line. Starts on first use. */
  readonly slow = new Pool(1);

  /** A scan on all of them is then felt in how soon the window paints. */
  readonly hasFewCores = this.scan.threads <= FEW_CORES;

  readonly startKeeper = (): KeeperThread => {
    const pool = new Pool(1);
    return Object.assign(pool, { release: () => void pool.close() });
  };

  /** A thread that cannot start says so with its first real task. */
  warmUp(): void {
    for (const pool of [this.rows, this.scan]) pool.warmUp().catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.all([this.scan, this.rows, this.slow].map((pool) => pool.close()));
  }
}
