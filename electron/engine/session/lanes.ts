import type { KeeperThread } from '../threads/keeper';
import { Pool } from '../threads/pool';

/** The threads of the window. Rows have lanes of their own, so that scrolling never waits behind a scan. */
export class Lanes {
  readonly scan = new Pool(undefined, true);
  readonly rows = new Pool(1);
  /** For rows that may take long to find: the matches of a regex, a mark in a huge line. Starts on first use. */
  readonly slow = new Pool(1);

  readonly startKeeper = (): KeeperThread => {
    const pool = new Pool(1);
    return Object.assign(pool, { release: () => void pool.close() });
  };

  async warmUp(): Promise<void> {
    await Promise.all([this.rows.warmUp(), this.scan.warmUp()]);
  }

  async close(): Promise<void> {
    await Promise.all([this.scan, this.rows, this.slow].map((pool) => pool.close()));
  }
}
