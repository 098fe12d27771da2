import { setTimeout as sleep } from 'node:timers/promises';
import { FIRST_ROWS } from '../../../shared/limits';
import { ProgressMeter, type Progress } from '../../../shared/progress';
import { isCancellation } from '../base/errors';
import { HAS_FEW_CORES } from '../threads/lanes';
import { scan } from '../view/scan';
import type { View } from '../view/view';

interface CounterEvents {
  /** The views to count, most urgent first. */
  views: () => View[];
  onStep: () => void;
  onError: (error: unknown) => void;
}

/** Catching up with less than this is over before a progress bar could be seen. */
const QUIET_BYTES = 8 * 1024 * 1024;

/** A long scan rests for this long once it has filled a screen, since the page needs the cores to draw that. */
const PAINT_MILLISECONDS = 40;
const LONG_SCAN_BYTES = 128 * 1024 * 1024;

/** A view of unique lines may start again from nothing, and is then another count. */
const countOf = (view: View): object => view.uniqueness ?? view;

const contentOf = ({ document, context, time, readsLogs }: View): string =>
  `${document.contentId} ${time || readsLogs ? context.catalog.times.revision : ''} ${time?.settled?.templates?.id}`;

// A view may be counted by any browser that has it.
/** How long each view took to count for the first time. */
export const secondsToCount = new WeakMap<View, number>();
/** The content that each view has been counted to the end of. */
const counted = new WeakMap<object, string>();

/** Keeps a browser's views counted, one scan at a time. */
export class Counter {
  private running?: { controller: AbortController; view?: View; meter?: ProgressMeter; isQuiet?: boolean };

  constructor(private readonly events: CounterEvents) {}

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get progress(): Progress | undefined {
    const { view, meter, isQuiet } = this.running ?? {};
    return view && !isQuiet && !view.isCaughtUp()
      ? meter?.read(view.totals().bytesDone, view.document.totals().size)
      : undefined;
  }

  /** Counted to its end, but for an append so small that saying "so far" would only flicker. */
  isUpToDate(view: View): boolean {
    return (
      view.isCaughtUp() ||
      (counted.get(countOf(view)) === contentOf(view) &&
        !view.mustRestart() &&
        view.document.totals().size - view.totals().bytesDone < QUIET_BYTES)
    );
  }

  /** Does nothing while it runs: a scan goes on until it has caught up. */
  start(): void {
    if (!this.running) void this.run();
  }

  stop(): void {
    this.running?.controller.abort();
    this.running = undefined;
  }

  private async run(): Promise<void> {
    const { views, onStep, onError } = this.events;
    const next = (): View | undefined => views().find((view) => !view.isCaughtUp());
    if (!next()) return;
    const controller = new AbortController();
    try {
      for (let waiting = next(); waiting; waiting = next()) {
        const view = waiting;
        const { bytesDone } = view.totals();
        const meter = new ProgressMeter(
          view.within ? 'Finding' : view.hasConditions ? 'Filtering' : 'Indexing',
          bytesDone,
        );
        const isQuiet = this.isUpToDate(view);
        this.running = { controller, view, meter, isQuiet };
        let givesWay = view.hasConditions && view.totals().rows === 0 && HAS_FEW_CORES;
        await scan(view, controller.signal, async () => {
          if (view.isCaughtUp()) {
            // One scan may have done the work of another view too.
            for (const each of views()) if (each.isCaughtUp()) counted.set(countOf(each), contentOf(each));
            if (!secondsToCount.has(view)) secondsToCount.set(view, meter.seconds);
          }
          onStep();
          const { rows, bytesDone: done } = view.totals();
          if (!givesWay || rows < FIRST_ROWS || view.document.totals().size - done < LONG_SCAN_BYTES) return;
          givesWay = false;
          await sleep(PAINT_MILLISECONDS);
        });
        controller.signal.throwIfAborted();
      }
    } catch (error) {
      if (!isCancellation(error)) onError(error);
    }
    if (this.running?.controller !== controller) return;
    this.running = undefined;
    onStep();
  }
}
