import { crc32 } from 'node:zlib';
import type { SummarySpec } from '../../../shared/summary';
import type { FilterSpec } from '../../../shared/view-spec';
import type { Catalog } from '../files/catalog';
import { fieldsOf, Summary } from '../sinks/summary';
import type { Lanes } from '../threads/lanes';
import { View, type ViewContext, type ViewOptions } from '../view/view';
import { Shared, type Lease } from './shared';
import { TemplateLearner } from './template-learner';

/** What to summarise. */
export interface SummaryWish {
  filter: FilterSpec;
  spec: SummarySpec;
  maxMatches?: number;
  /** A table to join by the grouped value. */
  lookupText?: string;
}

/** One count of a summary, which goes on for as long as anyone waits for it or reads from it. */
export class SummaryRun {
  readonly summary: Summary;
  readonly counted: Promise<void>;
  /** Called after each step and awaited, so that the groups can be watched as they form. */
  onStep?: () => unknown;
  bytesDone = 0;
  private readonly edits: number;
  private hasFailed = false;
  private readonly controller = new AbortController();

  constructor(
    private readonly view: Lease<View>,
    { filter: { caseSensitive }, spec, lookupText }: SummaryWish,
  ) {
    const { document, context } = view.value;
    const options = {
      executor: context.lanes.scan,
      signal: this.controller.signal,
      onProgress: (bytes: number) => void (this.bytesDone = bytes),
    };
    this.summary = new Summary(view.value, spec, { caseSensitive, lookupText });
    this.edits = document.edits;
    this.counted = steadily(view.value, () => this.summary.count(options, () => this.onStep?.()));
    this.counted.catch(() => (this.hasFailed = true));
  }

  /** No file has changed since it began. */
  get isCurrent(): boolean {
    return !this.hasFailed && this.edits === this.summary.view.document.edits;
  }

  dispose(): void {
    this.controller.abort();
    this.summary.dispose();
    this.view.release();
  }
}

/** In a set, an append to an early file makes a view of unique lines start again. Work on all of it comes first. */
export function steadily<T>({ uniqueness, document, context }: View, work: () => Promise<T>): Promise<T> {
  const { catalog } = context;
  return uniqueness && document.isSet && !catalog.rules.isStrict ? catalog.whileFrozen(work) : work();
}

/** The views and summaries of a document. The screen and the jobs share those that are the same, and so their scans. */
export class Workshop {
  readonly context: ViewContext;
  readonly templates: TemplateLearner;
  /** Each resolves when one of the jobs that are under way has ended. */
  readonly jobs = new Set<Promise<void>>();
  onJobEnd?: () => void;
  private readonly views = new Shared<View>();
  private readonly summaries = new Shared<SummaryRun>();

  constructor(catalog: Catalog, lanes: Lanes) {
    this.templates = new TemplateLearner(catalog, (filter, options) => this.view(filter, options));
    this.context = { catalog, lanes, otherViews: () => this.views.values(), templates: this.templates };
  }

  /** Returns what to call at its end. */
  beginJob(): () => void {
    let end = (): void => undefined;
    const job = new Promise<void>((resolve) => (end = resolve));
    this.jobs.add(job);
    return () => {
      this.jobs.delete(job);
      end();
      this.onJobEnd?.();
    };
  }

  /** Throws a `UserError` for a bad query. */
  view(filter: FilterSpec, options?: ViewOptions): Lease<View> {
    const view = new View(this.context, filter, options);
    return this.views.use(view.key, () => view);
  }

  viewToSummarise({ filter, spec, maxMatches }: SummaryWish): Lease<View> {
    return this.view(
      { ...filter, before: 0, after: 0, sort: undefined },
      { otherFields: fieldsOf(spec), maxMatches },
    );
  }

  summary(wish: SummaryWish): Lease<SummaryRun> {
    const { filter, spec, maxMatches, lookupText } = wish;
    return this.summaries.use(
      JSON.stringify([filter, spec, maxMatches, lookupText && crc32(lookupText)]),
      () => new SummaryRun(this.viewToSummarise(wish), wish),
      (run) => run.isCurrent,
    );
  }
}
