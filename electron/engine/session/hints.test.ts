import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { inTerminal, inWindow, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';

const ZURICH = '{"n":1,"msg":"Z\\u00fcrich"}\n';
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
