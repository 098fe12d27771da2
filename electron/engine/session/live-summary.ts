import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../shared/errors';
import { ProgressMeter } from '../../../shared/progress';
import type { SummaryPage, SummaryStatus } from '../../../shared/summary';
import { isCancellation } from '../base/errors';
import type { SpanOptions } from '../sinks/spans';
import type { Summary } from '../sinks/summary';
import { fieldNoticesOf } from '../view/field-notices';

const SHOWN_GROUPS = 100;
const SHOWN_CHARACTERS = 500;
/** The filter's own matches come first, and the next key may make this pointless. */
const START_DELAY_MILLISECONDS = 120;
const REFRESH_MILLISECONDS = 150;

/** One run of a summary in the window, whose top groups can be watched as they form. */
export class LiveSummary {
  private state: SummaryStatus['state'] = 'running';
  private page: SummaryPage = { groups: [], distinct: 0, total: 0, skipped: 0 };
  private messages: string[] = [];
  private revision = 0;
  private refreshAt = 0;
  private readonly meter = new ProgressMeter('Summarising');
  private readonly controller = new AbortController();

  constructor(
    readonly summary: Summary,
    private readonly onChange: () => void,
  ) {}

  status(): SummaryStatus {
    const { view, spec } = this.summary;
    const state = this.state === 'done' && view.document.revision !== this.revision ? 'stale' : this.state;
    const progress =
      state === 'running' ? this.meter.read(view.totals().bytesDone, view.document.totals().size) : undefined;
    return { ...this.page, spec, state, progress, messages: this.messages };
  }

  async run(options: Omit<SpanOptions, 'signal'>): Promise<void> {
    const {
      summary,
      controller: { signal },
    } = this;
    const { document } = summary.view;
    try {
      await sleep(START_DELAY_MILLISECONDS, undefined, { signal });
      this.revision = document.revision;
      const wasUnpacking = document.files.some((file) => file.isGrowing && file.kind === 'packed');
      await summary.count(
        { ...options, signal },
        () => performance.now() >= this.refreshAt && this.refresh(),
      );
      if (wasUnpacking) this.revision = document.revision;
      await this.refresh();
      this.messages = fieldNoticesOf(summary.view, this.page.total === 0)
        .slice(0, 3)
        .map(({ message }) => message);
      this.state = 'done';
    } catch (error) {
      this.state = isCancellation(error) ? 'cancelled' : 'failed';
      if (this.state === 'failed')
        [this.messages, this.page] = [[messageOf(error)], { groups: [], distinct: 0, total: 0, skipped: 0 }];
    }
    this.onChange();
  }

  cancel(): void {
    this.controller.abort();
  }

  dispose(): void {
    this.cancel();
    this.summary.dispose();
    this.summary.view.dispose();
  }

  private async refresh(): Promise<void> {
    const start = performance.now();
    const page = await this.summary.top(SHOWN_GROUPS);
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
