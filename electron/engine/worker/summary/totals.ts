import type { Group, SummaryPage } from '../../../../shared/summary';
import type { Findings } from '../../base/snapshot';
import { parseLookup, type LookupTable } from './lookup';
import { mergeStatistics, readStatistics, startOf, widthFor } from './statistics';
import { forEachPacked, Tally, type PackedTally } from './tally';

export interface Subtotal {
  tally: PackedTally;
  skipped: number;
  findings: Findings;
}

/** The groups of a whole summary, as subtotals arrive. */
export class Totals {
  private readonly tally: Tally;
  private readonly lookup?: LookupTable;
  private total = 0;
  private skipped = 0;
  private ranked: ArrayLike<number> = [];

  constructor(
    private readonly aggregates: number,
    lookupText?: string,
  ) {
    this.tally = new Tally(widthFor(aggregates));
    this.lookup = lookupText === undefined ? undefined : parseLookup(lookupText);
  }

  add({ tally: { numbers }, tally: packed, skipped }: Subtotal): void {
    const { tally } = this;
    this.ranked = [];
    this.skipped += skipped;
    forEachPacked(packed, (value, index) => {
      const [at, from] = [tally.find(value) * tally.width, index * tally.width];
      tally.numbers[at]! += numbers[from]!;
      this.total += numbers[from]!;
      for (let field = 0; field < this.aggregates; field++)
        mergeStatistics(tally.numbers, at + startOf(field), numbers, from + startOf(field));
    });
  }

  /** Largest count first, ties by value. `of` is how many will be asked for in all. */
  page({ from, count, of }: { from: number; count: number; of: number }): SummaryPage {
    const { tally, total, skipped, lookup } = this;
    if (this.ranked.length < Math.min(of, tally.size)) this.ranked = this.rank(of);
    const length = Math.max(0, Math.min(from + count, of, tally.size) - from);
    const groups = Array.from({ length }, (_, index) => this.groupOf(this.ranked[from + index]!));
    return { groups, distinct: tally.size, total, skipped, lookupNames: lookup?.names };
  }

  private groupOf(index: number): Group {
    const { numbers, width } = this.tally;
    const value = this.tally.textOf(index);
    const count = numbers[index * width]!;
    const aggregates = Array.from({ length: this.aggregates }, (_, field) =>
      readStatistics(numbers, index * width + startOf(field), count),
    );
    return { value, count, aggregates, lookup: this.lookup?.rows.get(value) };
  }

  /** For the top few, only those that could still be among them are ever sorted. */
  private rank(wanted: number): ArrayLike<number> {
    const { tally } = this;
    const { numbers, width, size } = tally;
    const compare = (a: number, b: number): number =>
      numbers[b * width]! - numbers[a * width]! || tally.compareValues(a, b);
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
