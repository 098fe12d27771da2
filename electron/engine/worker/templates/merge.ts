import { asItIs, draftOf, hasSlot, join, keyOf, type Candidate, type Draft } from './draft';
import { addTo } from './lists';
import {
  distinctIn,
  followsKey,
  leads,
  mayBeValue,
  mayWellBeValue,
  standsAlone,
  VALUES,
  wordAt,
  type Place,
  type Step,
} from './places';
import { bySiblings } from './siblings';
import { isTruth, looksLikeValue, SLOT } from './words';

// Finds the words that are values, and joins the messages that differ only in those. Each step goes by the set of
// messages alone, so neither their order nor how often they occur plays a part.

/** Fewer fixed words than this say too little, unless very many messages have just the one in common. */
const LEAST_WORDS = 2;
/** So many messages that start alike and then scatter are free text. */
const CROWD = { messages: 500, words: 8 };
/** One truth value is an outcome. This many are a record of some state. */
const MANY_TRUTHS = 3;
const MOST_ROUNDS = 8;

/** The name of an event or of a method, however much it looks like a host. */
const isTitle = (draft: Draft, at: number): boolean =>
  draft.gaps[at + 1]!.startsWith('(') || (leads(draft, at) && !draft.gaps[1]!.startsWith(`:${SLOT}`));

/** Words that look like values, and those after a key that has many. */
const byLook: Step = (drafts) => {
  const values = new Map<string, Set<string>>();
  const keyBefore = ({ words }: Draft, at: number): string => `${words[0]} ${words[at - 1]}`;
  for (const draft of drafts)
    for (const [at, word] of draft.words.entries())
      if (followsKey(draft, at) && mayWellBeValue(draft, at))
        values.set(keyBefore(draft, at), (values.get(keyBefore(draft, at)) ?? new Set<string>()).add(word));
  return (draft) => {
    const hasManyTruths = draft.words.filter(isTruth).length >= MANY_TRUTHS;
    const isValue = (word: string, at: number): boolean =>
      (looksLikeValue(word) && !isTitle(draft, at)) ||
      (hasManyTruths && isTruth(word)) ||
      (followsKey(draft, at) && (values.get(keyBefore(draft, at))?.size ?? 0) >= VALUES.usual);
    return new Set(
      draft.words.flatMap((word, at) => (isValue(word, at) && mayWellBeValue(draft, at) ? at : [])),
    );
  };
};

/** A message that came once may have several values that others have shown to be such, each between the same two words. */
const byKnownSlots: Step = (drafts) => {
  const around = ({ words }: Draft, before: number, after: number): string =>
    `${words[0]} ${words[before]} ${words[after]}`;
  const known = new Set(
    drafts.flatMap((draft) =>
      draft.reach > 0
        ? draft.words.flatMap((_, at) => (hasSlot(draft, at + 1) ? around(draft, at, at + 1) : []))
        : [],
    ),
  );
  const isValue = (draft: Draft, at: number): boolean =>
    at > 0 && known.has(around(draft, at - 1, at + 1)) && standsAlone(draft, at) && mayWellBeValue(draft, at);
  return (draft) =>
    known.size > 0 ? new Set(draft.words.flatMap((_, at) => (isValue(draft, at) ? at : []))) : undefined;
};

/** Where several words vary at once, few drafts differ in only one. This goes from the left instead, a word at a time. */
const byCrowds: Step = (drafts) => {
  const found = new Map<Draft, Set<number>>();
  const pending = [{ drafts, at: 0, hasWord: false }];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { at, hasWord } = node;
    const places = node.drafts.flatMap((draft) => (at < draft.words.length ? { draft, at } : []));
    if (places.length < VALUES.many) continue;
    const [byWord, byNext] = [new Map<string, Place[]>(), new Map<string, Place[]>()];
    for (const place of places) {
      addTo(byWord, wordAt(place), place);
      const next = place.draft.words[at + 1];
      if (next !== undefined && mayBeValue(place.draft, at)) addTo(byNext, next, place);
    }
    const scattered = [...byWord.values()].filter(({ length }) => length * CROWD.words <= places.length);
    const isCrowd = hasWord && scattered.length >= CROWD.words && scattered.flat().length >= CROWD.messages;
    const least = hasWord ? VALUES.many : 4 * VALUES.many;
    const values = new Set(
      [
        ...(isCrowd ? scattered : []),
        ...[...byNext.values()].filter((some) => distinctIn(some) >= least),
      ].flat(),
    );
    for (const { draft } of values) found.set(draft, (found.get(draft) ?? new Set<number>()).add(at));
    pending.push({ drafts: [...values].map(({ draft }) => draft), at: at + 1, hasWord });
    for (const some of byWord.values())
      pending.push({
        drafts: some.flatMap((place) => (values.has(place) ? [] : place.draft)),
        at: at + 1,
        hasWord: true,
      });
  }
  return (draft) => found.get(draft);
};

function take(step: Step, drafts: Draft[]): Draft[] {
  const valuesOf = step(drafts);
  const [groups, slight] = [new Map<string, Candidate[]>(), new Map<string, Candidate[]>()];
  for (const draft of drafts) {
    const values = valuesOf(draft);
    const left = draft.words.length - (values?.size ?? 0);
    const candidate =
      values?.size && left > 0 ? { draft, isValue: (at: number) => values.has(at) } : asItIs(draft);
    addTo(values?.size && left > 0 && left < LEAST_WORDS ? slight : groups, keyOf(candidate), candidate);
  }
  for (const candidates of slight.values())
    for (const candidate of candidates.length >= VALUES.many
      ? candidates
      : candidates.map(({ draft }) => asItIs(draft)))
      addTo(groups, keyOf(candidate), candidate);
  return [...groups.values()].map(join);
}

/** The templates of some distinct messages. */
export function merge(messages: string[]): Draft[] {
  let drafts = take(
    byLook,
    take(() => () => undefined, messages.map(draftOf)),
  );
  for (let round = 0, before = Infinity; round < MOST_ROUNDS && drafts.length < before; round++) {
    before = drafts.length;
    drafts = take(bySiblings, drafts);
    if (drafts.length === before || round === 0) drafts = take(byCrowds, drafts);
  }
  return take(byKnownSlots, drafts);
}
