import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { NO_FILTER } from '../view-spec';
import { implies } from './implies';
import { parseQuery } from './parse';
import { spellLiteral, withTerm } from './spell';

const parse = (query, options = {}) => parseQuery({ ...NO_FILTER, query, ...options });
const spell = (term) =>
  (term.negated ? 'not ' : '') +
  (term.kind === 'regex'
    ? `/${term.pattern}/`
    : (term.text ?? `${term.name}|${term.operator}|${term.value}`));

describe('keywords', () => {
  test.each([
    ['disk full', [['disk'], ['full']]],
    ['"disk full"', [['disk full']]],
    ['"say \\"hi\\""', [['say "hi"']]],
    ['-debug -"health check"', [['not debug'], ['not health check']]],
    ['error OR fatal db -retry', [['error', 'fatal'], ['db'], ['not retry']]],
    ['a OR -b', [['a', 'not b']]],
    ['a or b', [['a'], ['or'], ['b']]],
    ['re:^\\d{4}- -re:"took \\d+ ms"', [['/^\\d{4}-/'], ['not /took \\d+ ms/']]],
    ['/var/log/x f(a|b) a@b.c k=v', [['/var/log/x'], ['f(a|b)'], ['a@b.c'], ['k=v']]],
    ['"status":500', [['"status":500']]],
    ['@status>=500 -@2=x OR @"a b"~"c d"', [['status|>=|500'], ['not 2|=|x', 'a b|~|c d']]],
    ['@user @a= @b!=""', [['@user'], ['b|!=|']]],
    ['"open quote', [['open quote']]],
    ['a - b', [['a'], ['-'], ['b']]],
    ['OR a OR', [['a']]],
    ['"', []],
    ['  ', []],
  ])('%s', (query, clauses) => {
    expect(parse(query).clauses.map((clause) => clause.map(spell))).toEqual(clauses);
  });
});

test('a bad regex gives its reason, and everyday ones are not bad', () => {
  expect(() => parse('(a', { mode: 'regex' })).toThrow('Bad regular expression: Unterminated group');
  for (const pattern of ['\\-', '{"a"']) expect(parse(pattern, { mode: 'regex' }).clauses).toHaveLength(1);
});

test('a query past the limits is refused', () => {
  expect(() => parse('a'.repeat(40_000))).toThrow('at most 32,768 characters');
  expect(() => parse('a '.repeat(1001))).toThrow('at most 1,000 terms');
});

test.each([
  ['erro', 'err', {}, true],
  ['err db', 'err', {}, true],
  ['-deb', '-debu', {}, true],
  ['-debu', '-deb', {}, false],
  ['err OR db', 'err', {}, false],
  ['e\u0301', 'e', {}, false],
  ['erro', 'err', { wholeWord: true }, false],
  ['erro', 'err', { invert: true }, false],
  ['err?', 'err', { mode: 'regex' }, false],
])('%s narrows %s with %j: %s', (next, last, options, expected) => {
  expect(implies(parse(next, options), parse(last, options))).toBe(expected);
});

test.each([
  ['', 'keywords', 'new'],
  ['a OR ', 'keywords', 'a new'],
  ['"open quote', 'keywords', '"open quote" new'],
  ['disk full', 'text', '"disk full" new'],
  ['"\\d+"', 'regex', 're:"\\"\\d+\\"" new'],
])('a term is added to %j in %s mode', (query, mode, expected) => {
  expect(withTerm({ ...NO_FILTER, query, mode }, 'new')).toEqual({
    mode: 'keywords',
    query: expected,
    invert: false,
  });
});

describe('alternatives', () => {
  test('grow with their terms alone, up to the limit on those', () => {
    const pairs = (length) => Array.from({ length }, (_, at) => `a${at} b${at}`);
    expect(parse('', { alternatives: pairs(500) }).clauses.flat()).toHaveLength(1000);
    expect(() => parse('', { alternatives: pairs(501) })).toThrow('at most 1,000 terms');
  });

  test.each([
    [['erro', ['a b', 'c']], ['err', ['a b', 'c']], true],
    [['', ['a b', 'c']], ['a OR b OR c', []], true],
    [['a', []], ['', ['a b', 'c']], false],
    [['', ['a', 'b c']], ['', ['a b', 'c']], false],
    [['', ['a', '']], ['a', []], false],
  ])('%j narrows %j: %s', (next, last, expected) => {
    const queryOf = ([query, alternatives]) => parse(query, { alternatives });
    expect(implies(queryOf(next), queryOf(last))).toBe(expected);
  });

  test('keep their meaning when a term turns the query into keywords', () => {
    expect(withTerm({ ...NO_FILTER, mode: 'text', alternatives: ['a b'] }, 'new').alternatives).toEqual([
      '"a b"',
    ]);
  });
});

test('any text can be spelled as one term that finds it', () => {
  const text = fc
    .array(fc.constantFrom(...'a "\\-@=.', 'OR', 're:'), { minLength: 1 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, (wanted) => {
      const [[term], ...others] = parse(`${spellLiteral(wanted)} z`).clauses;
      expect([others.length, term.negated]).toEqual([1, false]);
      expect(term.kind === 'literal' ? term.text : new RegExp(term.pattern).exec(wanted)?.[0]).toBe(wanted);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
