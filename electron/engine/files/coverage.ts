/** Results for a run of blocks, read when the file was at one version. */
export interface Batch {
  first: number;
  count: number;
  /** How many of them, from the first, no append can change. */
  stable: number;
  version: number;
}

/** How far from the start of a file its blocks have been worked through. A file's version rises as it grows. */
export class Coverage {
  /** Blocks that have a result. After an append the last few are out of date, and stay until redone. */
  ready = 0;
  /** Blocks whose result no append can change. */
  stable = 0;
  private current = 0;
  private version = 0;

  /** The first block whose result is missing or out of date. */
  resumeAt(version: number): number {
    return version === this.version ? this.current : this.stable;
  }

  /** How many of the batch's results should be stored. None, if they would leave a hole. */
  accept({ first, count, stable, version }: Batch): number {
    const isOutdated = version < this.version;
    const from = this.resumeAt(version);
    if (first > from) return 0;
    if (first <= this.stable) this.stable = Math.max(this.stable, first + stable);
    this.current = isOutdated ? Math.max(this.current, this.stable) : Math.max(from, first + count);
    this.version = Math.max(version, this.version);
    this.ready = Math.max(this.ready, this.current);
    return isOutdated ? stable : count;
  }
}
