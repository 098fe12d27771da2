import {
  isGrouped,
  PERCENTILES,
  type Group,
  type SummaryPage,
  type SummarySpec,
} from '../../../shared/summary';
import type { Misfit } from '../base/misfit';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { Keeper } from '../threads/keeper';
import { refuseUnknownField } from '../view/field-notices';
import type { View } from '../view/view';
import { inZoneOf, timeContextOf } from '../view/view-time';
import type { LineSpan } from '../worker/block/select';
import type { Subtotal } from '../worker/summary/grouper';
import type { Planned } from '../worker/tasks/planned';
import type { TimeContext } from '../worker/time/typed-time';
import { mapBatches } from './batches';
import type { SpanOptions } from './dealer';

const GROUPS_PER_PAGE = 5000;
const MANY_GROUPS = 5000;

/** The fields that a summary reads. */
export function fieldsOf({ groupBy, aggregates }: SummarySpec): string[] {
  return [...(groupBy === undefined ? [] : [groupBy]), ...aggregates];
}

/** The groups of a view's entries. They can be read while they are being counted. */
export class Summary {
  /** Known once it has been counted. */
  misfits: Misfit[] = [];
  private readonly keeper: Keeper;
  /** One for all the tasks, so that times are printed on the clock that they were read on. */
  private context?: TimeContext;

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
    await keeper.run('startTotals', { spec, lookupText });
    const summarise = (file: File, batch: Planned & { lines: LineSpan }, work: Work): Promise<Subtotal> => {
      const context = inZoneOf(file, (this.context ??= timeContextOf(catalog)));
      return catalog.ledger.read(file, 'summarise', { ...batch, spec, caseSensitive, context }, work);
    };
    // Merging many groups takes long, so fewer tasks are better; unless the values hardly repeat.
    let hasManyGroups = false;
    for await (const subtotal of mapBatches(view, options, summarise, () =>
      hasManyGroups ? 'large' : 'usual',
    )) {
      const counts = subtotal.tally.numbers;
      const records = counts.reduce((sum, count) => sum + count, 0);
      hasManyGroups ||= counts.length > MANY_GROUPS && counts.length < 0.9 * records;
      await keeper.run('addToTotals', subtotal);
      await onStep?.();
    }
    this.misfits = await keeper.run('misfitsOfTotals', {});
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
  private withOverall(counted: SummaryPage): SummaryPage {
    const page = { ...counted, clock: this.context?.clock };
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
        ...Object.fromEntries(this.spec.percentiles ? PERCENTILES.map((name) => [name, null]) : []),
      })),
    };
    return { ...page, groups: [none] };
  }
}
