import { EventEmitter, once } from 'node:events';
import type { FieldOptions } from '../../../shared/fields';
import { NO_FILTER, type FilterSpec } from '../../../shared/view-spec';
import { abortable } from '../base/abortable';
import { CHANGED, codeOf } from '../base/errors';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { shapeKeyOf } from '../files/shape';
import { TemplateCount } from '../sinks/template-count';
import type { Rider, TemplateSource } from '../view/template-source';
import type { View, ViewOptions } from '../view/view';
import type { Periods } from '../worker/summary/template-tally';
import type { Learnt } from '../worker/templates/template-set';
import { Shared, type Lease } from './shared';

type Viewer = (filter: FilterSpec, options: ViewOptions) => Lease<View>;

let nextId = 1;

/** Changes when the lines that are there may have other messages. */
const messagesOf = ({ document, times }: Catalog): string => `${document.contentId} ${times.messageRevision}`;
/** The same for their times and levels too. */
const contentOf = ({ document, times }: Catalog): string => `${document.contentId} ${times.revision}`;

/** A view whose entries can be counted by template: one that knows their levels and times, and a table's records. */
export function viewToCount(viewer: Viewer, filter: FilterSpec, maxMatches?: number): Lease<View> {
  return viewer(
    { ...filter, before: 0, after: 0, sort: undefined, asRecords: true },
    { otherFields: ['_level'], wants: 'times', maxMatches },
  );
}

/** One reading of all of a document for its templates, which goes on for as long as anyone waits for it. */
export class Learning {
  readonly events = new EventEmitter().setMaxListeners(0);
  readonly learnt: Promise<Learnt>;
  /** The count that is under way, or the last. */
  count: TemplateCount;
  /** That is a count of every entry, and so gives the list of all templates too. */
  countsAll = true;
  bytesDone = 0;
  /** Of the document when it began, and when it ended. */
  readonly edits: number;
  content?: string;
  messages?: string;
  hasFailed = false;
  private readonly controller = new AbortController();

  constructor(
    private readonly view: Lease<View>,
    readonly periods: Periods,
  ) {
    this.edits = view.value.document.edits;
    this.count = new TemplateCount(view.value, periods);
    this.learnt = this.learn();
    this.learnt.catch(() => (this.hasFailed = true));
  }

  /** Its counts have the times and levels that the lines have now, or are still being made. */
  get isTimely(): boolean {
    const { catalog } = this.view.value.context;
    return catalog.rules.isStrict || this.content === undefined || this.content === contentOf(catalog);
  }

  get rider(): Rider | undefined {
    return this.countsAll && this.content === undefined && !this.hasFailed ? this.count : undefined;
  }

  dispose(): void {
    this.controller.abort();
    this.count.dispose();
    this.view.release();
  }

  private async learn(): Promise<Learnt> {
    const view = this.view.value;
    const options = {
      executor: view.context.lanes.scan,
      signal: this.controller.signal,
      onProgress: (bytes: number) => void (this.bytesDone = bytes),
    };
    for (;;) {
      await this.count.count(options, () => this.events.emit('step'));
      if (this.count.isSpoilt) {
        this.startCount(new TemplateCount(view, this.periods));
        continue;
      }
      const [content, messages] = [contentOf(view.context.catalog), messagesOf(view.context.catalog)];
      const { json, weights } = await this.count.learn();
      options.signal.throwIfAborted();
      if (!weights) {
        Object.assign(this, { content, messages });
        return { id: nextId++, json };
      }
      this.countsAll = false;
      this.startCount(new TemplateCount(view, { families: { id: nextId++, json } }, weights));
    }
  }

  private startCount(count: TemplateCount): void {
    this.count.dispose();
    this.count = count;
  }
}

/**
 * A document's templates. They are learnt from all its entries, whatever the filter, and then stay as they are while
 * it grows, so that a filter keeps its meaning.
 */
export class TemplateLearner implements TemplateSource {
  private known?: { key: string; templates: Learnt; learning: Pick<Learning, 'messages' | 'edits'> };
  private latest?: WeakMap<File, number>;
  private readonly learnings = new Shared<Learning>();

  constructor(
    private readonly catalog: Catalog,
    private readonly viewer: Viewer,
  ) {}

  get rider(): Rider | undefined {
    return [...this.learnings.values()].find(({ rider }) => rider)?.rider;
  }

  /** Lines have been added since they were learnt. */
  get areBehind(): boolean {
    return this.known !== undefined && this.known.learning.edits !== this.catalog.document.edits;
  }

  knownFor(fields: FieldOptions = {}): Learnt | undefined {
    const { known } = this;
    return known?.key === shapeKeyOf(fields) && this.stands(known.learning) ? known.templates : undefined;
  }

  bytesDoneIn(file: File): number {
    return this.latest?.get(file) ?? 0;
  }

  /** Has them learnt anew when they are next needed. */
  forget(): void {
    this.known = this.latest = undefined;
    this.catalog.document.touch();
  }

  /** Joins the learning that is under way, or starts one, which counts by these periods on its way. */
  learn(fields: FieldOptions | undefined, periods: Periods = {}): Lease<Learning> {
    const key = shapeKeyOf(fields ?? {});
    const start = (): Learning => {
      const learning = new Learning(viewToCount(this.viewer, { ...NO_FILTER, fields }), periods);
      learning.events.on('step', () => (this.latest = learning.count.bytesDone));
      learning.learnt.then(
        (templates) => {
          this.known = { key, templates, learning: { messages: learning.messages, edits: learning.edits } };
          this.catalog.document.touch();
        },
        () => undefined,
      );
      return learning;
    };
    const isUsable = (learning: Learning): boolean =>
      !learning.hasFailed && (learning.content === undefined || this.knownFor(fields) !== undefined);
    return this.learnings.use(key, start, isUsable);
  }

  async *learnSteps(fields: FieldOptions | undefined, signal: AbortSignal): AsyncGenerator<void> {
    const lease = this.learn(fields);
    const { events, learnt } = lease.value;
    const ended = learnt.then(() => false);
    // A pass that has been left is never resumed.
    const release = (): void => lease.release();
    signal.addEventListener('abort', release);
    try {
      while (await abortable(Promise.race([ended, once(events, 'step')]), signal)) yield;
    } catch (error) {
      // A file was cut or replaced meanwhile. The next pass starts again.
      if (codeOf(error) !== CHANGED || !this.catalog.rules.isWatched) throw error;
    } finally {
      signal.removeEventListener('abort', release);
      release();
    }
  }

  /** An answer keeps the templates that it began with. */
  private stands({ messages }: Pick<Learning, 'messages'>): boolean {
    return this.catalog.rules.isStrict || messages === messagesOf(this.catalog);
  }
}
