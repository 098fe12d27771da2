import {
  appendFileSync,
  copyFileSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import * as any from '../testing/arbitraries';
import { NO_FILTER } from '../../../shared/view-spec';
import {
  allRows,
  inline,
  scanned,
  scratchFolder,
  viewOf,
  withCatalog,
  writeScratch,
} from '../testing/harness';
import { naiveLines, naiveRows } from '../testing/naive';
import { scan, scanSteps } from '../view/scan';

const WORDS = [...any.ASCII_WORDS, 'é', '上'];

const ACTIONS = {
  append: (path, bytes) => appendFileSync(path, bytes),
  'append half': (path, bytes) => appendFileSync(path, bytes.subarray(0, bytes.length / 2)),
  truncate: (path, bytes) => truncateSync(path, Math.min(bytes.length, readFileSync(path).length)),
  rewrite: (path, bytes) => writeFileSync(path, bytes),
  'rewrite at the same size': (path) => writeFileSync(path, readFileSync(path).reverse(), { flag: 'r+' }),
  'copy and truncate': (path, bytes) => (
    copyFileSync(path, `${path}.1`),
    truncateSync(path),
    appendFileSync(path, bytes)
  ),
  'rename and recreate': (path, bytes) => (renameSync(path, `${path}.1`), writeFileSync(path, bytes)),
  'delete and recreate': (path, bytes) => (rmSync(path), writeFileSync(path, bytes)),
};

const step = fc.record({
  action: fc.oneof(fc.constantFrom('append', 'append half'), fc.constantFrom(...Object.keys(ACTIONS))),
  text: any.content(WORDS),
  isMidScan: fc.boolean(),
});

test.each(['a file', 'a folder'])('after any change to %s, the view equals a fresh open', (kind) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(step, { maxLength: 6 }),
      any.filter(WORDS),
      any.tinyLayout,
      async (steps, anyFilter, layout) => {
        const filter = { ...anyFilter, range: undefined };
        const folder = mkdtempSync(join(scratchFolder, 'live-'));
        const path = join(folder, 'app.log');
        const paths = kind === 'a file' ? [path] : [`${path}.1`, path];
        for (const each of paths) writeFileSync(each, '');
        await withCatalog(
          [kind === 'a file' ? path : folder],
          { layout, read: { encoding: 'utf-8' }, isWatched: true },
          async (catalog) => {
            const view = viewOf(catalog.document, filter);
            for (const { action, text, isMidScan } of steps) {
              const scanning = scanSteps(view, inline.signal);
              if (isMidScan) {
                appendFileSync(path, text);
                await catalog.refresh();
                await scanning.next();
              }
              ACTIONS[action](path, Buffer.from(text));
              while (!(await scanning.next()).done);
              await catalog.refresh();
              await scan(view, inline.signal);
              const expected = paths.flatMap((each) =>
                naiveRows(naiveLines(readFileSync(each, 'utf8')), filter),
              );
              expect((await allRows(view)).map((row) => [row.line, row.text])).toEqual(
                expected.map((row) => [row.line, row.text]),
              );
            }
          },
        );
        rmSync(folder, { recursive: true });
      },
    ),
    any.runs(120),
  ),
);

const LARGE = 'a line of some length\n'.repeat(50_000);

test.each([
  ['an append', (path) => appendFileSync(path, 'x\n'), undefined],
  ['a truncation', (path) => truncateSync(path, 5), 'truncated'],
  ['a longer rewrite', (path) => writeFileSync(path, `x${LARGE}`), 'rewritten'],
  ['a new file', (path) => ACTIONS['rename and recreate'](path, LARGE), 'replaced'],
  ['a deletion', (path) => rmSync(path), 'deleted'],
  [
    'one byte changed, with the time set back',
    (path) => {
      writeFileSync(path, `${LARGE.slice(0, 10_001)}#`, { flag: 'r+' });
      utimesSync(path, 1000, 1000);
    },
    'modified',
  ],
])('%s is told from the rest, also with no events', (_, change, word) => {
  const path = writeScratch(LARGE);
  utimesSync(path, 1000, 1000);
  return withCatalog([path], { isWatched: true }, async (catalog) => {
    const { document } = catalog;
    const { index } = (await scanned(document)).document.files[0];
    const notices = [];
    catalog.setup.onNotice = ({ message }) => notices.push(message);
    const { revision } = document;
    await new Promise((resolve) => setTimeout(resolve, 20));
    // As on a share, which sends none.
    catalog.watcher.channel.onmessage = () => undefined;
    change(path);
    await vi.waitUntil(
      () => document.revision > revision || (word === 'deleted' && notices.length > 0),
      10_000,
    );
    expect(notices).toEqual(word ? [expect.stringContaining(word)] : []);
    // Only an append and a deletion keep what has been counted.
    expect(document.files[0].index === index).toBe(!word || word === 'deleted');
    const view = viewOf(document, NO_FILTER);
    await scan(view, inline.signal);
    expect((await allRows(view))[0].text).toContain('a lin');
  });
});
