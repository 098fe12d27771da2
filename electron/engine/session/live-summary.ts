import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../shared/errors';
import { ProgressMeter } from '../../../shared/progress';
import type { SummaryPage, SummaryStatus } from '../../../shared/summary';
import { abortable } from '../base/abortable';
import { CHANGED, codeOf } from '../base/errors';
import { fieldNoticesOf } from '../view/field-notices';
import { misfitNoticesOf } from '../view/misfit-notices';
import { caveatOf } from './notices';
import type { Lease } from './shared';
import type { SummaryRun, SummaryWish, Workshop } from './workshop';

const SHOWN_GROUPS = 100;
const SHOWN_CHARACTERS = 500;
/** The filter's own matches come first, and the next key may make this pointless. */
const START_DELAY_MILLISECONDS = 120;
const REFRESH_MILLISECONDS = 150;

const NO_GROUPS: SummaryPage = { groups: [], distinct: 0, total: 0, skipped: 0 };

/** One summary in the window, whose top groups can be watched as they form. */
export class LiveSummary {
  private state: SummaryStatus['state'] = 'running';
  private page = NO_GROUPS;
  private messages: string[] = [];
  private refreshAt = 0;
  private run?: Lease<SummaryRun>;
  private readonly meter = new ProgressMeter('Summarising');
  private readonly controller = new AbortController();

  constructor(
    private readonly workshop: Workshop,
    readonly wish: SummaryWish,
    private readonly onChange: () => void,
  ) {
    void this.count();
  }

  status(): SummaryStatus {
    const run = this.run?.value;
    const { size } = this.workshop.context.catalog.document.totals();
    const state = this.state === 'done' && !run?.isCurrent ? 'stale' : this.state;
    const progress = state === 'running' ? this.meter.read(run?.bytesDone ?? 0, size) : undefined;
    return { ...this.page, spec: this.wish.spec, state, progress, messages: this.messages };
  }

  /** The groups that have been shown stay. */
  stop(): void {
    this.controller.abort();
    this.run?.release();
    if (this.state === 'running') this.state = 'cancelled';
  }

  private async count(): Promise<void> {
    const { signal } = this.controller;
    try {
      await sleep(START_DELAY_MILLISECONDS, undefined, { signal });
      const { value: run } = (this.run = this.workshop.summary(this.wish));
      const { view } = run.summary;
      run.onStep = () => !signal.aborted && performance.now() >= this.refreshAt && this.refresh(run);
      await abortable(run.counted, signal);
      await this.refresh(run);
      signal.throwIfAborted();
      const notices = [
        ...fieldNoticesOf(view, this.page.total === 0, 3),
        ...misfitNoticesOf(view, run.summary.misfits),
      ].map(({ message }) => message);
      this.messages = [caveatOf(view.document.files) ?? [], notices].flat();
      this.state = 'done';
    } catch (error) {
      this.run?.release();
      if (signal.aborted) return;
      // A file was cut or replaced meanwhile, and is being read again.
      if (codeOf(error) === CHANGED) return this.count();
      [this.state, this.messages, this.page] = ['failed', [messageOf(error)], NO_GROUPS];
    }
    this.onChange();
  }

  private async refresh({ summary }: SummaryRun): Promise<void> {
    const start = performance.now();
    const page = await summary.top(SHOWN_GROUPS);
    this.page = {
      ...page,
      groups: page.groups.map((group) => ({
        ...group,
        value: group.value.slice(0, SHOWN_CHARACTERS),
        isCut: group.value.length > SHOWN_CHARACTERS,
      })),
    };
    // Ranking millions of groups takes time, which must stay a small share of the whole.
    this.refreshAt = performance.now() + Math.max(REFRESH_MILLISECONDS, 10 * (performance.now() - start));
    this.onChange();
  }
}
