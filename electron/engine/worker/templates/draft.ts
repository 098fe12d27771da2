import { isOutcome, isParticiple, SIGNS, SLOT, SPELLED_VALUES, UNIT } from './words';

/** A template in the making: fixed words, and the gaps before, between and after them, where its slots are. */
export interface Draft {
  words: string[];
  gaps: string[];
  /** The most words that its slots have taken from one message. */
  reach: number;
  /** The messages that it stands for, by their place among all. */
  members: number[];
}

const LETTER = '\\p{L}\\p{M}';
/** These scripts put no space before a name in another. */
const UNSPACED = '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}';
const SPACED = `[[${LETTER}]--[${UNSPACED}]]`;
/** A short quotation with nothing masked is one word. A word neither starts nor ends with a dot or a dash. */
const WORD = `(?<![${LETTER}${SLOT}"])"[^" ${SLOT}][^"${SLOT}]{0,60}"(?![${LETTER}${SLOT}])|[[${LETTER}]&&[${UNSPACED}]]+|[_$@]*${SPACED}(?:[${SPACED}${SIGNS}]*[${SPACED}_])?`;
const ENDS_WITH_NUMBER = new RegExp(`${SLOT} ?$`);
/** Where a value would stand, if it were not empty. */
const EMPTY_VALUE = /=(?:-?(?:[,;]| ?$)|"")/;
/** Slots that take more than this hold free text. */
const FEW_WORDS = 3;
const PIECE = `[${LETTER}${SIGNS}]+|.`;
/** Building these takes a millisecond, which a start should not pay. */
let patterns: { word: RegExp; piece: RegExp } | undefined;
const patternOf = (name: 'word' | 'piece'): RegExp =>
  (patterns ??= { word: new RegExp(WORD, 'gv'), piece: new RegExp(PIECE, 'gsu') })[name];

export function draftOf(message: string, member = 0): Draft {
  const text = message.replace(SPELLED_VALUES, SLOT).trim();
  const draft: Draft = { words: [], gaps: [], reach: 0, members: [member] };
  let from = 0;
  for (const { 0: word, index } of text.matchAll(patternOf('word'))) {
    const gap = text.slice(from, index);
    if (UNIT.test(word) && ENDS_WITH_NUMBER.test(gap) && text[index + word.length] !== '=') continue;
    draft.gaps.push(gap);
    draft.words.push(word);
    from = index + word.length;
  }
  draft.gaps.push(text.slice(from));
  return draft;
}

export function hasSlot({ gaps }: Pick<Draft, 'gaps'>, at: number): boolean {
  const gap = gaps[at]!;
  return (
    gap.includes(SLOT) ||
    (gap.includes('=') && (gap !== '=' || at === gaps.length - 1) && EMPTY_VALUE.test(gap))
  );
}

/** All gaps that have a slot are alike, however many values and whatever signs they hold. */
export const gapKeyOf = (draft: Pick<Draft, 'gaps'>, at: number): string =>
  hasSlot(draft, at) ? SLOT : draft.gaps[at]!;

export const textOf = ({ words, gaps }: Pick<Draft, 'words' | 'gaps'>): string =>
  gaps.reduce((text, gap, at) => text + gap + (words[at] ?? ''), '');

/** A draft, some of whose words are taken for values. */
export interface Candidate<Text = Draft> {
  draft: Text;
  isValue: (at: number) => boolean;
}

export const asItIs = <Text>(draft: Text): Candidate<Text> => ({ draft, isValue: () => false });

/** Equal for candidates that are one template. */
export function keyOf({ draft, isValue }: Candidate<Pick<Draft, 'words' | 'gaps'>>): string {
  let [key, gap] = ['', gapKeyOf(draft, 0)];
  for (const [at, word] of draft.words.entries()) {
    if (isValue(at)) gap = SLOT;
    else [key, gap] = [`${key}${gap}\0${word}\0`, gapKeyOf(draft, at + 1)];
  }
  return key + gap;
}

/** A candidate's gaps, with its values among their pieces. */
function piecesOf({ draft: { words, gaps }, isValue }: Candidate): string[][] {
  const all: string[][] = [[]];
  for (const [at, gap] of gaps.entries()) {
    const word = words[at];
    all.at(-1)!.push(...(gap.match(patternOf('piece')) ?? []));
    if (word === undefined) break;
    if (!isValue(at)) all.push([]);
    else all.at(-1)!.push(...(word.startsWith('"') ? ['"', word.slice(1, -1), '"'] : [word]));
  }
  return all;
}

/** What the gaps have in common, with slots for the rest. */
function commonOf(gaps: string[][]): string {
  const first = gaps[0]!;
  const agree = (at: number): boolean => gaps.every((pieces) => pieces.at(at) === first.at(at));
  const isSign = (piece: string): boolean =>
    piece.length === 1 && !/[\p{L}*-]/u.test(piece) && piece !== SLOT;
  const differsInValues = (_: string, at: number): boolean =>
    agree(at) || !gaps.some((pieces) => isSign(pieces[at]!));
  if (gaps.every(({ length }) => length === first.length) && first.every(differsInValues))
    return first.map((piece, at) => (agree(at) ? piece : SLOT)).join('');
  const shortest = gaps.reduce((least, { length }) => Math.min(least, length), Infinity);
  let [head, tail] = [0, 0];
  while (head < shortest && agree(head) && first[head] !== SLOT) head++;
  while (head + tail < shortest && agree(-1 - tail) && first.at(-1 - tail) !== SLOT) tail++;
  return first.slice(0, head).join('') + SLOT + first.slice(first.length - tail).join('');
}

/** One draft for candidates that have the same key. A value that they all share stays as it is. */
export function join(candidates: Candidate[]): Draft {
  if (candidates.length === 1) return candidates[0]!.draft;
  const { draft: first, isValue } = candidates[0]!;
  const fixed = first.words.filter((_, at) => !isValue(at));
  const pieces = candidates.map(piecesOf);
  const gaps = pieces[0]!.map((_, at) => commonOf(pieces.map((each) => each[at]!)));
  const joined = draftOf(textOf({ words: fixed, gaps }));
  const most = candidates.reduce((found, { draft }) => Math.max(found, draft.reach + draft.words.length), 0);
  return {
    ...joined,
    reach: most - joined.words.length,
    members: candidates.flatMap(({ draft }) => draft.members),
  };
}

/** Whether a message that a template was not learnt from is one of its own all the same. */
export function fits(message: Draft, template: Omit<Draft, 'members'>, hasManyValues: boolean): boolean {
  const { words } = message;
  const extra = words.length - template.words.length;
  if (extra < 0 || extra > template.reach || !template.words.every((word) => words.includes(word)))
    return false;
  // The gaps of the message at which the template's next gap may start.
  let starts = [0];
  for (const at of template.gaps.keys()) {
    const ends = new Set<number>();
    for (const start of starts) {
      if (gapKeyOf(message, start) === gapKeyOf(template, at)) ends.add(start);
      const word = words[start] ?? '';
      const isLoneOutcome =
        template.reach <= FEW_WORDS && (isOutcome(word) || (!hasManyValues && isParticiple(word)));
      for (let end = start + 1; hasSlot(template, at) && !isLoneOutcome && end <= words.length; end++)
        ends.add(end);
    }
    starts = [...ends].flatMap((end) => (words[end] === template.words[at] ? end + 1 : []));
  }
  return starts.length > 0;
}
