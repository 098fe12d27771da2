import { isGrouped, type Group, type SummaryPage, type SummarySpec } from '../../../shared/summary';
import type { FilterSpec } from '../../../shared/view-spec';
import type { Document } from '../files/document';
import { refuseUnknownField } from '../session/notices';
import { inlineExecutor } from '../threads/executor';
import { Keeper } from '../threads/keeper';
import { View } from '../view/view';
import { mapBatches } from './batches';
import type { SpanOptions } from './spans';

const GROUPS_PER_PAGE = 5000;

/** A view of the records that a summary is about. */
export function viewToSummarise(
  document: Document,
  filter: FilterSpec,
  { groupBy, aggregates }: SummarySpec,
): View {
  return new View(document, { ...filter, before: 0, after: 0 }, [
    ...(groupBy === undefined ? [] : [groupBy]),
    ...aggregates,
  ]);
}

/** The groups of a view's records. They can be read while they are being counted. */
export class Summary {
  private readonly keeper: Keeper;
  private readonly started: Promise<void>;

  constructor(
    readonly view: View,
    readonly spec: SummarySpec,
    startKeeper: SpanOptions['startKeeper'],
    lookupText?: string,
  ) {
    this.keeper = new Keeper(startKeeper?.() ?? inlineExecutor);
    this.started = this.keeper.run('startTotals', { aggregates: spec.aggregates.length, lookupText });
    this.started.catch(() => undefined);
  }

  async count(options: SpanOptions, onStep?: () => unknown): Promise<void> {
    const { view, spec, keeper } = this;
    const { caseSensitive } = view.filter;
    await this.started;
    for await (const { file, result } of mapBatches(view, options, (batch, signal) =>
      options.executor.run('summarise', { ...batch, spec, caseSensitive }, signal),
    )) {
      if (!result) continue;
      file.note(result.findings);
      await keeper.run('addToTotals', result);
      await onStep?.();
    }
    refuseUnknownField(view);
  }

  async top(count: number): Promise<SummaryPage> {
    return this.withOverall(await this.keeper.run('pageOfTotals', { from: 0, count, of: count }));
  }

  /** Always at least one page. */
  async *pages(of = Infinity): AsyncGenerator<SummaryPage> {
    for (let from = 0, distinct = 1; from < Math.min(of, distinct); from += GROUPS_PER_PAGE) {
      const page = await this.keeper.run('pageOfTotals', { from, count: GROUPS_PER_PAGE, of });
      distinct = page.distinct;
      yield this.withOverall(page);
    }
  }

  dispose(): void {
    this.keeper.dispose();
    this.view.dispose();
  }

  /** With no grouping there is always the one group, even of no records. */
  private withOverall(page: SummaryPage): SummaryPage {
    if (page.distinct > 0 || isGrouped(this.spec)) return page;
    const none: Group = {
      value: '',
      count: 0,
      aggregates: this.spec.aggregates.map(() => ({
        count: 0,
        sum: 0,
        min: null,
        max: null,
        mean: null,
        skipped: 0,
      })),
    };
    return { ...page, groups: [none] };
  }
}
