import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { NO_FILTER } from '../../../shared/view-spec';
import type { Misfit } from '../base/misfit';
import { STANDARD_LAYOUT } from '../base/snapshot';
import type { File } from '../files/file';
import { Spill } from '../files/spool/spill';
import type { Work } from '../threads/executor';
import { SortedRows, type SortedFile } from '../view/order/sorted-rows';
import { planOf, withTimes } from '../view/plan';
import { scan } from '../view/scan';
import { View } from '../view/view';
import { inZoneOf, timeContextOf } from '../view/view-time';
import type { LineSpan } from '../worker/block/select';
import { KIND_NONE, KIND_NUMBER, KIND_PLACEHOLDER } from '../worker/kernel/field-codes';
import type { MergeStep } from '../worker/sort/merge';
import { MAX_SORTED_FILES, type Stretch } from '../worker/sort/run';
import type { Planned } from '../worker/tasks/planned';
import type { SortedRun } from '../worker/tasks/sort';
import type { PayloadWish } from '../worker/tasks/sort-payloads';
import type { TimeContext } from '../worker/time/typed-time';
import { addCensus, commonestOf, misfitsOf, type Census } from '../worker/values/census';
import { mapBatches } from './batches';
import type { SpanOptions } from './dealer';
import { Runs } from './runs';
import { settle } from './spans';

/** Reading the keys takes about this share of the time, and merging the rest. */
const READING_SHARE = 0.75;

/** Puts a view's rows in the order of its field. */
export class Sort {
  /** Known once the rows have been read. */
  misfits: Misfit[] = [];
  private files = new Map<File, SortedFile>();
  private runs?: Runs;
  private kind = KIND_NUMBER;
  private usesTimes = false;
  private timeContext?: TimeContext;

  constructor(
    private readonly view: View,
    private readonly options: SpanOptions,
    /** Without it, rows have no payload. */
    private readonly outputOf?: (file: File) => PayloadWish,
  ) {}

  /**
   * Which kind the field is, only all its values can tell, and whether any line goes on from another. So the rows are
   * read on a guess, and again if that is wrong. The first values mend the guess, so that is seldom far into the file.
   */
  async read(): Promise<void> {
    const { view } = this;
    const options = { ...this.options, looksBack: true };
    for (let isHasty = true; ;) {
      const outcome = await this.readOnce(isHasty);
      if (outcome === 'done') return;
      if (outcome === 'other kind') isHasty = false;
      else {
        await settle(view, { ...options, onProgress: undefined });
        const entries = new View(view.context, NO_FILTER, { wants: 'entries' });
        await scan(entries, options.signal, () => this.report(0));
        this.usesTimes = true;
      }
    }
  }

  async *merge(part: 'ticket' | 'payload'): AsyncGenerator<MergeStep> {
    const { size } = this.view.document.totals();
    const rows = [...this.files.values()].reduce((sum, file) => sum + file.rows, 0);
    for await (const step of this.runs!.merge(part)) {
      this.options.onProgress?.(
        size * (READING_SHARE + ((1 - READING_SHARE) * step.rows) / Math.max(1, rows)),
      );
      yield step;
    }
  }

  /** The order, for a window. */
  async keep(): Promise<SortedRows> {
    const { layout = STANDARD_LAYOUT, spoolFolder } = this.view.context.catalog.setup;
    const spill = new Spill(layout.ringBytes / 4, spoolFolder);
    const pages: { tickets: Stretch; end: number }[] = [];
    try {
      for await (const { bytes, rows } of this.merge('ticket'))
        pages.push({ tickets: await spill.add(bytes), end: rows });
    } catch (error) {
      spill.close();
      throw error;
    }
    return new SortedRows([...this.files.values()], pages, spill);
  }

  dispose(): void {
    this.runs?.dispose();
  }

  private report(bytes: number): void {
    this.options.onProgress?.(READING_SHARE * bytes);
  }

  private async readOnce(isHasty: boolean): Promise<'done' | 'other kind' | 'needs times'> {
    const { view, kind } = this;
    const { by, descending } = view.filter.sort!;
    const options = { ...this.options, looksBack: true, onProgress: (bytes: number) => this.report(bytes) };
    const census: Census = [];
    const hasValues = (): boolean => census.slice(0, KIND_PLACEHOLDER).some(Boolean);
    // With their output, the rows come back as large as they were read.
    const size = this.outputOf && view.sortLimit === Infinity ? 'small' : 'usual';
    this.dispose();
    this.runs = new Runs(view.context, { descending, limit: view.sortLimit }, options.signal);
    const files = (this.files = new Map<File, SortedFile>());
    for await (const run of mapBatches(
      view,
      options,
      (file, batch, work) => this.sortBatch(files, file, batch, work),
      () => size,
    )) {
      if (run.needsTimes) return 'needs times';
      const isFirst = !hasValues();
      addCensus(census, run.census);
      if (isHasty && isFirst && hasValues() && commonestOf(census) !== kind) break;
      await this.runs.add(run.bytes);
    }
    if (census.slice(0, KIND_NONE).some(Boolean)) this.kind = commonestOf(census);
    this.misfits = misfitsOf(census, by, this.kind, 'sort');
    const [first] = files.keys();
    if (first && !hasValues())
      this.misfits.push({ field: by, use: 'sort', count: 0, path: first.path, line: 0 });
    return this.kind === kind ? 'done' : 'other kind';
  }

  private async sortBatch(
    files: Map<File, SortedFile>,
    file: File,
    { lines, ...counted }: Planned & { lines: LineSpan },
    work: Work,
  ): Promise<SortedRun> {
    const { view, kind } = this;
    const { catalog } = view.context;
    if (!files.has(file) && files.size >= MAX_SORTED_FILES)
      throw new UserError(`The matches of at most ${formatCount(MAX_SORTED_FILES)} files can be sorted`);
    if (!files.has(file))
      files.set(file, { file, result: view.resultIn(file)!, number: files.size, rows: 0 });
    const own = files.get(file)!;
    const timed = (planned: Planned): Planned => (this.usesTimes ? withTimes(view, file, planned) : planned);
    const planned = timed(counted);
    const index = planned.times && catalog.times.indexOf(file);
    const leads = planned.plans.flatMap(({ block, times }) =>
      times?.firstEntry && index!.leadOf(block) > 0 ? file.index.lines.blockOf(times.from) : [],
    );
    const context = inZoneOf(file, (this.timeContext ??= timeContextOf(catalog)));
    const input = {
      ...planned,
      lines,
      keyRule: { ...view.filter.sort!, caseSensitive: view.filter.caseSensitive, context, kind },
      limit: view.sortLimit,
      file: own.number,
      firstRows: planned.plans.map(({ block }) => own.result.rows.before(block)),
      leads: timed(planOf(view, file, [...new Set(leads)])).plans,
      output: this.outputOf?.(file),
    };
    const run = await catalog.ledger.read(file, 'sortRows', input, work);
    own.rows += run.rows;
    return run;
  }
}
