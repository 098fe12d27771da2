import { draftOf, gapKeyOf, hasSlot, join, keyOf, type Draft } from './draft';
import { addTo } from './lists';
import { isOutcome, isTruth, looksLikeValue, SLOT } from './words';

// Finds the words that are values, and joins the messages that differ only in those. Each step goes by the set of
// messages alone, so neither their order nor how often they occur plays a part.

/** Fewer fixed words than this would say nothing. */
const LEAST_WORDS = 2;
/** How many different words make a place a slot, where all else agrees. A first word or a constant is seldom a value. */
const VALUES = { usual: 4, unlikely: 8 };
/** The same where only the next word and all before agree. */
const VALUES_IN_CONTEXT = 16;
/** So many messages that start alike and then scatter are free text. */
const CROWD = { messages: 500, words: 8 };
/** One truth value is an outcome. This many are a record of some state. */
const MANY_TRUTHS = 3;
const MOST_ROUNDS = 8;

/** For each draft, the places of the words that a step takes for values. */
type Step = (drafts: Draft[]) => (draft: Draft) => Set<number> | undefined;

const isKey = ({ words, gaps }: Draft, at: number): boolean =>
  gaps[at + 1]!.startsWith('=') || (words[at]!.startsWith('"') && gaps[at + 1]!.startsWith(':'));
const followsKey = (draft: Draft, at: number): boolean =>
  at > 0 && isKey(draft, at - 1) && /^[=:] ?["'[(]?$/.test(draft.gaps[at]!) && draft.gaps[at] !== '= ';
const mayBeValue = (draft: Draft, at: number): boolean =>
  !isKey(draft, at) && !isOutcome(draft.words[at]!.replaceAll('"', ''));
const leads = (draft: Draft, at: number): boolean => at === 0 && !hasSlot(draft, 0);

/** The name of an event or of a method, however much it looks like a host. */
const isTitle = (draft: Draft, at: number): boolean =>
  draft.gaps[at + 1]!.startsWith('(') || (leads(draft, at) && !draft.gaps[1]!.startsWith(`:${SLOT}`));

/** Words that look like values, and those after a key that has many. */
const byLook: Step = (drafts) => {
  const values = new Map<string, Set<string>>();
  const keyBefore = ({ words }: Draft, at: number): string => `${words[0]} ${words[at - 1]}`;
  for (const draft of drafts)
    for (const [at, word] of draft.words.entries())
      if (followsKey(draft, at) && mayBeValue(draft, at))
        values.set(keyBefore(draft, at), (values.get(keyBefore(draft, at)) ?? new Set<string>()).add(word));
  return (draft) => {
    const hasManyTruths = draft.words.filter(isTruth).length >= MANY_TRUTHS;
    const isValue = (word: string, at: number): boolean =>
      (looksLikeValue(word) && !isTitle(draft, at)) ||
      (hasManyTruths && isTruth(word)) ||
      (followsKey(draft, at) &&
        (word.startsWith('"') || values.get(keyBefore(draft, at))!.size >= VALUES.usual));
    return new Set(draft.words.flatMap((word, at) => (mayBeValue(draft, at) && isValue(word, at) ? at : [])));
  };
};

/** Numbers runs of words, so that two are compared in one step. */
class Runs {
  private readonly pieces = new Map<string, number>();
  private readonly runs = new Map<number, number>();

  /** The empty run is 0. */
  extend(run: number, piece: string): number {
    const { pieces, runs } = this;
    const key = pairOf(run, pieces.get(piece) ?? pieces.set(piece, pieces.size).size - 1);
    return runs.get(key) ?? runs.set(key, runs.size + 1).size;
  }
}

const pairOf = (first: number, second: number): number => first * 2 ** 26 + second;

interface Place {
  draft: Draft;
  at: number;
}

const wordAt = ({ draft, at }: Place): string => draft.words[at]!;
const distinctIn = (places: Place[]): number => new Set(places.map(wordAt)).size;

const isUnlikely = (place: Place): boolean => leads(place.draft, place.at) || /^[A-Z_]+$/.test(wordAt(place));
const withLeadIn = ({ draft: { words, gaps }, at }: Place): string =>
  `${words[at - 1]}${gaps[at]}${words[at]}`;

/** Enough to be a value, where another message has a slot in its place. */
function isNamed(place: Place): boolean {
  const { draft, at } = place;
  const standsAlone = !hasSlot(draft, at) && !hasSlot(draft, at + 1);
  return (
    followsKey(draft, at) || /\w[_-]\w|^"/.test(wordAt(place)) || (standsAlone && draft.words.length > 3)
  );
}

/** The one word in which a draft differs from several others. */
const bySiblings: Step = (drafts) => {
  const runs = new Runs();
  const siblings = new Map<number, Place[]>();
  const slotted = new Map<number, Draft>();
  for (const draft of drafts) {
    const { words } = draft;
    const after = words.map(() => 0).concat(0);
    for (let at = words.length - 1; at >= 0; at--)
      after[at] = runs.extend(after[at + 1]!, `${words[at]}\0${gapKeyOf(draft, at + 1)}`);
    for (let at = 0, before = 0; at <= words.length; at++) {
      if (hasSlot(draft, at)) slotted.set(pairOf(before, after[at]!), draft);
      if (at === words.length) break;
      if (mayBeValue(draft, at)) addTo(siblings, pairOf(before, after[at + 1]!), { draft, at });
      before = runs.extend(before, `${gapKeyOf(draft, at)}\0${words[at]}`);
    }
  }
  const valuesAt = (key: number, places: Place[]): number => distinctIn(places) + Number(slotted.has(key));
  const isSlot = (key: number, places: Place[]): boolean =>
    places.length >= VALUES.usual - 1 &&
    valuesAt(key, places) >= (places.every(isUnlikely) ? VALUES.unlikely : VALUES.usual);
  // What follows "for user" as a value in one message does so in others too.
  const known = new Set(
    [...siblings].flatMap(([key, places]) => (isSlot(key, places) ? places.map(withLeadIn) : [])),
  );
  const chosen = new Map<Draft, { at: number; values: number }>();
  for (const [key, places] of siblings) {
    const values = valuesAt(key, places);
    if (values < 2) continue;
    const isKnown =
      isSlot(key, places) || places.some((place) => place.at > 0 && known.has(withLeadIn(place)));
    for (const { draft, at } of isKnown ? places : slotted.has(key) ? places.filter(isNamed) : []) {
      const other = chosen.get(draft);
      if (!other || (values - other.values || at - other.at) > 0) chosen.set(draft, { at, values });
    }
  }
  return (draft) => chosen.get(draft) && new Set([chosen.get(draft)!.at]);
};

/** Where several words vary at once, few drafts differ in only one. This goes from the left instead, a word at a time. */
const byCrowds: Step = (drafts) => {
  const found = new Map<Draft, Set<number>>();
  const pending = [{ drafts, at: 0, hasWord: false }];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { at, hasWord } = node;
    const places = node.drafts.flatMap((draft) => (at < draft.words.length ? { draft, at } : []));
    if (places.length < VALUES_IN_CONTEXT) continue;
    const [byWord, byNext] = [new Map<string, Place[]>(), new Map<string, Place[]>()];
    for (const place of places) {
      addTo(byWord, wordAt(place), place);
      const next = place.draft.words[at + 1];
      if (next !== undefined && mayBeValue(place.draft, at)) addTo(byNext, next, place);
    }
    const scattered = [...byWord.values()].filter(({ length }) => length * CROWD.words <= places.length);
    const isCrowd = hasWord && scattered.length >= CROWD.words && scattered.flat().length >= CROWD.messages;
    const least = hasWord ? VALUES_IN_CONTEXT : 4 * VALUES_IN_CONTEXT;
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
  const groups = new Map<string, { draft: Draft; isValue: (at: number) => boolean }[]>();
  for (const draft of drafts) {
    const values = valuesOf(draft);
    const saysEnough = values && draft.words.length - values.size >= LEAST_WORDS;
    const candidate = { draft, isValue: (at: number) => Boolean(saysEnough && values.has(at)) };
    addTo(groups, keyOf(candidate), candidate);
  }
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
  return drafts;
}
