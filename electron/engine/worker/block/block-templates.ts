import { heap } from '../kernel/kernel';
import { partsOf, unmasked } from '../templates/parts';
import { Skeletons } from '../templates/skeletons';
import { templateSetOf, type Learnt, type TemplateSet } from '../templates/template-set';
import { EntrySources, layoutOf, type EntryLines } from './sources';

/** All that is needed to give an entry its template, and that template's parts. */
export interface Labelled {
  label: Label;
  source: string;
}

/** Keeps a thread's memory flat where nearly every line has a skeleton of its own. */
const KEPT_SKELETONS = 20_000;

/** A skeleton's template. */
class Label {
  readonly template: string;
  private parts?: [number, number][];

  constructor(
    private readonly set: TemplateSet,
    private readonly layout: string,
    private readonly skeleton: string,
  ) {
    this.template = set.templateOf(layout + skeleton);
  }

  /** `part` counts from 1. */
  partIn(source: string, part: number): string | undefined {
    const { set, layout, skeleton } = this;
    const text = skeleton.slice(1);
    if (!this.parts) {
      const message = set.messageOf(layout + skeleton);
      const offset = text.length - message.length;
      this.parts = (partsOf(this.template, message) ?? []).map(([start, end]) => [
        offset + start,
        offset + end,
      ]);
    }
    const span = this.parts[part - 1];
    return span && unmasked(source, text, ...span);
  }
}

let known: { key: string; skeletons: Skeletons; labels: Label[] } | undefined;

/** The templates of a block's entries, numbered as in `Stamps`. */
export class BlockTemplates {
  /** Still valid when other blocks have been read. */
  readonly last?: Labelled;
  private readonly sources: EntrySources;
  private readonly labels: Label[];

  /** `carried` is the entry that runs on into the block. */
  constructor(
    block: EntryLines,
    learnt: Learnt,
    private readonly carried?: Labelled,
  ) {
    const { starts, count } = block.stamps;
    const layout = layoutOf(block.access);
    const key = `${learnt.id} ${layout}`;
    if (known?.key !== key || known.skeletons.size > KEPT_SKELETONS) {
      known?.skeletons.release();
      known = { key, skeletons: new Skeletons(), labels: [] };
    }
    const { skeletons, labels } = known;
    this.sources = new EntrySources(block, starts.subarray(1, count + 1));
    const numbers = skeletons.number(this.sources) / 4;
    while (labels.length < skeletons.size)
      labels.push(new Label(templateSetOf(learnt), layout, skeletons.textOf(labels.length)));
    this.labels = new Array<Label>(count);
    for (let index = 0; index < count; index++) this.labels[index] = labels[heap.words[numbers + index]!]!;
    this.last = this.labelledAt(count);
  }

  /** With a `part`, the text that stands there. Nothing before a log's first entry. */
  of(entry: number, part?: number): string | undefined {
    if (part === undefined) return (entry > 0 ? this.labels[entry - 1] : this.carried?.label)?.template;
    const { label, source } = this.labelledAt(entry) ?? {};
    return label?.partIn(source!, part);
  }

  private labelledAt(entry: number): Labelled | undefined {
    return entry > 0
      ? { label: this.labels[entry - 1]!, source: this.sources.textOf(entry - 1) }
      : this.carried;
  }
}
