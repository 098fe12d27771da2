import { OTHER_TEMPLATE, VARYING } from '../../../../shared/templates';
import { OF_LINE, OF_MESSAGE } from '../kernel/skeleton-codes';
import { asItIs, draftOf, fits, keyOf, textOf, type Draft } from './draft';
import { headerEndOf, learnHeader } from './header';
import type { Stop } from './header-fields';
import { addTo } from './lists';
import { merge } from './merge';
import { VALUES } from './places';
import { SLOT } from './words';

// A skeleton here is led by its file's layout, since files that differ in that differ in their headers too. That is the
// formats of its stamps, as a JSON array, and then what its samples have shown of its header.

/** A document's templates, as JSON that all threads share. */
export interface Learnt {
  /** Unique in this process. */
  id: number;
  json: SharedArrayBuffer;
}

interface Data {
  headers: [layout: string, Stop[]][];
  /** Each template, and the messages that it was learnt from. */
  drafts: (Omit<Draft, 'members'> & { messages: string[]; hasManyValues: boolean })[];
  /** The log has more templates than these. */
  isFull: boolean;
}

const MESSAGE_LEAD = String.fromCharCode(OF_MESSAGE);
const LEAD = new RegExp(`[${String.fromCharCode(OF_LINE)}${MESSAGE_LEAD}]`);

const layoutOf = (skeleton: string): string => skeleton.slice(0, skeleton.search(LEAD) + 1);
/** Of all the files that have such stamps. */
const pooled = (layout: string): string => layout.slice(0, layout.lastIndexOf(']') + 1) + layout.slice(-1);
const spell = (draft: Pick<Draft, 'words' | 'gaps'>): string => textOf(draft).replaceAll(SLOT, VARYING);

/** A record's message has a header only if it is a whole line of another log, as Docker keeps them. */
function headerOf(layout: string, texts: string[]): Stop[] {
  const stops = learnHeader(texts);
  const isLog = texts.filter((text) => text.slice(0, 2).includes(SLOT)).length > texts.length / 2;
  return !layout.endsWith(MESSAGE_LEAD) || (isLog && stops.some(({ kind }) => kind === 'level')) ? stops : [];
}

/** A file too short to show its header by itself may have that of others with the same stamps. */
function headersOf(skeletons: string[]): Map<string, Stop[]> {
  const [byLayout, byPool] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const skeleton of skeletons) {
    const layout = layoutOf(skeleton);
    addTo(byLayout, layout, skeleton.slice(layout.length));
    addTo(byPool, pooled(layout), skeleton.slice(layout.length));
  }
  const headers = new Map([...byPool].map(([pool, texts]) => [pool, headerOf(pool, texts)]));
  for (const [layout, texts] of byLayout) {
    if (texts.length === byPool.get(pooled(layout))!.length) continue;
    const own = headerOf(layout, texts);
    const lengthBy = (stops: Stop[]): number =>
      texts.reduce((sum, text) => sum + headerEndOf(text, stops), 0);
    if (lengthBy(own) >= lengthBy(headers.get(pooled(layout))!)) headers.set(layout, own);
  }
  return headers;
}

/** Gives any skeleton its template, also one that it was not learnt from. */
export class TemplateSet {
  private readonly headers: Map<string, Stop[]>;
  private readonly byMessage = new Map<string, string>();
  private readonly byKey = new Map<string, string>();
  /** Those whose slots take words. */
  private readonly byLongestWord = new Map<string, Data['drafts']>();

  constructor(private readonly data: Data = { headers: [], drafts: [], isFull: false }) {
    this.headers = new Map(data.headers);
    for (const draft of data.drafts) {
      const text = spell(draft);
      for (const message of draft.messages) this.byMessage.set(message, text);
      this.byKey.set(keyOf(asItIs(draft)), text);
      if (draft.reach === 0) continue;
      const [longest = ''] = draft.words.toSorted((a, b) => b.length - a.length);
      addTo(this.byLongestWord, longest, draft);
    }
  }

  get isFull(): boolean {
    return this.data.isFull;
  }

  /** These templates, and those of some distinct skeletons that fit none of them. */
  with(skeletons: string[], isFull = false): TemplateSet {
    const headers = [
      ...headersOf(skeletons.filter((skeleton) => !this.headerFor(layoutOf(skeleton)))),
      ...this.headers,
    ];
    const cutter = new TemplateSet({ headers, drafts: [], isFull });
    // In one order, whichever they were met in.
    const messages = [...new Set(skeletons.map((skeleton) => cutter.messageOf(skeleton)))].sort();
    const drafts = merge(messages).map(({ members, ...draft }) => ({
      ...draft,
      messages: members.map((at) => messages[at]!),
      hasManyValues: members.length >= VALUES.unlikely,
    }));
    return new TemplateSet({ ...cutter.data, drafts: [...this.data.drafts, ...drafts] });
  }

  /** Only the templates that stand for so many messages, which a sample of the skeletons is enough to find. */
  families(least: number): TemplateSet {
    const drafts = this.data.drafts.filter(({ messages, reach }) => reach > 0 && messages.length >= least);
    return new TemplateSet({ ...this.data, drafts: drafts.map((draft) => ({ ...draft, messages: [] })) });
  }

  /** What follows the header. */
  messageOf(skeleton: string): string {
    const layout = layoutOf(skeleton);
    const text = skeleton.slice(layout.length);
    const stops = this.headerFor(layout) ?? headerOf(layout, [text]);
    return layout.endsWith(MESSAGE_LEAD) && stops.length === 0 ? text : text.slice(headerEndOf(text, stops));
  }

  find(skeleton: string): string | undefined {
    const message = this.messageOf(skeleton);
    if (this.byMessage.has(message)) return this.byMessage.get(message);
    const draft = draftOf(message);
    const same = this.byKey.get(keyOf(asItIs(draft)));
    if (same !== undefined) return same;
    let best: Data['drafts'][number] | undefined;
    for (const word of new Set(['', ...draft.words]))
      for (const each of this.byLongestWord.get(word) ?? [])
        if (each.words.length > (best?.words.length ?? -1) && fits(draft, each, each.hasManyValues))
          best = each;
    return best && spell(best);
  }

  templateOf(skeleton: string): string {
    return this.find(skeleton) ?? (this.isFull ? OTHER_TEMPLATE : spell(draftOf(this.messageOf(skeleton))));
  }

  share(): SharedArrayBuffer {
    const json = JSON.stringify(this.data);
    const bytes = new SharedArrayBuffer(Buffer.byteLength(json));
    Buffer.from(bytes).write(json);
    return bytes;
  }

  private headerFor(layout: string): Stop[] | undefined {
    return this.headers.get(layout) ?? this.headers.get(pooled(layout));
  }
}

let last: { id: number; set: TemplateSet } | undefined;

export function templateSetOf({ id, json }: Learnt): TemplateSet {
  if (last?.id !== id) last = { id, set: new TemplateSet(JSON.parse(Buffer.from(json).toString()) as Data) };
  return last.set;
}
