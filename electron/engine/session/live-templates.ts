import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../shared/errors';
import { ProgressMeter } from '../../../shared/progress';
import { spansLines, withoutTemplates } from '../../../shared/query/template-terms';
import type { Ranking, TemplateList, TemplatesStatus } from '../../../shared/templates';
import type { FilterSpec } from '../../../shared/view-spec';
import { CHANGED, codeOf } from '../base/errors';
import { caveatOf } from './notices';
import { TemplateListing, type ListWish } from './template-listing';
import type { Workshop } from './workshop';

/** Drawing many again and again would slow the count. */
const SHOWN_TEMPLATES = { soFar: 40, counted: 500 };
/** The filter's own matches come first, and the next key may make this pointless. */
const RESTART_DELAY_MILLISECONDS = 120;
const REFRESH_MILLISECONDS = 150;

let nextVersion = 1;

/** What has changed stays in view while its templates are looked at, one after another. */
export function wishToList(given: FilterSpec, ranking: Ranking): ListWish {
  const compares = ranking === 'change';
  const filter = compares ? withoutTemplates(given, 'chosen') : given;
  return {
    filter: { ...filter, entries: spansLines(filter) ? filter.entries : undefined },
    compares,
    isShown: true,
  };
}

/** The list of templates in the window, which can be watched as it forms. */
export class LiveTemplates {
  list?: TemplateList;
  private state: TemplatesStatus['state'] = 'running';
  private version = nextVersion++;
  private messages: string[] = [];
  private top = SHOWN_TEMPLATES.soFar;
  private refreshAt = 0;
  /** Of the last refresh that was begun. An earlier one may end later. */
  private refreshes = 0;
  private bytesDone = 0;
  private edits?: number;
  private listing: TemplateListing;
  private readonly meter = new ProgressMeter('Counting templates');
  private readonly controller = new AbortController();

  /** The `earlier` list is still to be stopped. */
  constructor(
    private readonly workshop: Workshop,
    readonly wish: ListWish,
    private ranking: Ranking,
    private readonly onChange: () => void,
    earlier?: LiveTemplates,
  ) {
    this.listing = new TemplateListing(workshop, wish);
    if (earlier && !earlier.isStopped) this.listing.takeOver(earlier.listing);
    void this.count(earlier ? RESTART_DELAY_MILLISECONDS : 0);
  }

  get isStopped(): boolean {
    return this.controller.signal.aborted;
  }

  status(): TemplatesStatus {
    const { version, messages, workshop } = this;
    const { document } = workshop.context.catalog;
    const isStale = this.state === 'done' && (this.edits !== document.edits || workshop.templates.areBehind);
    const progress =
      this.state === 'running' ? this.meter.read(this.bytesDone, document.totals().size) : undefined;
    return {
      version,
      state: isStale ? 'stale' : this.state,
      hasList: this.list !== undefined,
      entries: this.state === 'done' && !isStale && !this.wish.compares ? this.list?.total : undefined,
      progress,
      messages,
    };
  }

  rankBy(ranking: Ranking): void {
    this.ranking = ranking;
    this.refresh().catch(() => undefined);
  }

  /** The templates that have been shown stay. */
  stop(): void {
    this.controller.abort();
    this.listing.dispose();
    if (this.state === 'running') this.state = 'cancelled';
  }

  private async count(delay: number): Promise<void> {
    const { listing, workshop } = this;
    const { signal } = this.controller;
    const { catalog, lanes } = workshop.context;
    const onStep = (): void => {
      if (performance.now() < this.refreshAt) return;
      this.refreshAt = Infinity;
      // The count that it asks may just have made way for another.
      this.refresh().catch(() => (this.refreshAt = 0));
    };
    try {
      if (delay > 0) await sleep(delay, undefined, { signal });
      this.edits = catalog.document.edits;
      await listing.count(
        { executor: lanes.scan, signal, onProgress: (bytes) => void (this.bytesDone = bytes) },
        onStep,
      );
      this.top = SHOWN_TEMPLATES.counted;
      await this.refresh();
      signal.throwIfAborted();
      this.messages = [
        caveatOf(catalog.document.files) ?? [],
        listing.noticesOn(this.list!).map(({ message }) => message),
      ].flat();
      this.state = 'done';
    } catch (error) {
      if (signal.aborted) return;
      // A file was cut or replaced meanwhile, and is being read again.
      if (codeOf(error) === CHANGED) {
        listing.dispose();
        this.listing = new TemplateListing(workshop, this.wish);
        return this.count(RESTART_DELAY_MILLISECONDS);
      }
      [this.state, this.messages, this.list] = ['failed', [messageOf(error)], undefined];
      this.stop();
    }
    this.onChange();
  }

  private async refresh(): Promise<void> {
    const [start, number] = [performance.now(), ++this.refreshes];
    const list = await this.listing.page({ ranking: this.ranking, top: this.top }, this.controller.signal);
    if (this.isStopped || (number < this.refreshes && this.list)) return;
    this.list = list;
    this.version = nextVersion++;
    // Joining many skeletons takes time, which must stay a small share of the whole.
    this.refreshAt =
      list.total === 0
        ? 0
        : performance.now() + Math.max(REFRESH_MILLISECONDS, 5 * (performance.now() - start));
    this.onChange();
  }
}
