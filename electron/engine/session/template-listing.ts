import { isDeepStrictEqual } from 'node:util';
import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { MAX_TEMPLATES } from '../../../shared/limits';
import type { Notice } from '../../../shared/status';
import { OTHER_TEMPLATE, type Period, type TemplateList } from '../../../shared/templates';
import { NO_FILTER, type FilterSpec } from '../../../shared/view-spec';
import { abortable } from '../base/abortable';
import type { SpanOptions } from '../sinks/dealer';
import { settle } from '../sinks/spans';
import { TemplateCount } from '../sinks/template-count';
import { comparisonOf } from '../view/comparison';
import { refuseUnknownField } from '../view/field-notices';
import { refuseUntimed, timeNoticesOf } from '../view/time-notices';
import { periodOf } from '../view/timeline';
import type { View } from '../view/view';
import type { Periods } from '../worker/summary/template-tally';
import type { Comparison } from '../worker/templates/change';
import type { PageWish } from '../worker/templates/template-totals';
import type { Lease } from './shared';
import { viewToCount, type Learning } from './template-learner';
import { steadily, type Workshop } from './workshop';

export interface ListWish {
  filter: FilterSpec;
  maxMatches?: number;
  /** The filter's range of time then leaves nothing out, and is set against the rest. */
  compares?: boolean;
  /** It is watched as it forms, and has plots. */
  isShown?: boolean;
}

const NO_TEMPLATES = { templates: [], distinct: 0, total: 0, others: 0 };

/** The templates of a filter's matches. Unless they are known, they are first learnt from the whole document. */
export class TemplateListing {
  readonly view: Lease<View>;
  /** Of the filter's range alone. */
  private readonly ranged?: Lease<View>;
  private readonly leases: Lease<unknown>[] = [];
  private learning?: Lease<Learning>;
  private own?: TemplateCount;
  private periods: Periods & { whole?: Period; comparison?: Comparison } = {};

  constructor(
    private readonly workshop: Workshop,
    private readonly wish: ListWish,
  ) {
    const { filter, maxMatches, compares } = wish;
    const { since, until, fields } = filter;
    this.view = this.viewOf(
      compares ? { ...filter, since: undefined, until: undefined } : filter,
      maxMatches,
    );
    if (since !== undefined || until !== undefined)
      this.ranged = this.viewOf({ ...NO_FILTER, since, until, fields });
  }

  /** Nothing while the templates are being learnt, unless that is the count of this list. */
  private get shown(): TemplateCount | undefined {
    const learning = this.learning?.value.isTimely ? this.learning.value : undefined;
    const hasRange =
      !this.wish.compares ||
      (this.periods.range && isDeepStrictEqual(learning?.periods.range, this.periods.range));
    return this.own ?? (this.isOfAll && learning?.countsAll && hasRange ? learning.count : undefined);
  }

  private get isOfAll(): boolean {
    const { hasConditions, maxMatches } = this.view.value;
    return !hasConditions && maxMatches === Infinity;
  }

  /** Keeps the learning that an earlier list has begun, and what it has counted. */
  takeOver({ learning }: TemplateListing): void {
    if (learning)
      this.learning = this.workshop.templates.learn(this.wish.filter.fields, learning.value.periods);
  }

  async count(options: SpanOptions, onStep?: () => void): Promise<void> {
    const { workshop, wish, isOfAll } = this;
    const { templates: learner, context } = workshop;
    const { times, document } = context.catalog;
    const { fields, range, unique } = wish.filter;
    if (wish.compares && (range ?? unique ?? wish.maxMatches) !== undefined)
      throw new UserError(
        'Comparing needs the whole log, so it cannot go with a range of lines, unique lines or a limit on matches',
      );
    if (wish.compares || (wish.isShown && times.isWhole && times.span)) await this.findPeriods(options);
    let templates = learner.knownFor(fields);
    // Learning takes long in a large file, and meanwhile the matches' own skeletons give a first list.
    if (!templates && wish.isShown && !isOfAll && !this.view.value.time?.lacksTemplates)
      await this.countOwn(new TemplateCount(this.view.value, this.periods), options, onStep);
    if (!templates) {
      options.signal.throwIfAborted();
      const earlier = this.learning;
      const { value: learning } = (this.learning = learner.learn(fields, this.periods));
      earlier?.release();
      const step = (): void => {
        options.onProgress?.(learning.bytesDone);
        onStep?.();
      };
      learning.events.on('step', step);
      templates = await abortable(learning.learnt, options.signal).finally(() =>
        learning.events.off('step', step),
      );
    }
    if (wish.isShown && !this.periods.whole) await this.findPeriods(options);
    const learning = this.learning?.value.isTimely ? this.learning.value : undefined;
    const spell = ({ plot, range }: Periods): string => JSON.stringify([plot, range]);
    const isCounted =
      learning?.edits === document.edits &&
      spell(learning.periods) === spell(this.periods) &&
      (await abortable(learning.learnt, options.signal)) === templates;
    if (!(isCounted && isOfAll && learning.countsAll))
      await this.countOwn(
        new TemplateCount(this.view.value, { ...this.periods, templates }),
        options,
        onStep,
      );
    refuseUnknownField(this.view.value);
  }

  async page(wish: Omit<PageWish, 'comparison'>, signal: AbortSignal): Promise<TemplateList> {
    const { range, comparison } = this.periods;
    const { shown } = this;
    const page = (await shown?.page({ ...wish, comparison }, signal)) ?? NO_TEMPLATES;
    const { clock } = this.workshop.context.catalog.times;
    return { ...page, ranking: wish.ranking, plot: shown?.plot, range, clock };
  }

  /** Of a list that has been counted. */
  noticesOn({ others, range, distinct }: TemplateList): Notice[] {
    const { whole } = this.periods;
    const texts = [
      others > 0 &&
        `there are more than ${formatCount(MAX_TEMPLATES)} templates, which is the limit, so the rarest are counted as "${OTHER_TEMPLATE}"`,
      range &&
        whole &&
        range.from <= whole.from &&
        range.to >= whole.to &&
        distinct === 0 &&
        'the range takes in the whole log, so there is nothing to compare it with',
    ];
    const isOutside = range && whole && (range.to <= whole.from || range.from >= whole.to);
    return [
      ...(range ? timeNoticesOf(this.ranged!.value, { found: !isOutside }) : []),
      ...texts.flatMap((message): Notice[] =>
        message ? [{ kind: 'files', path: '', message, isError: false }] : [],
      ),
    ];
  }

  dispose(): void {
    this.own?.dispose();
    for (const lease of [this.learning, ...this.leases]) lease?.release();
  }

  private viewOf(filter: FilterSpec, maxMatches?: number): Lease<View> {
    const lease = viewToCount((...wish) => this.workshop.view(...wish), filter, maxMatches);
    this.leases.push(lease);
    return lease;
  }

  /** A count that has been shown stays until the next is whole. */
  private async countOwn(count: TemplateCount, options: SpanOptions, onStep?: () => void): Promise<void> {
    const earlier = this.shown;
    if (!earlier) this.own = count;
    try {
      options.signal.throwIfAborted();
      await steadily(count.view, () => count.count(options, onStep));
    } catch (error) {
      count.dispose();
      throw error;
    }
    if (this.own !== count) this.own?.dispose();
    this.own = count;
  }

  private async findPeriods(options: SpanOptions): Promise<void> {
    const { ranged, wish } = this;
    const lease = this.workshop.view(NO_FILTER);
    const all = lease.value;
    this.leases.push(lease);
    if (ranged) await settle(ranged.value, { ...options, looksBack: true });
    if (ranged && wish.compares) refuseUntimed(ranged.value);
    const { from = -Infinity, to = Infinity } = ranged?.value.time!.settled?.bounds ?? {};
    const whole = await periodOf(all, {}, options);
    const plot = wish.compares ? whole : await periodOf(all, { from, to }, options);
    this.periods = {
      whole,
      comparison: wish.compares && whole ? await comparisonOf(all, { from, to }, whole, options) : undefined,
      plot: wish.isShown ? plot : undefined,
      range: wish.compares ? { from, to } : undefined,
    };
  }
}
