import { isGrouped, type Group, type SummaryPage, type SummarySpec } from '../../../shared/summary';
import { Keeper } from '../threads/keeper';
import { refuseUnknownField } from '../view/field-notices';
import type { View } from '../view/view';
import { mapBatches } from './batches';
import type { SpanOptions } from './dealer';

const GROUPS_PER_PAGE = 5000;

/** The fields that a summary reads. */
export function fieldsOf({ groupBy, aggregates }: SummarySpec): string[] {
  return [...(groupBy === undefined ? [] : [groupBy]), ...aggregates];
}

/** The groups of a view's entries. They can be read while they are being counted. */
export class Summary {
  private readonly keeper: Keeper;

  constructor(
    readonly view: View,
    readonly spec: SummarySpec,
    private readonly options: { caseSensitive: boolean; lookupText?: string },
  ) {
    this.keeper = new Keeper(view.context.lanes.startKeeper());
  }

  async count(options: SpanOptions, onStep?: () => unknown): Promise<void> {
    const { view, spec, keeper } = this;
    const { caseSensitive, lookupText } = this.options;
    const { catalog } = view.context;
    const { files } = view.document;
    await keeper.run('startTotals', { aggregates: spec.aggregates.length, lookupText });
    for await (const subtotal of mapBatches(view, options, (file, batch, work) =>
      catalog.ledger.read(file, 'summarise', { ...batch, spec, caseSensitive }, work),
    )) {
      await keeper.run('addToTotals', subtotal);
      await onStep?.();
    }
    await catalog.confirm(files);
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
