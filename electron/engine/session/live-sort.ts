import { setTimeout as sleep } from 'node:timers/promises';
import { ProgressMeter, type Progress } from '../../../shared/progress';
import { CHANGED, codeOf, isCancellation } from '../base/errors';
import type { Misfit } from '../base/misfit';
import { Sort } from '../sinks/sort';
import type { View } from '../view/view';
import { steadily } from './workshop';

/** A file that grows is sorted again and again, which must take only a small share of the time. */
const LEAST_PAUSE_MILLISECONDS = 200;
const PAUSE_PER_MILLISECOND = 4;
/** Sorting again in less than this is over before a progress bar could be read. */
const QUIET_MILLISECONDS = 500;
const PROGRESS_MILLISECONDS = 50;

/** Keeps the order of a window's sorted view up to date. */
export class LiveSort {
  misfits: Misfit[] = [];
  private running?: { controller: AbortController; meter?: ProgressMeter; bytes: number };
  private last?: { edits: number; milliseconds: number };

  constructor(
    readonly view: View,
    private readonly events: { onChange: () => void; onError: (error: unknown) => void },
  ) {}

  get isCurrent(): boolean {
    const { view, last } = this;
    return (
      view.sorted !== undefined &&
      last?.edits === view.document.edits &&
      view.sorted.count === view.totals().rows
    );
  }

  /** The user is waiting for it, and can cancel. */
  get isAwaited(): boolean {
    return !this.isCurrent && (!this.view.sorted || this.progress !== undefined);
  }

  get progress(): Progress | undefined {
    return this.running?.meter?.read(this.running.bytes, this.view.document.totals().size);
  }

  /** Does nothing while it runs, or while the order stands. */
  start(): void {
    if (!this.running && !this.isCurrent) void this.run();
  }

  stop(): void {
    this.running?.controller.abort();
    this.running = undefined;
  }

  private async run(): Promise<void> {
    const running: NonNullable<LiveSort['running']> = { controller: new AbortController(), bytes: 0 };
    const { signal } = running.controller;
    this.running = running;
    try {
      for (let isFirst = !this.view.sorted; !this.isCurrent; isFirst = false) {
        const took = (this.view.sorted && this.last?.milliseconds) ?? Infinity;
        const pause = this.view.sorted ? PAUSE_PER_MILLISECOND * took : 0;
        if (!isFirst) await sleep(Math.max(LEAST_PAUSE_MILLISECONDS, pause), undefined, { signal });
        Object.assign(running, {
          bytes: 0,
          meter: took < QUIET_MILLISECONDS ? undefined : new ProgressMeter('Sorting'),
        });
        await steadily(this.view, () => this.sortOnce(running)).catch((error: unknown) => {
          // A file was cut or replaced meanwhile, and is being read again.
          if (codeOf(error) !== CHANGED) throw error;
        });
        running.meter = undefined;
        this.events.onChange();
      }
    } catch (error) {
      if (!isCancellation(error) && !signal.aborted) this.events.onError(error);
    }
    if (this.running === running) this.running = undefined;
    this.events.onChange();
  }

  private async sortOnce(running: { controller: AbortController; bytes: number }): Promise<void> {
    const { view } = this;
    const { signal } = running.controller;
    const [{ edits }, start] = [view.document, performance.now()];
    let reportAt = 0;
    const onProgress = (bytes: number): void => {
      running.bytes = bytes;
      if (performance.now() < reportAt) return;
      reportAt = performance.now() + PROGRESS_MILLISECONDS;
      this.events.onChange();
    };
    const sort = new Sort(view, { executor: view.context.lanes.scan, signal, onProgress });
    try {
      await sort.read();
      const rows = await sort.keep();
      if (signal.aborted) rows.dispose();
      signal.throwIfAborted();
      view.setSorted(rows);
      this.misfits = sort.misfits;
      this.last = { edits, milliseconds: performance.now() - start };
    } finally {
      sort.dispose();
    }
  }
}
