import type { SummarySpec } from '../../../../shared/summary';
import type { Findings } from '../../base/snapshot';
import { Columns, type RecordList } from '../fields/columns';
import type { Scheme } from '../fields/scheme';
import {
  CELL_BLANK,
  CELL_BYTES,
  CELL_UNSPLIT,
  KIND_TEXT,
  KIND_TIME,
  KIND_UNSPLIT,
  STAT_MAX,
  STAT_MIN,
  STAT_WIDTH,
} from '../kernel/field-codes';
import { Groups, type PackedTally } from '../kernel/groups';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { KernelArray } from '../kernel/kernel-array';
import type { TimeContext } from '../time/typed-time';
import { takeCensus, type Census } from '../values/census';
import { measure } from '../values/measures';
import { ValueReader } from '../values/value-reader';

/** One field's values of one kind: each group's statistics, and for percentiles, its counts by bucket. */
interface Measured {
  field: number;
  kind: number;
  stats: Float64Array;
  buckets?: PackedTally;
}

/** The groups of some blocks. Which kind a field is, only all the blocks together can tell, so each is added up apart. */
export interface Subtotal {
  /** With one number for each value: its count. */
  tally: PackedTally;
  /** Records that lack the field that is grouped by. */
  skipped: number;
  measured?: Measured[];
  /** For each aggregate, and last, for the field that is grouped by. */
  censuses?: Census[];
  findings: Findings;
}

const scratch = new Scratch();

class GroupStatistics extends KernelArray {
  private groups = 0;

  /** For so many groups. */
  override reserve(groups: number): number {
    const address = super.reserve(8 * STAT_WIDTH * groups);
    for (; this.groups < groups; this.groups++) {
      heap.doubles[address / 8 + STAT_WIDTH * this.groups + STAT_MIN] = Infinity;
      heap.doubles[address / 8 + STAT_WIDTH * this.groups + STAT_MAX] = -Infinity;
    }
    return address;
  }
}

/** Counts and adds up records by their groups, a block at a time, in the kernel. */
export class Grouper {
  private skipped = 0;
  private readonly columns: Columns;
  private readonly readers: ValueReader[];
  private readonly censuses: Census[];
  private readonly groups = new Groups();
  private readonly measured = new Map<number, { stats: GroupStatistics; buckets?: Groups }>();

  constructor(
    private readonly spec: SummarySpec,
    scheme: Scheme,
    { caseSensitive, context }: { caseSensitive: boolean; context: TimeContext },
    private readonly findings: Findings,
  ) {
    const { aggregates, groupBy } = spec;
    const wishes = aggregates.map((name) => ({ name, keepsFacts: name !== '_level' }));
    this.columns = new Columns(
      scheme,
      groupBy === undefined ? wishes : [...wishes, { name: groupBy }],
      caseSensitive,
    );
    this.readers = aggregates.map((name) => new ValueReader(scheme, name, context, findings));
    this.censuses = Array.from({ length: aggregates.length + 1 }, (): Census => []);
  }

  add(records: RecordList): void {
    const { columns, groups } = this;
    const { count } = columns.read(records);
    const ofCells = scratch.reserve((4 + CELL_BYTES) * count);
    const cells =
      this.spec.groupBy === undefined
        ? this.oneGroup(ofCells + 4 * count)
        : columns.cellsOf(this.readers.length);
    const lacking = groups.add(count, kernel.lengthOfCells(cells, count), (table) =>
      kernel.groupCells(table, cells, count, ofCells),
    );
    this.skipped += lacking;
    if (lacking > 0) this.noteUnsplit();
    for (const field of this.readers.keys()) this.addUp(field, ofCells);
  }

  subtotal(): Subtotal {
    const { groups, skipped, censuses, findings } = this;
    const measured = [...this.measured].map(([key, { stats, buckets }]): Measured => {
      stats.reserve(groups.size);
      const [field, kind] = [Math.floor(key / KIND_TEXT), key % KIND_TEXT];
      return { field, kind, stats: stats.doubles(STAT_WIDTH * groups.size), buckets: buckets?.pack() };
    });
    return { tally: groups.pack(), skipped, measured, censuses, findings };
  }

  release(): void {
    this.groups.release();
    for (const { stats, buckets } of this.measured.values())
      for (const each of [stats, buckets]) each?.release();
  }

  /** Writes cells that all have the empty value, but for those of blank lines. */
  private oneGroup(cells: number): number {
    const { columns } = this;
    heap.words.fill(cells, cells / 4, cells / 4 + 2 * columns.count);
    for (let index = 0; this.readers.length > 0 && index < columns.count; index++)
      if (columns.startOf(0, index) === CELL_BLANK) heap.words[cells / 4 + 2 * index] = CELL_BLANK;
    return cells;
  }

  private noteUnsplit(): void {
    const { columns } = this;
    const { path, firstLine } = columns.records.facts!;
    for (let index = 0; index < columns.count; index++) {
      if (columns.startOf(this.readers.length, index) !== CELL_UNSPLIT) continue;
      (this.censuses.at(-1)![KIND_UNSPLIT] ??= {
        count: 0,
        path,
        line: firstLine + columns.ordinalOf(index),
        order: 0,
      }).count++;
    }
  }

  private addUp(field: number, ofCells: number): void {
    const measures = measure(this.columns, field, this.readers[field]!);
    const { amounts, kinds, decimals, count, seen } = measures;
    takeCensus(this.censuses[field]!, this.columns, field, measures);
    for (let kind = 0; kind < KIND_TEXT; kind++) {
      if (!(seen & (1 << kind))) continue;
      const key = field * KIND_TEXT + kind;
      const hasBuckets = this.spec.percentiles && kind !== KIND_TIME;
      if (!this.measured.has(key))
        this.measured.set(key, {
          stats: new GroupStatistics(),
          buckets: hasBuckets ? new Groups() : undefined,
        });
      const { stats, buckets } = this.measured.get(key)!;
      kernel.addMeasures(ofCells, amounts, kinds, decimals, count, kind, stats.reserve(this.groups.size));
      buckets?.add(count, 8 * count, (table) =>
        kernel.countBuckets(table, ofCells, amounts, kinds, count, kind),
      );
    }
  }
}
