import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolvePattern } from '../fields';
import { allowsUnicodeMode } from './regex-syntax';
import { readRegex } from './typed-regex';

function compile(typed) {
  const { pattern, ignoresCase } = readRegex(typed);
  return new RegExp(pattern, `s${allowsUnicodeMode(pattern) ? 'u' : ''}${ignoresCase ? 'i' : ''}`);
}

test.each([
  ['[[:digit:]]+', 'd] took 12 ms', '12'],
  ['[^[:digit:][:space:]]+', '1 ab2', 'ab'],
  ['[[:^digit:]]+', '12ab3', 'ab'],
  ['[1[:^alnum:]]+', 'a2-1 b', '-1 '],
  ['[^a[:^alpha:]]+', '1abca', 'bc'],
  ['[[:alpha:]]+', '1Zürich2', 'Zürich'],
  ['[[:upper:]][[:lower:]]', 'abÉé', 'Éé'],
  ['[[:alnum:]-_.]+', ' a-1_.b/', 'a-1_.b'],
  ['[x-z[:xdigit:]-]+', 'gF0-yw', 'F0-y'],
  ['[[:punct:]]+', 'a$+_`~!b', '$+_`~!'],
  ['[[:blank:]][[:graph:]][[:print:]][[:cntrl:]]', '\t! \x01', '\t! \x01'],
  ['\\[[:digit:]]', '[1] [d]', '[d]'],
  ['(?i)error', 'an ERROR', 'ERROR'],
  ['\\p{L}\\-', 'p{L} ж-', 'ж-'],
  ['\\pL+', '1жa', 'жa'],
  ['\\u{1F600}{"', '😀{"', '😀{"'],
  ['[😀-😎]\\:', '🙈: 😃:', '😃:'],
  ['😀{2}]', '😀😀]', '😀😀]'],
  ['[\\w-.\\"]+\\p{Lu}', ' a-."É', 'a-."É'],
  ['\\<\\p{L}\\>', 'a <b>', '<b>'],
])('%s finds in %j the text %j', (typed, text, found) => {
  expect(compile(typed).exec(text)?.[0]).toBe(found);
});

test.each(['\\-', '{"a"', '\\<a\\>', '[:digit:]', '😀\\z', 'C:\\path'])('%s is left as it is', (typed) => {
  expect(readRegex(typed)).toEqual({ pattern: typed });
});

test.each([
  ['[[:digits:]]', 'There is no class [:digits:]'],
  ['\\p{L}\\z', 'Invalid escape in Unicode mode, which \\p{L} needs'],
  ['\\p{Nonsense}', 'Invalid property name'],
  ['([[:digit:]]', /Unterminated group$/],
  ['a(?i)b', 'Invalid group'],
])('%s is refused: %s', (typed, reason) => {
  expect(() => readRegex(typed)).toThrow(reason);
});

test('a pattern for fields is read in the same way', () => {
  expect(resolvePattern('(?<n>[[:digit:]]+)')).toEqual({ source: '(?<n>[\\d]+)', names: ['n'] });
  expect(() => resolvePattern('(?i)(?<n>a)')).toThrow('cannot ignore case');
});

test('moving a pattern to Unicode mode keeps what it matches', () => {
  const soup = (pieces, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));
  const pattern = soup([...'[[]]{}--^a1,+"', '\\-', '\\"', '\\,', '\\w', '\\]', '{1}'], 8);
  const texts = fc.array(soup([...'[]{}-^ab1,+"'], 3), { minLength: 30, maxLength: 30 });
  const matches = (regex, lines) => lines.map((line) => regex.exec(line)?.[0]);
  fc.assert(
    fc.property(pattern, texts, (typed, lines) => {
      let plain;
      try {
        plain = new RegExp(typed);
      } catch {
        return;
      }
      expect(matches(compile(`(?:\\p{Lu})?${typed}`), lines)).toEqual(matches(plain, lines));
    }),
    { seed: 1, numRuns: 1500 },
  );
});
