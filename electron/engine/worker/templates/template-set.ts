import { OTHER_TEMPLATE, VARYING } from '../../../../shared/templates';
import { OF_LINE, OF_MESSAGE } from '../kernel/skeleton-codes';
import { draftOf, fits, textOf, type Draft } from './draft';
import { headerEndOf, learnHeader } from './header';
import type { Stop } from './header-fields';
import { addTo } from './lists';
import { merge } from './merge';
import { SLOT } from './words';

// A skeleton here is led by the layout of its file's stamps, since files that differ in that differ in their headers too.

/** A document's templates, as JSON that all threads share. */
export interface Learnt {
  /** Unique in this process. */
  id: number;
  json: SharedArrayBuffer;
}

interface Data {
  headers: [layout: string, Stop[]][];
  /** Each template, and the messages that it was learnt from. */
  drafts: (Omit<Draft, 'members'> & { messages: string[] })[];
  /** The log has more templates than these. */
  isFull: boolean;
}

const MESSAGE_LEAD = String.fromCharCode(OF_MESSAGE);
const LEAD = new RegExp(`[${String.fromCharCode(OF_LINE)}${MESSAGE_LEAD}]`);

const layoutOf = (skeleton: string): string => skeleton.slice(0, skeleton.search(LEAD) + 1);
const spell = (draft: Pick<Draft, 'words' | 'gaps'>): string => textOf(draft).replaceAll(SLOT, VARYING);

/** A record's message has a header only if it is a whole line of another log, as Docker keeps them. */
function headerOf(layout: string, texts: string[]): Stop[] {
  const stops = learnHeader(texts);
  const isLog = texts.filter((text) => text.slice(0, 2).includes(SLOT)).length > texts.length / 2;
  return !layout.endsWith(MESSAGE_LEAD) || (isLog && stops.some(({ kind }) => kind === 'level')) ? stops : [];
}

/** Gives any skeleton its template, also one that it was not learnt from. */
export class TemplateSet {
  private readonly headers: Map<string, Stop[]>;
  private readonly byMessage = new Map<string, string>();
  /** Those whose slots take words, by their longest word. */
  private readonly open = new Map<string, Data['drafts']>();

  constructor(private readonly data: Data = { headers: [], drafts: [], isFull: false }) {
    this.headers = new Map(data.headers);
    for (const draft of data.drafts) {
      const text = spell(draft);
      for (const message of draft.messages) this.byMessage.set(message, text);
      const [longest = ''] = draft.words.toSorted((a, b) => b.length - a.length);
      addTo(this.open, longest, draft);
    }
  }

  get isFull(): boolean {
    return this.data.isFull;
  }

  /** These templates, and those of some distinct skeletons that fit none of them. */
  with(skeletons: string[], isFull = false): TemplateSet {
    const byLayout = new Map<string, string[]>();
    for (const skeleton of skeletons)
      addTo(byLayout, layoutOf(skeleton), skeleton.slice(layoutOf(skeleton).length));
    const headers = [...byLayout].flatMap(([layout, texts]): Data['headers'] =>
      this.headers.has(layout) ? [] : [[layout, headerOf(layout, texts)]],
    );
    const cutter = new TemplateSet({ headers: [...this.headers, ...headers], drafts: [], isFull });
    // In one order, whichever they were met in.
    const messages = [...new Set(skeletons.map((skeleton) => cutter.messageOf(skeleton)))].sort();
    const drafts = merge(messages).map(({ members, ...draft }) => ({
      ...draft,
      messages: members.map((at) => messages[at]!),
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
    const stops = this.headers.get(layout) ?? headerOf(layout, [text]);
    return layout.endsWith(MESSAGE_LEAD) && stops.length === 0 ? text : text.slice(headerEndOf(text, stops));
  }

  find(skeleton: string): string | undefined {
    const message = this.messageOf(skeleton);
    if (this.byMessage.has(message)) return this.byMessage.get(message);
    const draft = draftOf(message);
    let best: Data['drafts'][number] | undefined;
    for (const word of new Set(['', ...draft.words]))
      for (const each of this.open.get(word) ?? [])
        if (each.words.length > (best?.words.length ?? -1) && fits(draft, each)) best = each;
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
}

let last: { id: number; set: TemplateSet } | undefined;

export function templateSetOf({ id, json }: Learnt): TemplateSet {
  if (last?.id !== id) last = { id, set: new TemplateSet(JSON.parse(Buffer.from(json).toString()) as Data) };
  return last.set;
}
