import { hasSlot, type Draft } from './draft';
import { isOutcome, isParticiple } from './words';

// What a word's place in its draft says of whether it is a value.

export interface Place {
  draft: Draft;
  at: number;
}

/** For each draft, the places of the words that a step of the joining takes for values. */
export type Step = (drafts: Draft[]) => (draft: Draft) => Set<number> | undefined;

/** How many different words make a place a slot. A first word, a constant or a participle is seldom a value. */
export const VALUES = { usual: 4, unlikely: 8, many: 16 };

export const wordAt = ({ draft, at }: Place): string => draft.words[at]!;
export const distinctIn = (places: Place[]): number => new Set(places.map(wordAt)).size;

const isKey = ({ words, gaps }: Draft, at: number): boolean =>
  gaps[at + 1]!.startsWith('=') || (words[at]!.startsWith('"') && gaps[at + 1]!.startsWith(':'));

export const followsKey = (draft: Draft, at: number): boolean =>
  at > 0 && isKey(draft, at - 1) && /^[=:] ?["'[(]?$/.test(draft.gaps[at]!) && draft.gaps[at] !== '= ';

export const mayBeValue = (draft: Draft, at: number): boolean =>
  !isKey(draft, at) && !isOutcome(draft.words[at]!);

/** The same, on little evidence. */
export const mayWellBeValue = (draft: Draft, at: number): boolean =>
  mayBeValue(draft, at) && !isParticiple(draft.words[at]!);

export const leads = (draft: Draft, at: number): boolean => at === 0 && !hasSlot(draft, 0);

export const standsAlone = (draft: Draft, at: number): boolean =>
  !hasSlot(draft, at) && !hasSlot(draft, at + 1);
