import type { Group, Statistics, SummaryPage, SummarySpec } from '../../../../shared/summary';
import type { MeasureKind } from '../../../../shared/values';
import type { Misfit } from '../../base/misfit';
import { KIND_TEXT, KIND_TIME } from '../kernel/field-codes';
import { addCensus, commonestOf, misfitsOf, type Census } from '../values/census';
import { VALUE_KINDS } from '../values/value-reader';
import type { Subtotal } from './grouper';
import { parseLookup, type LookupTable } from './lookup';
import { PercentileTable } from './percentiles';
import { StatisticsTable } from './statistics';
import { forEachPacked, Tally } from './tally';

interface Tables {
  statistics: StatisticsTable;
  percentiles: PercentileTable;
}

/** The groups of a whole summary, as subtotals arrive. */
export class Totals {
  private readonly tally = new Tally(1);
  private readonly lookup?: LookupTable;
  /** For each aggregate and each kind of measure. */
  private readonly tables: Tables[][];
  private readonly censuses: Census[];
  private total = 0;
  private skipped = 0;
  private ranked: ArrayLike<number> = [];

  constructor(
    private readonly spec: SummarySpec,
    lookupText?: string,
  ) {
    const tablesOf = (_: unknown, kind: number): Tables => ({
      statistics: new StatisticsTable(kind),
      percentiles: new PercentileTable(),
    });
    this.tables = spec.aggregates.map(() => Array.from({ length: KIND_TEXT }, tablesOf));
    this.censuses = Array.from({ length: spec.aggregates.length + 1 }, (): Census => []);
    this.lookup = lookupText === undefined ? undefined : parseLookup(lookupText);
  }

  add({ tally: { numbers: counts }, tally: packed, skipped, measured = [], censuses = [] }: Subtotal): void {
    const { tally } = this;
    const groups = new Int32Array(counts.length);
    this.ranked = [];
    this.skipped += skipped;
    forEachPacked(packed, (value, index) => {
      const group = (groups[index] = tally.find(value));
      tally.numbers[group]! += counts[index]!;
      this.total += counts[index]!;
    });
    for (const { field, kind, stats, buckets } of measured) {
      const { statistics, percentiles } = this.tables[field]![kind]!;
      statistics.merge(stats, groups, tally.size);
      if (buckets) percentiles.merge(buckets, groups);
    }
    for (const [field, census] of censuses.entries()) addCensus(this.censuses[field]!, census);
  }

  /** Largest first, ties by count and then by value. `of` is how many will be asked for in all. */
  page({ from, count, of }: { from: number; count: number; of: number }): SummaryPage {
    const { tally, total, skipped, lookup, spec } = this;
    if (this.ranked.length < Math.min(of, tally.size)) this.ranked = this.rank(of);
    const length = Math.max(0, Math.min(from + count, of, tally.size) - from);
    const groups = Array.from({ length }, (_, index) => this.groupOf(this.ranked[from + index]!));
    const kinds = spec.aggregates.map((_, field) => VALUE_KINDS[this.kindOf(field)] as MeasureKind);
    return { groups, distinct: tally.size, total, skipped, lookupNames: lookup?.names, kinds };
  }

  misfits(): Misfit[] {
    return [
      ...misfitsOf(this.censuses.at(-1)!, '', KIND_TEXT, 'aggregate'),
      ...this.spec.aggregates.flatMap((name, field) =>
        misfitsOf(this.censuses[field]!, name, this.kindOf(field), 'aggregate'),
      ),
    ];
  }

  private kindOf(field: number): number {
    return commonestOf(this.censuses[field]!, KIND_TIME);
  }

  private statisticsOf(group: number, field: number, withPercentiles = this.spec.percentiles): Statistics {
    const { statistics, percentiles } = this.tables[field]![this.kindOf(field)]!;
    const read = statistics.read(group, this.tally.numbers[group]!);
    return withPercentiles ? { ...read, ...percentiles.read(group, read) } : read;
  }

  private groupOf(index: number): Group {
    const value = this.tally.textOf(index);
    const aggregates = this.spec.aggregates.map((_, field) => this.statisticsOf(index, field));
    return { value, count: this.tally.numbers[index]!, aggregates, lookup: this.lookup?.rows.get(value) };
  }

  /** What each group is ranked by. One that has none comes last. */
  private scores(): Float64Array {
    const { rankBy, aggregates } = this.spec;
    const field = aggregates.indexOf(rankBy?.field ?? '');
    if (!rankBy || field < 0) return this.tally.numbers;
    const { statistic } = rankBy;
    return new Float64Array(this.tally.size).map(
      (_, group) => this.statisticsOf(group, field, statistic.startsWith('p'))[statistic] ?? -Infinity,
    );
  }

  /** For the top few, only those that could still be among them are ever sorted. */
  private rank(wanted: number): ArrayLike<number> {
    const { tally } = this;
    const { numbers, size } = tally;
    const scores = this.scores();
    const compare = (a: number, b: number): number =>
      scores[b]! - scores[a]! || numbers[b]! - numbers[a]! || tally.compareValues(a, b);
    if (wanted >= size / 4) return new Uint32Array(size).map((_, index) => index).sort(compare);
    let best: number[] = [];
    let cutoff: number | undefined;
    for (let index = 0; index < size; index++) {
      if (cutoff !== undefined && compare(index, cutoff) > 0) continue;
      if (best.push(index) < 2 * wanted) continue;
      best = best.sort(compare).slice(0, wanted);
      cutoff = best.at(-1);
    }
    return best.sort(compare).slice(0, wanted);
  }
}
