import { ROW_TEXT_LIMIT } from '../../../../shared/limits';
import { PLOT_BARS, type Period, type Template } from '../../../../shared/templates';
import type { Block } from '../block/block';
import { EntrySources } from '../block/sources';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { KernelArray } from '../kernel/kernel-array';
import * as code from '../kernel/skeleton-codes';
import { addRow, type Rows } from '../templates/rows';
import { rankOf, type Sampling } from '../templates/sampling';
import { Skeletons } from '../templates/skeletons';
import { templateSetOf } from '../templates/template-set';
import type { Counting, TemplateSubtotal } from '../templates/template-totals';

/** What entries are counted by, besides their templates. */
export interface Periods {
  plot?: Period;
  range?: Period;
}

export type TallySpec = Counting & Periods & { sampling: Sampling };

/** Where lines hardly repeat, the table is emptied at this size. */
const MOST_SKELETONS = 8192;

const NEVER: Period = { from: Infinity, to: Infinity };
const scratch = new Scratch();

/** For each skeleton, the numbers of kernel/skeleton-codes.ts. */
class Facts extends KernelArray {
  private skeletons = 0;

  constructor(private readonly width: number) {
    super();
  }

  /** For so many skeletons. */
  override reserve(skeletons: number): number {
    const address = super.reserve(8 * this.width * skeletons);
    for (; this.skeletons < skeletons; this.skeletons++)
      this.of(this.skeletons).set([Infinity, -Infinity], code.FACT_FIRST);
    return address;
  }

  of(skeleton: number): Float64Array {
    const start = this.address / 8 + this.width * skeleton;
    return heap.doubles.subarray(start, start + this.width);
  }
}

/** Counts entries by their skeletons, a block at a time. */
export class TemplateTally {
  private readonly bars: number;
  private readonly rows: Rows = new Map();
  private readonly ranks = new Map<string, number>();
  private readonly hashes: number[] = [];
  private skeletons = new Skeletons();
  private facts: Facts;
  private readonly examples = new Map<number, { time: number; line: Buffer }>();

  constructor(
    private readonly spec: TallySpec,
    private readonly layout: string,
  ) {
    this.bars = spec.plot ? PLOT_BARS : 0;
    this.facts = new Facts(code.FACT_BARS + this.bars);
  }

  /** Some of a block's own entries, numbered as in `Stamps`; or all of them. */
  add(block: Block, entries?: number[]): void {
    if (this.skeletons.size > MOST_SKELETONS) this.flush();
    const { stamps } = block;
    const pick = <Values extends Uint32Array | Float64Array | Uint8Array>(all: Values): Values =>
      (entries
        ? all.slice(0, entries.length).map((_, at) => all[entries[at]!]!)
        : all.subarray(1, stamps.count + 1)) as Values;
    const sources = new EntrySources(block, pick(stamps.starts));
    const { count, lines } = sources;
    const numbers = this.skeletons.number(sources);
    const facts = this.facts.reserve(this.skeletons.size);
    const times = scratch.reserve(9 * count);
    const levels = times + 8 * count;
    heap.doubles.set(pick(stamps.times), times / 8);
    heap.bytes.set(pick(stamps.levels), levels);
    const { range = NEVER, plot = NEVER } = this.spec;
    const found = kernel.addFacts(
      numbers,
      times,
      levels,
      lines,
      count,
      range.from,
      range.to,
      plot.from,
      plot.to,
      this.bars,
      facts,
    );
    for (let at = 0; at < found; at++) this.takeExample(heap.words[numbers / 4 + at]!, lines);
  }

  subtotal(): TemplateSubtotal {
    this.flush();
    return {
      rows: [...this.rows.values()],
      ranks: [...this.ranks.values()],
      hashes: Float64Array.from(this.hashes),
    };
  }

  release(): void {
    this.skeletons.release();
    this.facts.release();
  }

  /** The kernel has chosen among one block's entries. */
  private takeExample(skeleton: number, lines: number): void {
    const facts = this.facts.of(skeleton);
    const cell = lines / 4 + 2 * (facts[code.FACT_EXAMPLE]! - 1);
    const [start, end] = [heap.words[cell]!, heap.words[cell + 1]!];
    const last = Math.min(end, start + 4 * ROW_TEXT_LIMIT);
    const [time, known] = [facts[code.FACT_FIRST]!, this.examples.get(skeleton)];
    if (!known || time < known.time || known.line.compare(heap.bytes, start, last) > 0)
      this.examples.set(skeleton, { time, line: Buffer.from(heap.bytes.subarray(start, last)) });
    facts[code.FACT_EXAMPLE] = 0;
  }

  private rowOf(skeleton: number): Template {
    const facts = this.facts.of(skeleton);
    return {
      text: '',
      count: facts[code.FACT_COUNT]!,
      level: facts[code.FACT_LEVEL]!,
      first: facts[code.FACT_FIRST]!,
      last: facts[code.FACT_LAST]!,
      example: this.examples.get(skeleton)!.line.toString().slice(0, ROW_TEXT_LIMIT),
      inside: facts[code.FACT_INSIDE]!,
      outside: facts[code.FACT_OUTSIDE]!,
      bars: this.spec.plot && Array.from(facts.subarray(code.FACT_BARS)),
    };
  }

  private flush(): void {
    const { spec, skeletons, rows, layout } = this;
    for (let skeleton = 0; skeleton < skeletons.size; skeleton++) {
      if (spec.templates) {
        addRow(
          rows,
          templateSetOf(spec.templates).templateOf(layout + skeletons.textOf(skeleton)),
          this.rowOf(skeleton),
        );
        continue;
      }
      const hash = skeletons.hashOf(skeleton);
      const rank = rankOf(hash, spec.sampling);
      if (!spec.families) this.hashes.push(hash, this.facts.of(skeleton)[code.FACT_COUNT]!);
      if (rank >= spec.sampling.cutoff) continue;
      const text = layout + skeletons.textOf(skeleton);
      if (spec.families && templateSetOf(spec.families).find(text) !== undefined) continue;
      addRow(rows, text, this.rowOf(skeleton));
      this.ranks.set(text, rank);
    }
    this.release();
    this.examples.clear();
    [this.skeletons, this.facts] = [new Skeletons(), new Facts(code.FACT_BARS + this.bars)];
  }
}
