import { gapKeyOf, hasSlot, type Draft } from './draft';
import { addTo } from './lists';
import {
  distinctIn,
  followsKey,
  leads,
  mayBeValue,
  standsAlone,
  VALUES,
  wordAt,
  type Place,
  type Step,
} from './places';
import { isParticiple } from './words';

// Siblings are drafts that differ in one word. They are found by hashes of all the rest, since a table with an entry
// for each word would take a hundred times the text's size. Joining compares the text itself.

function extend(hash: number, text: string): number {
  let next = hash;
  for (let at = 0; at < text.length; at++) next = Math.imul(next ^ text.charCodeAt(at), 0x01000193);
  next = Math.imul(next ^ (next >>> 15), 0x85ebca6b);
  return next ^ (next >>> 13);
}

/** Calls back with what stands around each word, and with -1 for a place, around each slot. */
function visitSurroundings(draft: Draft, visit: (hash: number, at: number) => void): void {
  const { words } = draft;
  const after = new Int32Array(words.length + 1);
  for (let at = words.length - 1; at >= 0; at--)
    after[at] = extend(extend(after[at + 1]!, gapKeyOf(draft, at + 1)), words[at]!);
  const pairOf = (before: number, rest: number): number => (before >>> 6) * 2 ** 26 + (rest >>> 6);
  for (let at = 0, before = 0; at <= words.length; at++) {
    if (hasSlot(draft, at)) visit(pairOf(before, after[at]!), -1);
    if (at === words.length) break;
    visit(pairOf(before, after[at + 1]!), at);
    before = extend(extend(before, gapKeyOf(draft, at)), words[at]!);
  }
}

/** The places of words that have siblings, and whether another draft has a slot there. */
function siblingsAmong(drafts: Draft[]): { places: Place[]; hasSlotted: boolean }[] {
  const all: number[] = [];
  for (const draft of drafts) visitSurroundings(draft, (hash) => all.push(hash));
  const repeated = new Set(
    Float64Array.from(all)
      .sort()
      .filter((hash, at, sorted) => hash === sorted[at - 1]),
  );
  const [siblings, slotted] = [new Map<number, Place[]>(), new Set<number>()];
  for (const draft of drafts)
    visitSurroundings(draft, (hash, at) => {
      if (!repeated.has(hash)) return;
      if (at < 0) slotted.add(hash);
      else if (mayBeValue(draft, at)) addTo(siblings, hash, { draft, at });
    });
  return [...siblings].map(([hash, places]) => {
    const likely = places.filter((place) => !isParticiple(wordAt(place)));
    return { places: distinctIn(likely) >= VALUES.unlikely ? places : likely, hasSlotted: slotted.has(hash) };
  });
}

const isUnlikely = (place: Place): boolean => leads(place.draft, place.at) || /^[A-Z_]+$/.test(wordAt(place));
const withLeadIn = ({ draft: { words, gaps }, at }: Place): string =>
  `${words[at - 1]}${gaps[at]}${words[at]}`;

/** Enough to be a value, where another message has a slot in its place. */
function isNamed(place: Place): boolean {
  const { draft, at } = place;
  return (
    followsKey(draft, at) ||
    /\w[_-]\w|^"/.test(wordAt(place)) ||
    (standsAlone(draft, at) && draft.words.length > 3)
  );
}

/** The one word in which a draft differs from several others. */
export const bySiblings: Step = (drafts) => {
  const groups = siblingsAmong(drafts).map(({ places, hasSlotted }) => {
    const values = distinctIn(places) + Number(hasSlotted);
    return {
      places,
      hasSlotted,
      values,
      isSlot: values >= (places.every(isUnlikely) ? VALUES.unlikely : VALUES.usual),
    };
  });
  // What follows "for user" as a value in one message does so in others too.
  const known = new Set(groups.flatMap(({ places, isSlot }) => (isSlot ? places.map(withLeadIn) : [])));
  const chosen = new Map<Draft, { at: number; values: number }>();
  for (const { places, hasSlotted, values, isSlot } of groups) {
    if (values < 2) continue;
    const isKnown = isSlot || places.some((place) => place.at > 0 && known.has(withLeadIn(place)));
    for (const { draft, at } of isKnown ? places : hasSlotted ? places.filter(isNamed) : []) {
      const other = chosen.get(draft);
      if (!other || (values - other.values || at - other.at) > 0) chosen.set(draft, { at, values });
    }
  }
  return (draft) => chosen.get(draft) && new Set([chosen.get(draft)!.at]);
};
