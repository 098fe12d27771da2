import type { SummarySpec, SummaryStatus } from '../../../shared/summary';
import type { FilterSpec } from '../../../shared/view-spec';
import type { SpanOptions } from '../sinks/spans';
import { fieldsOf, Summary } from '../sinks/summary';
import { View, type ViewContext } from '../view/view';
import { LiveSummary } from './live-summary';

interface Surroundings {
  context: ViewContext;
  filter: () => FilterSpec;
  options: () => Omit<SpanOptions, 'signal'>;
  onChange: () => void;
}

/** A session's summary, which starts again whenever what it is about changes. */
export class Summaries {
  current?: LiveSummary;
  private lookup?: { name: string; text: string };

  constructor(private readonly surroundings: Surroundings) {}

  status(): SummaryStatus | undefined {
    return this.current && { ...this.current.status(), lookupName: this.lookup?.name };
  }

  /** With no spec, there is no summary. */
  show(spec?: SummarySpec): void {
    const { context, filter, options, onChange } = this.surroundings;
    this.current?.dispose();
    this.current = undefined;
    if (spec) {
      const lookupText = spec.groupBy === undefined ? undefined : this.lookup?.text;
      this.current = new LiveSummary(
        new Summary(
          new View(context, { ...filter(), before: 0, after: 0 }, { otherFields: fieldsOf(spec) }),
          spec,
          { caseSensitive: filter().caseSensitive, lookupText },
        ),
        onChange,
      );
      void this.current.run(options());
    }
    onChange();
  }

  restart(): void {
    if (this.current) this.show(this.current.summary.spec);
  }

  setLookup(lookup?: { name: string; text: string }): void {
    this.lookup = lookup;
    this.restart();
  }
}
