import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/arbitraries';
import { withShortEnds } from './short-ends';

test.each([
  ['.*error.*', '.{0}error.{0}'],
  ['\\s*\\w+ failed \\d{2,}?|x+', '\\s{0}\\w{1} failed \\d{2}|x{1}'],
  ['^a+(b+)$', '^a+(b+)$'],
  ['(a)+b\\1', '(a)+b\\1'],
])('%s is tried as %s', (pattern, short) => expect(withShortEnds(pattern, true)).toBe(short));

test('the shorter pattern matches the same lines', () => {
  const atom = fc.constantFrom(
    ...String.raw`a b . \w \W [ab] [^a] 😀 (a+) (?:a|b) \1 \b ^ $ | (?<=a) (?<!b) (?=a) (?!b) { \c \u`.split(
      ' ',
    ),
  );
  const repeat = fc.constantFrom('', '', '*', '+', '?', '{2}', '{2,}', '{1,3}?', '*?');
  const patterns = fc.array(fc.tuple(atom, repeat), { maxLength: 5 }).map((parts) => parts.flat().join(''));
  const lines = fc.array(fc.string({ unit: fc.constantFrom(...'aabA 😀\\cu{'), maxLength: 8 }), {
    minLength: 10,
  });
  const property = fc.property(
    patterns,
    fc.constantFrom('s', 'su', 'sui'),
    lines,
    (pattern, flags, texts) => {
      let whole;
      try {
        whole = new RegExp(pattern, flags);
      } catch {
        fc.pre(false);
      }
      const short = new RegExp(withShortEnds(pattern, whole.unicode), flags);
      expect(texts.filter((text) => short.test(text))).toEqual(texts.filter((text) => whole.test(text)));
    },
  );
  fc.assert(property, runs(3000));
});
