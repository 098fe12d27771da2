import { UserError } from '../../../../shared/errors';
import { OTHER_TEMPLATE, type Ranking, type Template, type TemplatePage } from '../../../../shared/templates';
import type { Comparison } from './change';
import { addRow, ranked, type Rows } from './rows';
import { MOST_WEIGHT, WEIGHTS } from './sampling';
import { TemplateSet, templateSetOf, type Learnt } from './template-set';

/** What is counted: templates; or skeletons, to learn templates from, but for those that fit one of some `families`. */
export type Counting = { templates: Learnt } | { templates?: undefined; families?: Learnt };

/** The rows of some blocks. */
export interface TemplateSubtotal {
  rows: Template[];
  /** For skeletons: each row's rank; and the hash and the count of every skeleton, also of those that have no row. */
  ranks: number[];
  hashes: Float64Array;
}

export interface PageWish {
  ranking: Ranking;
  top: number;
  comparison?: Comparison;
}

/** A template with fewer messages is no cause of there being too many. */
const FAMILY_SHARE = 1 / 1000;
const LEAST_FAMILY = 4;
/** A skeleton takes one place for each so many characters, since joining costs memory for each word. */
const PLACE_LENGTH = 200;

const placesOf = (text: string): number => Math.ceil(text.length / PLACE_LENGTH);

/** The rows of a whole count, as subtotals arrive. */
export class TemplateTotals {
  private readonly rows: Rows = new Map();
  private readonly ranks = new Map<string, number>();
  private places = 0;
  private cutoff = Infinity;
  private weights?: Uint32Array;
  private learnt?: { skeletons: number; cutoff: number; set: TemplateSet };

  constructor(
    private readonly counting: Counting,
    private readonly limit: number,
  ) {}

  /** Returns the rank from which skeletons are no longer kept. */
  add({ rows, ranks, hashes }: TemplateSubtotal): number {
    for (const [at, row] of rows.entries()) {
      if ((ranks[at] ?? 0) >= this.cutoff) continue;
      if (!this.rows.has(row.text)) this.places += this.counting.templates ? 1 : placesOf(row.text);
      addRow(this.rows, row.text, row);
      if (at < ranks.length) this.ranks.set(row.text, ranks[at]!);
    }
    for (let at = 0; at < hashes.length; at += 2) {
      const weights = (this.weights ??= new Uint32Array(new SharedArrayBuffer(4 * WEIGHTS)));
      weights[hashes[at]! % WEIGHTS] = Math.min(
        MOST_WEIGHT,
        weights[hashes[at]! % WEIGHTS]! + hashes[at + 1]!,
      );
    }
    if (this.places > 3 * this.limit) this.prune();
    return this.cutoff;
  }

  /** With `weights`, there were too many skeletons, and a first count has given only the families among them. */
  learn(): { json: SharedArrayBuffer; weights?: Uint32Array } {
    const set = this.templateSet();
    if (this.cutoff === Infinity || (!this.counting.templates && this.counting.families))
      return { json: set.share() };
    const least = Math.max(LEAST_FAMILY, FAMILY_SHARE * this.limit);
    return { json: set.families(least).share(), weights: this.weights };
  }

  page({ ranking, top, comparison }: PageWish): TemplatePage {
    const set = this.templateSet();
    const rows: Rows = this.counting.templates ? this.rows : new Map<string, Template>();
    if (rows !== this.rows)
      for (const [skeleton, row] of this.rows) addRow(rows, set.templateOf(skeleton), row);
    const all = ranked([...rows.values()], ranking, comparison);
    return {
      templates: all.slice(0, top),
      distinct: all.length,
      total: [...rows.values()].reduce((sum, { count }) => sum + count, 0),
      others: set.isFull ? (rows.get(OTHER_TEMPLATE)?.count ?? 0) : 0,
    };
  }

  private templateSet(): TemplateSet {
    const { counting } = this;
    if (counting.templates) return templateSetOf(counting.templates);
    this.prune();
    const { cutoff, rows, learnt } = this;
    if (learnt?.skeletons === rows.size && learnt.cutoff === cutoff) return learnt.set;
    const known = counting.families ? templateSetOf(counting.families) : new TemplateSet();
    const set = known.with([...rows.keys()], counting.families && cutoff < Infinity);
    this.learnt = { skeletons: rows.size, cutoff, set };
    return set;
  }

  private prune(): void {
    if (this.counting.templates)
      throw new UserError('So much has been added to the file that its templates have to be counted again');
    if (this.places <= this.limit) return;
    const byRank = [...this.ranks].sort(([, a], [, b]) => a - b);
    let taken = 0;
    this.cutoff = byRank.find(([text]) => (taken += placesOf(text)) > this.limit)![1];
    for (const [text, rank] of byRank) {
      if (rank < this.cutoff) continue;
      this.places -= placesOf(text);
      this.ranks.delete(text);
      this.rows.delete(text);
    }
  }
}

/** A page of some rows alone. */
export function previewTemplates({
  counting,
  rows,
  wish,
}: {
  counting: Counting;
  rows: Template[];
  wish: PageWish;
}): TemplatePage {
  const totals = new TemplateTotals(counting, Infinity);
  totals.add({ rows, ranks: [], hashes: new Float64Array(0) });
  return totals.page(wish);
}
