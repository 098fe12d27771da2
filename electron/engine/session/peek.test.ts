import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { folderOf, inWindow, until } from '../testing/fronts';
import { TerminalThreads } from '../threads/terminal-threads';

const layout = { ...STANDARD_LAYOUT, blockBytes: 32, chunkBytes: 256 };
const SHORT = 'one\ntwo\n'.repeat(500);
const ENTRIES = '2026-03-14T14:00:00Z one\n'.repeat(250);

test.each([
  ['a literal', SHORT, 'one', ['rows', 'scan']],
  ['a regex, which may run away', SHORT, 're:o.e', ['scan']],
  ['a long line, which would hold up scrolling', `two\n${'x'.repeat(200)}\n${SHORT}`, 'one', ['scan']],
  ['short entries', ENTRIES + ENTRIES, 'one', ['rows', 'scan'], true],
  [
    'a long entry',
    `${ENTRIES.slice(0, 250)}${'two\n'.repeat(500)}${ENTRIES.slice(250)}${ENTRIES}`,
    'one',
    ['scan'],
    true,
  ],
])('the lanes that count: %s', async (_, text, query, expected, entries = false) => {
  const used = [];
  const lanes = new TerminalThreads().lanes();
  const noting = (lane) => ({
    threads: 1,
    run: (name, input, signal) => {
      if (name === 'count' && input.filter) used.push(lane);
      return lanes[lane].run(name, input, signal);
    },
  });
  const threads = { lanes: () => ({ ...lanes, rows: noting('rows'), scan: noting('scan') }) };
  const path = join(folderOf({ 'a.txt': text }), 'a.txt');
  await inWindow({ paths: [path] }, { threads, layout }, async ({ browser }) => {
    await until(() => browser.status().isIndexed && !browser.hasWork);
    browser.setFilter({ ...NO_FILTER, query, entries });
    await until(() => browser.status().matches.isFinal);
    expect(browser.status().matches.count).toBe(500);
  });
  expect(used.filter((lane, at) => lane === 'rows' || lane !== used[at - 1])).toEqual(expected);
});
