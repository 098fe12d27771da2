import type { Progress } from '../../../shared/progress';
import { templatesIn, partField } from '../../../shared/query/template-terms';
import type { SessionStatus } from '../../../shared/status';
import type { SummarySpec } from '../../../shared/summary';
import type { Ranking, TemplateList } from '../../../shared/templates';
import type { FilterSpec } from '../../../shared/view-spec';
import { LiveSummary } from './live-summary';
import { LiveTemplates, wishToList } from './live-templates';
import type { SummaryWish, Workshop } from './workshop';

/** What a window counts of the filter's matches beside its rows: a summary, the templates, and the values of a part of one. */
export class Panels {
  private summary?: LiveSummary;
  private lookup?: { name: string; text: string };
  private templates?: { live: LiveTemplates; ranking: Ranking };
  private values?: { live: LiveSummary; part: number };

  constructor(
    private readonly workshop: Workshop,
    private readonly screen: { readonly filter: FilterSpec },
    private readonly onChange: () => void,
  ) {}

  /** What the summary in view is of. */
  get summaryWish(): SummaryWish | undefined {
    return this.summary?.wish;
  }

  get templateList(): TemplateList | undefined {
    return this.templates?.live.list;
  }

  get progress(): Progress | undefined {
    return this.all.map((live) => live.status().progress).find(Boolean);
  }

  private get all(): (LiveSummary | LiveTemplates)[] {
    return [this.summary, this.templates?.live, this.values?.live].filter((live) => live !== undefined);
  }

  has(state: 'running' | 'cancelled'): boolean {
    return this.all.some((live) => live.status().state === state);
  }

  status(): Pick<SessionStatus, 'summary' | 'templates' | 'partValues'> {
    return {
      summary: this.summary && { ...this.summary.status(), lookupName: this.lookup?.name },
      templates: this.templates?.live.status(),
      partValues: this.values?.live.status(),
    };
  }

  /** With no spec, there is no summary. */
  summarise(spec?: SummarySpec): void {
    const lookupText = spec?.groupBy === undefined ? undefined : this.lookup?.text;
    this.summary?.stop();
    this.summary =
      spec && new LiveSummary(this.workshop, { filter: this.screen.filter, spec, lookupText }, this.onChange);
    this.onChange();
  }

  setLookup(lookup?: { name: string; text: string }): void {
    this.lookup = lookup;
    if (this.summary) this.summarise(this.summary.wish.spec);
  }

  /**
   * With no ranking, there is no list. Templates that the file has outgrown are learnt `anew` if that is asked, and when
   * the list opens, unless the filter has a use for them as they are.
   */
  listTemplates(ranking?: Ranking, anew = false): void {
    const { workshop, templates: earlier } = this;
    const { filter } = this.screen;
    const isInUse = templatesIn(filter, 'chosen').length + templatesIn(filter, 'hidden').length > 0;
    if (ranking && workshop.templates.areBehind && (anew || (!earlier && !isInUse)))
      workshop.templates.forget();
    this.startList(ranking, !anew);
    if (anew) this.countValues(this.values?.part);
  }

  /** Of a varying part of the template that the filter keeps to. With no part, there are none. */
  countValues(part?: number): void {
    const { filter } = this.screen;
    const spec = { groupBy: partField(part ?? 0), aggregates: [] };
    this.values?.live.stop();
    this.values = part
      ? {
          part,
          live: new LiveSummary(this.workshop, { filter, spec }, this.onChange),
        }
      : undefined;
    this.onChange();
  }

  /** For another `filter`, or other `content`; or for what was `cancelled`. */
  restart(cause: 'filter' | 'content' | 'cancelled'): void {
    const isDue = (live?: LiveSummary | LiveTemplates): unknown =>
      live && (cause !== 'cancelled' || live.status().state === cause);
    if (isDue(this.summary)) this.summarise(this.summary!.wish.spec);
    if (isDue(this.templates?.live)) this.startList(this.templates!.ranking, cause === 'filter');
    if (isDue(this.values?.live)) this.countValues(this.values!.part);
  }

  cancel(): void {
    for (const live of this.all) if (live.status().state === 'running') live.stop();
  }

  close(): void {
    for (const live of this.all) live.stop();
  }

  private startList(ranking: Ranking | undefined, mayKeep: boolean): void {
    const { live: earlier } = this.templates ?? {};
    const { filter } = this.screen;
    const hasRange = filter.since !== undefined || filter.until !== undefined;
    const used = ranking === 'change' && !hasRange ? 'commonest' : ranking;
    const wish = used && wishToList(filter, used);
    const keeps =
      mayKeep && earlier && !earlier.isStopped && JSON.stringify(wish) === JSON.stringify(earlier.wish);
    const live = keeps
      ? earlier
      : wish && new LiveTemplates(this.workshop, wish, used, this.onChange, earlier);
    if (keeps) earlier.rankBy(used!);
    else earlier?.stop();
    this.templates = live && { live, ranking: ranking! };
    this.onChange();
  }
}
