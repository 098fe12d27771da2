import { formatBytes, formatDuration } from './format';

/** How far a piece of long work has got, in bytes. */
export interface Progress {
  label: string;
  done: number;
  /** Unknown for a pipe. */
  total?: number;
  bytesPerSecond: number;
}

export function percentOf({ done, total }: Progress): number | undefined {
  if (total === undefined) return undefined;
  return total === 0 ? 100 : Math.min(100, Math.floor((100 * done) / total));
}

/** For example "42% · 1.7 GiB/s · 3.0 s left". */
export function describeProgress(progress: Progress): string {
  const { done, total, bytesPerSecond } = progress;
  const facts = [total === undefined ? formatBytes(done) : `${percentOf(progress)}%`];
  if (bytesPerSecond > 0) {
    facts.push(`${formatBytes(bytesPerSecond)}/s`);
    if (total !== undefined) facts.push(`${formatDuration(Math.max(0, total - done) / bytesPerSecond)} left`);
  }
  return facts.join(' · ');
}

/** Measures one run of work. Bytes done before the run began do not count towards its rate. */
export class ProgressMeter {
  private readonly startedAt = Date.now();

  constructor(
    private readonly label: string,
    private readonly doneAtStart = 0,
  ) {}

  get seconds(): number {
    return (Date.now() - this.startedAt) / 1000;
  }

  read(done: number, total?: number): Progress {
    const bytesPerSecond = Math.max(0, done - this.doneAtStart) / Math.max(this.seconds, 0.001);
    return { label: this.label, done, total, bytesPerSecond };
  }
}
