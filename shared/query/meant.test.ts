import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../view-spec';
import { parseKeywords } from './keywords';
import { meantBy } from './meant';

const first = (query, mode = 'keywords') => meantBy({ ...NO_FILTER, query, mode })[0]?.query;

test.each([
  ['a && b', 'a b'],
  ['a || b', 'a OR b'],
  ['!a b', '-a b'],
  ['-a|b c', '-a -b c'],
  ['("disk full" OR b) c', '"disk full" OR b c'],
  ["'disk full' x", '"disk full" x'],
  ['*.log', '.log'],
  ['a*z', 're:"a.*z"'],
  ['status>=500 path:/api*', 'status>=500 path:/api'],
  ['status:>=500', '@status>=500'],
  ['took \\d+ ms', 're:"took \\d+ ms"'],
  ['/a.b/', 're:"a.b"'],
  ['a and b', 'a b'],
])('%s may mean %s', (query, meant) => expect(first(query)).toBe(meant));

test.each([
  'word',
  'a OR b -c',
  'main()',
  'http://a/b',
  '"a AND b"',
  're:a|b',
  '@a=b*',
  'AND',
  '*',
  'not found',
])('%s means only itself', (query) => expect(first(query)).toBeUndefined());

test('brackets and operators become keywords that keep the same lines', () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...'abc').map((word) => [word, (line) => line.includes(word)]),
      tie('expression').map(([text, keeps]) => [`(NOT ${text})`, (line) => !keeps(line)]),
      fc
        .tuple(tie('expression'), tie('expression'))
        .map(([[a, f], [b, g]]) => [`(${a} AND ${b})`, (line) => f(line) && g(line)]),
      fc
        .tuple(tie('expression'), tie('expression'))
        .map(([[a, f], [b, g]]) => [`(${a} OR ${b})`, (line) => f(line) || g(line)]),
    ),
  }));
  fc.assert(
    fc.property(expression, ([text, keeps]) => {
      const meant = first(`(${text})`);
      fc.pre(meant !== undefined);
      for (const line of ['', 'a', 'b', 'c', 'ab', 'ac', 'bc', 'abc'])
        expect(
          parseKeywords(meant).every((clause) =>
            clause.some((term) => line.includes(term.text) !== term.negated),
          ),
        ).toBe(keeps(line));
    }),
    { seed: 1, numRuns: 500 },
  );
});
