import { appendFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { inWindow, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';

const CONTENT = 'a one\nb two\nb three\n'.repeat(20_000);
const countOf = (browser) => browser.status().matches?.isFinal && browser.status().matches.count;

test('a second browser needs no index of its own, and outlives the first', () => {
  const path = writeScratch(CONTENT);
  return inWindow({ paths: [path] }, {}, async (session) => {
    const { browser: first } = session;
    first.setFilter({ ...NO_FILTER, query: 'a' });
    await until(() => !first.hasWork);
    // It is suspended, and so cannot have read anything.
    const second = session.addBrowser();
    expect(second.status()).toMatchObject({ isIndexed: true, lineCount: 60_000 });
    second.suspend(false);
    second.setFilter({ ...NO_FILTER, query: 'b' });
    appendFileSync(path, 'a b\n');
    await until(() => countOf(first) === 20_001 && countOf(second) === 40_001);
    session.closeBrowser(first);
    appendFileSync(path, 'b\n');
    await until(() => countOf(second) === 40_002);
  });
});

test('rows are quoted between two lines in either order, up to a limit', () =>
  inWindow({ paths: [writeScratch(CONTENT)] }, {}, async ({ browser }) => {
    browser.setFilter({ ...NO_FILTER, query: 'b' });
    await until(() => countOf(browser));
    const { fileId, matches } = browser.status();
    const quote = (ends, limit) =>
      browser.screen.rowsBetween(
        matches.viewId,
        ends?.map((line) => ({ fileId, line })),
        limit,
      );
    expect((await quote([5, 2], 3)).map(({ ref }) => ref.line)).toEqual([2, 4, 5]);
    await expect(quote([5, 2], 2)).rejects.toThrow('At most 2 lines');
    await expect(quote(undefined, 39_999)).rejects.toThrow('At most');
  }));

test('a long line is quoted around its match, and a bookmark in a table as its record', () =>
  inWindow(
    { paths: [writeScratch(`id,note\n1,"hello\nworld"\n2,${'x'.repeat(9000)}needle\n`)] },
    {},
    async ({ browser }) => {
      const { screen } = browser;
      browser.setFilter({
        ...NO_FILTER,
        query: 'needle',
        asRecords: true,
        fields: { format: 'csv', header: true },
      });
      await until(() => !browser.hasWork);
      const { fileId } = browser.status();
      const rows = await screen.aroundMarks(await screen.rowsAt([1, 3].map((line) => ({ fileId, line }))));
      expect(rows.map(({ text }) => text)).toEqual(['1,"hello\nworld"', `${'x'.repeat(500)}needle`]);
    },
  ));

test('with context, the rows of a table are lines, and Find counts those', () =>
  inWindow(
    { paths: [writeScratch('id,name,note\n1,bob,"hello\nworld"\n2,al,x\n')] },
    {},
    async ({ browser }) => {
      browser.setFilter({
        ...NO_FILTER,
        query: '@name=al',
        before: 1,
        fields: { format: 'csv', header: true },
      });
      browser.setFind({ query: 'world', caseSensitive: false, wholeWord: false, isEverywhere: false });
      await until(() => browser.status().found.isFinal);
      expect(browser.status().found.count).toBe(1);
    },
  ));
