import type { Template, TemplatePage } from '../../../shared/templates';
import { STANDARD_LAYOUT } from '../base/snapshot';
import type { File } from '../files/file';
import { FILES_PER_TASK } from '../files/judge';
import type { TimeIndex } from '../files/time/time-index';
import { Keeper } from '../threads/keeper';
import { unitOf } from '../view/count-by-time';
import type { Rider } from '../view/template-source';
import type { View } from '../view/view';
import type { Periods, TallySpec } from '../worker/summary/template-tally';
import type { Counting, PageWish, TemplateSubtotal } from '../worker/templates/template-totals';
import { mapBatches } from './batches';
import type { SpanOptions } from './dealer';

/** Few enough not to hold up the rows, whose thread joins them. */
const EARLY_ROWS = 40;

/** A view's entries by their templates, or by their skeletons. They can be read while they are being counted. */
export class TemplateCount implements Rider {
  /** How much of each file has been counted. */
  readonly bytesDone = new WeakMap<File, number>();
  private readonly keeper: Keeper;
  private readonly tally: TallySpec;
  /** The blocks that the pass for times has counted, and what it read them by. */
  private readonly ridden = new Map<File, { index: TimeIndex; blocks: Set<number> }>();
  /** The last block of each file that the count itself has come to. */
  private readonly reached = new Map<File, number>();
  private readonly late = new Set<File>();
  /** Resolves once the keeper has all that has been sent to it. */
  private added: Promise<unknown>;
  private hasCounts = false;
  private hasKeeper = false;
  /** The first rows, while the keeper's thread is still starting. */
  private early?: Template[];
  private onStep?: () => unknown;

  /** `weights` are for a second count of skeletons. */
  constructor(
    readonly view: View,
    spec: Counting & Periods,
    weights?: Uint32Array,
  ) {
    const { skeletonLimit: limit } = view.context.catalog.setup.layout ?? STANDARD_LAYOUT;
    this.keeper = new Keeper(view.context.lanes.startKeeper());
    this.tally = { ...spec, sampling: { cutoff: Infinity, weights } };
    this.added = this.keeper
      .run('startTemplates', { counting: spec, limit })
      .then(() => (this.hasKeeper = true));
    this.added.catch(() => undefined);
  }

  get plot(): Periods['plot'] {
    return this.tally.plot;
  }

  /** A file has had its times read anew, as when the samples misled about its year, so what rode along does not stand. */
  get isSpoilt(): boolean {
    const { times } = this.view.context.catalog;
    return [...this.ridden].some(([file, { index }]) => index !== times.indexOf(file));
  }

  async count(options: SpanOptions, onStep?: () => unknown): Promise<void> {
    const { view } = this;
    const { catalog } = view.context;
    const { files } = view.document;
    const lastEntries = new Map<File, number | undefined>();
    this.onStep = onStep;
    if (!view.hasConditions) view.context.lanes.expect(view.document.totals().size);
    // The scan would split the files only once it has their times, which is too late to ride along.
    if (files.length <= FILES_PER_TASK) {
      await catalog.judge.probe(files, options);
      await catalog.judge.shape(files, view.fields!.options, options);
    }
    const { ledger } = catalog;
    const byStarts = unitOf(view, 'entries') === 'starts';
    const omits = (file: File, block: number): boolean => {
      this.reached.set(file, block);
      return this.ridden.get(file)?.blocks.has(block) === true;
    };
    const counting = mapBatches(
      view,
      { ...options, looksBack: true, soFar: true, omits },
      async (file, batch, work) => ({
        file,
        end: batch.plans.at(-1)!.block + 1,
        ...(await ledger.read(file, 'countTemplates', { ...batch, spec: this.tally, byStarts }, work)),
      }),
      // The first list should not wait for a long task.
      () => (this.hasCounts ? 'usual' : 'tiny'),
    );
    for await (const { file, end, own, first, lastEntry } of counting) {
      if (first && first.entry !== lastEntries.get(file)) this.add(first.subtotal);
      lastEntries.set(file, lastEntry ?? lastEntries.get(file));
      this.add(own, file, end);
      await this.added;
    }
    await this.added;
    await catalog.confirm(files);
  }

  wishFor(file: File): ReturnType<Rider['wishFor']> {
    const shape = this.view.fields!.shapeOf(file);
    const isPlain = shape && !shape.provisionalAt && !shape.entryRule && !file.timing!.shape;
    return isPlain ? { tally: this.tally, scheme: shape.scheme } : undefined;
  }

  take(
    file: File,
    index: TimeIndex,
    { first, count }: { first: number; count: number },
    subtotal: TemplateSubtotal,
  ): void {
    // The file has grown since this count got to its end.
    if (this.reached.get(file)! >= first || this.late.has(file)) return void this.late.add(file);
    const ridden = this.ridden.get(file) ?? { index, blocks: new Set<number>() };
    this.ridden.set(file, ridden);
    for (let block = first; block < first + count; block++) ridden.blocks.add(block);
    this.add(subtotal, file, first + count);
  }

  /** Of skeletons that have been counted. */
  learn(): Promise<{ json: SharedArrayBuffer; weights?: Uint32Array }> {
    return this.keeper.run('learnTemplates', {});
  }

  async page(wish: PageWish, signal: AbortSignal): Promise<TemplatePage> {
    if (!this.hasKeeper && this.early)
      return this.view.context.lanes.rows.run(
        'previewTemplates',
        { counting: this.tally, rows: this.early, wish },
        signal,
      );
    await this.added;
    return this.keeper.run('pageOfTemplates', wish);
  }

  dispose(): void {
    this.keeper.dispose();
  }

  private add(subtotal: TemplateSubtotal, file?: File, endBlock = 0): void {
    if (!this.hasKeeper && !this.early && file) {
      this.early = subtotal.rows.toSorted((a, b) => b.count - a.count).slice(0, EARLY_ROWS);
      this.onStep?.();
    }
    this.hasCounts = true;
    this.added = this.added.then(async () => {
      this.tally.sampling.cutoff = await this.keeper.run('addToTemplates', subtotal);
      if (!file) return;
      this.bytesDone.set(file, Math.min(endBlock * file.layout.blockBytes, file.size));
      this.view.document.touch(file);
      this.onStep?.();
    });
    this.added.catch(() => undefined);
  }
}
