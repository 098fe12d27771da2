import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { inTerminal, inWindow, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';

const ZURICH = '{"n":1,"msg":"Z\\u00fcrich"}\n';
const LOG = `2026-03-14 10:00:00 ERROR disk full req-7f31
  at Cart.total
2026-03-14 11:00:00 INFO paid in full
2026-03-14 12:00:00 WARN disk slow
`;
const hintsAmong = (notices) => notices.filter(({ kind }) => kind === 'hint').map(({ message }) => message);

const ask = (content, filter) =>
  inTerminal({ paths: [writeScratch(content)] }, {}, async ({ jobs }, { controls }) => {
    const { found, notices } = await jobs.count({ filter: { ...NO_FILTER, ...filter } }, controls);
    return { found, hints: hintsAmong(notices) };
  });

test.each([
  ['a letter', ZURICH, { query: 'Zürich' }, '@msg~Zürich'],
  ['another case', '{"a":{"b c":"\\u00DCber"}}\n', { query: 'über' }, '@"a.b c"~über'],
  ['an emoji', '{"m":"\\ud83d\\ude00"}\n', { alternatives: ['none', '😀'] }, '@m~😀'],
  ['a slash', '{"url":"\\/api\\/v1"}\n', { query: 'url /api/v1' }, '@url~/api/v1'],
  ['quotes', '{"m":"say \\"hi\\""}\n', { query: 'say "hi"', mode: 'text' }, '@m~"say \\"hi\\""'],
  ['a backslash', '{"p":"C:\\\\temp"}\n', { query: 'C:\\\\temp', mode: 'regex' }, '@p~C:\\temp'],
  ['ASCII', '{"m":"\\u0041BC"}\n', { query: 'abc' }, '@m~abc'],
  ['logfmt', 'level=info city="Z\\u00fcrich"\n', { query: 'Zürich' }, '@city~Zürich'],
  ['a late line', '{"msg":"\\"Bern\\""}\n'.repeat(50_000) + ZURICH, { query: 'Zürich' }, '@msg~Zürich'],
  ['an archive', gzipSync(ZURICH + '{"msg":"Bern"}\n'.repeat(50_000)), { query: 'Zürich' }, '@msg~Zürich'],
])('escapes that hide text get a hint that works: %s', async (_, content, filter, term) => {
  const { found, hints } = await ask(content, filter);
  expect([found, hints.map((hint) => hint.split('try ')[1])]).toEqual([false, [term]]);
  expect(await ask(content, { query: term })).toEqual({ found: true, hints: [] });
});

test.each([
  [`${ZURICH}{"msg":"Zürich"}\n`, { query: 'Zürich' }],
  [ZURICH, { query: 'Genève' }],
  [ZURICH, { query: 'zürich', caseSensitive: true }],
  [LOG, { query: 'nothing' }],
  ['', { query: 'a AND b' }],
  ['plain Z\\u00fcrich\n', { query: 'Zürich' }],
  ['<a>\n', { query: '\\<a\\>', mode: 'regex' }],
  ['a\n', { query: '\\\\<', mode: 'regex' }],
])('%j under %j gets none', async (content, filter) => {
  expect((await ask(content, filter)).hints).toEqual([]);
});

test("grep's word edges get a hint that names ours", async () => {
  expect((await ask('a word\n', { query: 're:\\<word\\>' })).hints).toEqual([expect.stringContaining('\\b')]);
});

test('a window has the hint for as long as it has the query', () =>
  inWindow({ paths: [writeScratch(ZURICH)] }, {}, async ({ browser }) => {
    const hints = () => hintsAmong(browser.status().notices);
    browser.setFilter({ ...NO_FILTER, query: 'Zürich' });
    await until(() => hints().length > 0);
    expect(hints()).toEqual([
      expect.stringContaining('Zürich is written there as Z\\u00fcrich; try @msg~Zürich'),
    ]);
    browser.setFilter({ ...NO_FILTER, query: '@msg~Zürich' });
    expect(hints()).toEqual([]);
  }));

test.each([
  [{ query: 'disk AND full' }, 'AND is looked for as text; try disk full', 1],
  [{ query: 'disk NOT full' }, 'NOT is looked for as text; try disk -full', 1],
  [{ query: '(slow OR paid)' }, 'a bracket is looked for as text; try slow OR paid', 2],
  [{ query: 'slow|paid' }, '| is looked for as text; try slow OR paid', 2],
  [{ query: 'level:warn' }, 'a field is named with @, as in @name=value; try @level=warn', 1],
  [{ query: 'req-7f*' }, '* is looked for as text; try req-7f', 1],
  [
    { query: 'full disk', mode: 'text' },
    'the words are looked for together and in this order; as keywords, try full disk',
    1,
  ],
  [{ query: 'disk nope full' }, 'no line matches "nope"; try disk full', 1],
  [{ query: '404 NOT FOUND disk' }, 'no line matches "404" or "NOT" or "FOUND"; try disk', 2],
  [{ query: 'disk paid' }, 'no line matches both "paid" and the rest; try disk', 2],
  [{ query: 'slow -disk' }, '"-disk" drops every line that the rest keeps; try slow', 1],
  [{ query: 'disk cart' }, 'the terms are on different lines of an entry; try --entries', 1],
  [{ query: 'Paid', caseSensitive: true }, 'there are matches, but none in this case; try -i', 1],
  [
    { query: 'paid', since: '11:30' },
    'there are matches, but none in the range of time; try without --since and --until',
    1,
  ],
  [
    { query: 'paid', level: 'warn' },
    'there are matches, but none of level warn or worse; try without --level',
    1,
  ],
  [
    { query: 'paid', level: 'warn', since: '11:30' },
    'the options together leave nothing; try the query alone',
    1,
  ],
])('%j has its cause named in both fronts, and an offer that works', async (filter, message, count) => {
  for (const content of [LOG, gzipSync(LOG)]) expect((await ask(content, filter)).hints).toEqual([message]);
  await inWindow({ paths: [writeScratch(LOG)] }, {}, async ({ browser }) => {
    browser.setFilter({ ...NO_FILTER, ...filter });
    const hint = await until(() => browser.status().notices.find(({ kind }) => kind === 'hint'));
    expect(hint.message).toBe(message);
    browser.setFilter(hint.offer.filter);
    await until(() => browser.status().matches.isFinal);
    expect(browser.status().matches.count).toBe(count);
  });
});

test('a trial with a regex that runs away is given up', async () => {
  const { found } = await ask(`${'a'.repeat(60)}!\n`, { query: '/^(a+)+$/' });
  expect(found).toBe(false);
});

test('trials read a table as its answer does, so a header is no match', async () => {
  const { hints } = await ask('id,note\n1,a\n2,b\n', {
    query: 'note id',
    asRecords: true,
    fields: { format: 'csv', header: true },
  });
  expect(hints).toEqual(['no line matches "note" or "id"']);
});
