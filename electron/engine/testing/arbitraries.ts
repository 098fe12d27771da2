import fc from 'fast-check';
import { NO_FILTER, type FilterSpec, type QueryMode } from '../../../shared/view-spec';
import type { Layout } from '../base/snapshot';

/** `FUZZ_RUNS` and `FUZZ_SEED` turn the quick, repeatable runs into a long search. */
export function runs(quick: number): { seed: number; numRuns: number } {
  return {
    seed: Number(process.env.FUZZ_SEED ?? 20_261_218),
    numRuns: Number(process.env.FUZZ_RUNS ?? quick),
  };
}

export const tinyLayout: fc.Arbitrary<Layout> = fc
  .record({
    blockBytes: fc.constantFrom(4, 8, 16, 64, 256),
    chunks: fc.constantFrom(1, 4),
    long: fc.constantFrom(1, 2, 64),
    segmentBlocks: fc.constantFrom(16, 40, 512),
    ringBytes: fc.constantFrom(512, 4096),
  })
  .map(({ blockBytes, chunks, long, segmentBlocks, ringBytes }) => ({
    blockBytes,
    chunkBytes: blockBytes * chunks,
    longLineBytes: Math.max(8, blockBytes * long),
    regexLimit: 1_000_000,
    segmentBlocks,
    ringBytes,
    skeletonLimit: 10_000,
  }));

/** Only a block with several stamps is read by the kernel alone. */
export const logLayout: fc.Arbitrary<Layout> = fc.oneof(
  tinyLayout,
  tinyLayout.map((layout) => ({
    ...layout,
    blockBytes: 384,
    chunkBytes: 768,
    longLineBytes: 768,
    ringBytes: 4096,
  })),
);

export const ASCII_WORDS = [
  'a',
  'b',
  'ab',
  'A',
  'err',
  'ERROR',
  'k',
  'S',
  'ask',
  '1',
  '_',
  '-',
  '@',
  '`',
  ' ',
  ' ',
];
/** Letters whose case variants differ in length, composed and decomposed forms, and wide characters. */
export const UNICODE_WORDS = [...'éÉжЖрРѐ\u017f\u212aßẞσςΣвᲀİıȺⱥ上😀𐐀𐐨\ufffd', 'e\u0301'];
export const ESCAPE_WORDS = [
  '\x1b[31m',
  '\x1b[0m',
  '\x1b[38;5;208m',
  '\x1b]0;é\x07',
  '\x1b(B',
  '\x1bPq',
  '\x1b_',
  '\x1b\\',
  '\x1b',
  '\x1b[',
];
export const CONTROL_WORDS = ['\0', '\r', '\t'];

function joined(words: string[], least: number, most: number): fc.Arbitrary<string> {
  return fc
    .array(fc.constantFrom(...words), { minLength: least, maxLength: most, size: 'max' })
    .map((parts) => parts.join(''));
}

export function content(words: string[], terminators: string[] = ['\n', '\n', '\r\n']): fc.Arbitrary<string> {
  const text = fc.oneof(
    { weight: 8, arbitrary: joined(words, 0, 6) },
    { weight: 1, arbitrary: joined(words, 0, 120) },
  );
  const line = fc.tuple(text, fc.constantFrom(...terminators)).map((parts) => parts.join(''));
  return fc
    .tuple(fc.array(line, { maxLength: 40, size: 'max' }), text)
    .map(([lines, last]) => lines.join('') + last);
}

const PATTERNS = [
  '^a',
  'b$',
  '^$',
  'a.b',
  'er+or',
  '(ab|ask)1?',
  '\\d',
  '[ab]{2}',
  'a*',
  '(?<=a)b',
  '(a)\\1',
  'ж+\\S',
  'k|s',
  '\\bab\\b',
  '\\w+ err',
  '[^a]+ab[^b]*$',
  '(?:a|b)+?-',
  'a(?!b)',
  '(?i)Error',
  '[[:upper:][:digit:]]+',
];

export function filter(words: string[]): fc.Arbitrary<FilterSpec> {
  const literal = joined(words, 1, 2);
  const pattern = fc.constantFrom(...PATTERNS);
  const term = fc
    .tuple(
      fc.constantFrom('', '', '', '-'),
      fc.oneof(
        literal.map((text) => `"${text}"`),
        literal.map((text) => `"${text}"`),
        pattern.map((text) => `re:"${text}"`),
      ),
      fc.constantFrom(' ', ' OR '),
    )
    .map((parts) => parts.join(''));
  const seldom = <T>(arbitrary: fc.Arbitrary<T>, usual: T): fc.Arbitrary<T> =>
    fc.oneof({ weight: 4, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary });
  const inMode = (mode: QueryMode, query: fc.Arbitrary<string>): fc.Arbitrary<Partial<FilterSpec>> =>
    fc.record({
      mode: fc.constant(mode),
      query,
      alternatives: seldom<string[] | undefined>(fc.array(query, { maxLength: 3 }), undefined),
    });
  const keywords = fc.array(term, { maxLength: 3 }).map((terms) => terms.join(''));
  const typed = fc.oneof(
    { weight: 3, arbitrary: inMode('keywords', keywords) },
    { weight: 2, arbitrary: inMode('text', literal) },
    { weight: 1, arbitrary: inMode('regex', pattern) },
  );
  const list = seldom(fc.array(joined(words, 1, 4), { maxLength: 30, size: 'max' }), []);
  const end = fc.option(fc.integer({ min: -30, max: 45 }).filter(Boolean), { nil: undefined, freq: 3 });
  const options = fc.record({
    caseSensitive: fc.boolean(),
    wholeWord: seldom(fc.constant(true), false),
    invert: seldom(fc.constant(true), false),
    anyOf: list,
    noneOf: list,
    before: seldom(fc.nat(9), 0),
    after: seldom(fc.nat(9), 0),
    range: seldom<FilterSpec['range']>(fc.record({ from: end, to: end }), undefined),
  });
  return fc.tuple(typed, options).map(([query, rest]) => ({ ...NO_FILTER, ...query, ...rest }));
}
