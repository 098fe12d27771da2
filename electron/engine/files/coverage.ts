import type { Snapshot } from '../base/snapshot';

/** Results for a run of blocks. */
export interface Batch {
  first: number;
  count: number;
  /** How many of them, from the first, no append can change. */
  stable: number;
  snapshot: Snapshot;
}

/** How far from the start of a file its blocks have been worked through. */
export class Coverage {
  /** Blocks whose result no append can change. Later results stay after an append, until they are redone. */
  stable = 0;
  /** Blocks whose result is right for `snapshot`. */
  private current = 0;
  private snapshot?: Snapshot;

  /** The first block whose result is missing, or may be wrong for this snapshot. */
  resumeAt(snapshot: Snapshot | undefined): number {
    return snapshot === this.snapshot ? this.current : this.stable;
  }

  /** How many of the batch's results should be stored. None, if they would leave a hole. */
  accept({ first, count, stable, snapshot }: Batch): number {
    const from = this.resumeAt(snapshot);
    if (first > from) return 0;
    if (first <= this.stable) this.stable = Math.max(this.stable, first + stable);
    if (snapshot.size < (this.snapshot?.size ?? 0)) {
      this.current = Math.max(this.current, this.stable);
      return stable;
    }
    this.current = Math.max(from, first + count);
    this.snapshot = snapshot;
    return count;
  }
}
