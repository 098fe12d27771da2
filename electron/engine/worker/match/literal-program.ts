import { allocate, heap } from '../kernel/kernel';
import { caseVariants, isOddCase } from './case-variants';
import type { MatchOptions } from './term-matcher';

const HEADER_WORDS = 6;
const VARIANTS_PER_CHECK = 4;

/** A needle whose every spelling has the same length in bytes. */
export interface FixedNeedle {
  /** The accepted spellings of each character. */
  characters: Buffer[][];
  /** Some spellings were left out, so this is right only for text without `HAS_ODD_CASE`. */
  omitsOddCase: boolean;
}

function haveOneLength(spellings: string[]): boolean {
  return new Set(spellings.map((spelling) => Buffer.byteLength(spelling))).size === 1;
}

export function toFixedNeedle(text: string, caseSensitive: boolean): FixedNeedle | undefined {
  const needle: FixedNeedle = { characters: [], omitsOddCase: false };
  for (const character of text) {
    let spellings = caseSensitive ? [character] : caseVariants(character);
    if (!haveOneLength(spellings)) {
      spellings = spellings.filter((spelling) => !isOddCase(spelling));
      needle.omitsOddCase = true;
    }
    if (!haveOneLength(spellings) || spellings.length > VARIANTS_PER_CHECK) return undefined;
    needle.characters.push(spellings.map((spelling) => Buffer.from(spelling)));
  }
  return needle;
}

interface Pattern {
  masks: number[];
  values: number[];
  checks: number[][];
}

function toPattern({ characters }: FixedNeedle): Pattern {
  const pattern: Pattern = { masks: [], values: [], checks: [] };
  for (const spellings of characters) {
    const first = spellings[0]!;
    const offset = pattern.masks.length;
    let admitted = 1;
    first.forEach((byte, index) => {
      const mask = spellings.reduce((bits, spelling) => bits | (spelling[index]! ^ byte), 0);
      for (let bits = mask; bits !== 0; bits &= bits - 1) admitted *= 2;
      pattern.masks.push(mask);
      pattern.values.push(byte | mask);
    });
    if (admitted === spellings.length) continue;
    const accepted = Array.from({ length: VARIANTS_PER_CHECK }, (_, index) =>
      (spellings[index] ?? first).readUIntLE(0, first.length),
    );
    pattern.checks.push([offset, 2 ** (8 * first.length) - 1, ...accepted]);
  }
  return pattern;
}

/** Lays the needle out as kernel/assembly/literal.ts reads it. The caller releases `address`. */
export function writeLiteralProgram(
  needle: FixedNeedle,
  options: MatchOptions,
): { address: number; length: number } {
  const { masks, values, checks } = toPattern(needle);
  const { length } = masks;
  const paddedLength = Math.ceil(length / 16) * 16;
  const checkWords = checks.flat();
  const address = allocate(4 * (HEADER_WORDS + checkWords.length) + 2 * paddedLength + 256);
  const anchors = options.sample.chooseAnchors(masks, values);
  heap.words.set([length, Number(options.wholeWord), ...anchors, checks.length, paddedLength], address / 4);
  const masksAt = address + 4 * HEADER_WORDS;
  heap.bytes.fill(0xff, masksAt, masksAt + 2 * paddedLength);
  heap.bytes.set(masks, masksAt);
  heap.bytes.set(values, masksAt + paddedLength);
  heap.words.set(checkWords, (masksAt + 2 * paddedLength) / 4);
  const usedAt = masksAt + 2 * paddedLength + 4 * checkWords.length;
  for (let byte = 0; byte < 256; byte++)
    heap.bytes[usedAt + byte] = Number(masks.some((mask, offset) => (byte | mask) === values[offset]));
  return { address, length };
}
