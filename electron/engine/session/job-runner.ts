import { UserError } from '../../../shared/errors';
import { ProgressMeter, type Progress } from '../../../shared/progress';
import type { TextPoint } from '../../../shared/rows';
import type { Notice } from '../../../shared/status';
import type { FilterSpec } from '../../../shared/view-spec';
import { abortable } from '../base/abortable';
import type { Misfit } from '../base/misfit';
import type { Content } from '../base/safe-write';
import type { Catalog } from '../files/catalog';
import { filesBetween, type SpanOptions } from '../sinks/dealer';
import { writeTarget, type Existing, type TargetOptions } from '../sinks/target';
import type { Work } from '../threads/executor';
import { fieldNoticesOf } from '../view/field-notices';
import { misfitNoticesOf } from '../view/misfit-notices';
import { isMerged, orderOf } from '../view/order/order-of';
import { scan } from '../view/scan';
import { refuseUntimed, timeNoticesOf } from '../view/time-notices';
import type { View } from '../view/view';
import { hintsFor } from './hints';
import { caveatOf, noticesOf } from './notices';
import { withTrialsOfAnswer } from './trials';
import { steadily, type Workshop } from './workshop';

/** Which lines a job is about. */
export interface Lines {
  filter: FilterSpec;
  /** In each file; in a merged or sorted view, in all. */
  maxMatches?: number;
  /** Both ends are included, and may come in either order. */
  between?: [TextPoint, TextPoint];
}

export interface Controls {
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Takes what a job writes, unless it has a target. It must be done with the bytes when it resolves. */
  onOutput?: (bytes: Uint8Array) => Promise<void>;
  /** A target is about to be written. */
  onTarget?: () => void;
}

/** A file to write to, whole or not at all. */
export interface Target {
  path: string;
  existing: 'refuse' | 'replace' | 'append';
}

export interface Outcome {
  /** Anything was kept. */
  found: boolean;
  notices: Notice[];
  /** A sentence on why lines may be missing. */
  caveat?: string;
}

export interface Surroundings {
  opened: Promise<void>;
  lifetime: AbortSignal;
  isViewed: TargetOptions['isViewed'];
}

export const PROGRESS_MILLISECONDS = 50;

/** What every job has around its own work: its view, its progress, its output and its notices. */
export class JobRunner {
  private readonly catalog: Catalog;

  constructor(
    private readonly workshop: Workshop,
    private readonly surroundings: Surroundings,
  ) {
    this.catalog = workshop.context.catalog;
  }

  async write(
    target: Target | undefined,
    content: (appendsTo?: Existing) => Content,
    { signal }: Work,
    controls: Controls,
  ): Promise<void> {
    if (!target) {
      for await (const bytes of content()) await controls.onOutput?.(bytes);
      return;
    }
    const { isViewed } = this.surroundings;
    controls.onTarget?.();
    await writeTarget(target.path, content, {
      ...target,
      isViewed,
      executor: this.workshop.context.lanes.rows,
      signal,
    });
  }

  /** The job keeps its view, whatever filter the window goes on to. */
  async run<T extends { found: boolean; notices?: Notice[] }>(
    { filter, maxMatches, between }: Lines,
    controls: Controls,
    work: (view: View, options: SpanOptions) => Promise<T>,
    lease = this.workshop.view(filter, { maxMatches }),
  ): Promise<T & Outcome> {
    const { catalog, workshop } = this;
    const { document, rules } = catalog;
    const view = lease.value;
    const signal = AbortSignal.any([controls.signal, this.surroundings.lifetime]);
    // Such an answer may be whole long before a pipe ends.
    catalog.judge.isPrompt ||= view.maxMatches < Infinity;
    if (rules.isStrict) catalog.times.prepareAnswer(view.time, filter.fields);
    const endJob = workshop.beginJob();
    try {
      await abortable(this.surroundings.opened, signal);
      const onProgress = this.reporter(controls);
      if (!between && !rules.isStrict) {
        const timer = setInterval(onProgress, PROGRESS_MILLISECONDS, 0);
        await catalog.catchUp(signal).finally(() => clearInterval(timer));
      }
      const hasOpenPipe =
        !between &&
        !rules.isStrict &&
        catalog.roots.some(({ kind, isGrowing }) => kind === 'stream' && isGrowing);
      const [unfinished] = between ? [] : catalog.unfinished;
      const scanning = { executor: workshop.context.lanes.scan, signal };
      // Where the other files' lines fall between two is known only once they are counted.
      if (between && isMerged(view)) await scan(view, signal);
      const refs = between && (await orderOf(view).spansBetween([between[0].ref, between[1].ref], scanning));
      if (between && !refs) throw new UserError('The selected lines are no longer there');
      const misfits: Misfit[] = [];
      const options = {
        ...scanning,
        onMisfits: (found: Misfit[]) => void misfits.push(...found),
        between: refs,
        onProgress,
      };
      // An append may have changed how a file reads. Unique lines then start again, which must not come midway.
      if (view.uniqueness && !rules.isStrict) await catalog.judge.probe(document.files, options);
      const result = await steadily(view, () => work(view, options));
      refuseUntimed(view);
      const caveat =
        caveatOf(filesBetween(document, refs)) ??
        (unfinished && `${unfinished} is still being written, so it is left out, or read as it was.`) ??
        (hasOpenPipe ? 'The pipe is still open, so more may follow.' : undefined);
      return {
        ...result,
        found: result.found && maxMatches !== 0,
        notices: [
          ...noticesOf(document),
          ...fieldNoticesOf(view, !result.found),
          ...misfitNoticesOf(view, misfits),
          ...timeNoticesOf(view, result),
          ...(result.notices ?? []),
          ...(rules.isStrict && !result.found
            ? await withTrialsOfAnswer(view, signal, (keeps) => hintsFor(view, scanning, keeps, filter))
            : []),
        ],
        caveat,
      };
    } finally {
      endJob();
      lease.release();
    }
  }

  private reporter({ onProgress }: Controls): (bytes: number) => void {
    const { catalog } = this;
    const meter = new ProgressMeter('Reading');
    let reportAt = 0;
    return (bytes) => {
      if (!onProgress || performance.now() < reportAt) return;
      reportAt = performance.now() + PROGRESS_MILLISECONDS;
      onProgress(catalog.spool?.progress ?? meter.read(bytes, catalog.document.totals().size));
    };
  }
}
