import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { runs } from '../testing/arbitraries';
import { inWindow, newFolder, until } from '../testing/fronts';

const layout = { ...STANDARD_LAYOUT, blockBytes: 32, chunkBytes: 256, segmentBlocks: 512 };
const stampOf = (at) => new Date(Date.UTC(2026, 2, 14) + 1000 * at).toISOString();
const escaped = (text) => text.replace(/^./, (first) => `\\u00${first.charCodeAt(0).toString(16)}`);

/** Each has a head, and writes a record whose id is on its first line, and whose note may be on a later one. */
const FORMATS = {
  'a.jsonl': [
    '',
    (at, id, note) =>
      `{"n":${at},"id":"${at % 2 && id.includes('rare') ? escaped(id) : id}","note":"${note}"}`,
  ],
  'a.logfmt': [
    '',
    (at, id, note) => `n=${at} id="${at % 2 && id.includes('rare') ? escaped(id) : id}" note="${note}"`,
  ],
  'a.csv': [
    'n,id,note\n',
    (at, id, note) => `${at},${id},"${'and then\n'.repeat(at % 3 ? 0 : at % 11)}${note}"`,
  ],
  'a.log': [
    '',
    (at, id, note) => `${stampOf(at)} INFO ${id}${'\n  at some.frame()'.repeat(at % 3 ? 0 : at % 7)} ${note}`,
  ],
};
const FILTERS = {
  'a.jsonl': [{ query: '@id=7f3a-rare' }, { query: '@note~seldom' }, { query: '@id=7F3A-RARE OR seldom' }],
  'a.logfmt': [{ query: '@id=7f3a-rare' }, { query: '@note~seldom -@id=7f3a-rare' }],
  'a.csv': [
    { query: '@note~seldom' },
    { query: 'seldom 7f3a-rare', asRecords: true },
    { query: '@id=7f3a-rare', after: 2 },
  ],
  'a.log': [
    { query: 'seldom', entries: true },
    { query: 'seldom 7f3a-rare', entries: true },
    { query: 'seldom', entries: true, before: 1 },
  ],
};

async function rowsUnder({ browser }, filter) {
  browser.setFilter({ ...NO_FILTER, ...filter });
  await until(() => !browser.hasWork);
  const { viewId, count } = browser.status().matches;
  const { rows } = await browser.screen.rows({ viewId, first: 0, count: 1000, column: 0 });
  return [count, rows.map(({ ref }) => ref.line)];
}

test.each(Object.keys(FORMATS))(
  'with signatures on a shelf, %s gives the same rows from fewer blocks',
  (name) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(2399), fc.integer({ min: 1, max: 3 })), { minLength: 20, maxLength: 30 }),
        fc.constantFrom('plain', 'growing', 'packed'),
        async (rare, kind) => {
          const [head, write] = FORMATS[name];
          const kinds = new Map(rare);
          const records = Array.from({ length: 2400 }, (_, at) =>
            write(
              at,
              kinds.get(at) & 1 ? '7f3a-rare' : 'usual-one',
              kinds.get(at) & 2 ? 'seldom' : 'nothing new',
            ),
          );
          const text = `${head}${records.join('\n')}\n`;
          const cut = kind === 'growing' ? text.length - 3000 : text.length;
          const [folder, spoolFolder] = [newFolder(), newFolder()];
          const path = join(folder, kind === 'packed' ? `${name}.gz` : name);
          writeFileSync(path, kind === 'packed' ? gzipSync(text) : text.slice(0, cut));
          const spec = { paths: [path], spoolFolder };
          await inWindow(spec, { layout }, async (session) => {
            const { browser } = session;
            await until(() => browser.status().isIndexed && !browser.hasWork);
            // A table's records are walked once, by whatever reads them first.
            await rowsUnder(session, { query: '-"no such text"', asRecords: name.endsWith('csv') });
            browser.rememberer.allow(true);
            await until(() => !browser.rememberer.hasWork);
            expect([browser.status().remembered, readdirSync(spoolFolder)]).toEqual([undefined, []]);
            if (kind === 'growing') appendFileSync(path, text.slice(cut));
            await until(() => browser.status().bytes === text.length);
            await inWindow(spec, { layout }, async (unsigned) => {
              await until(() => unsigned.browser.status().isIndexed);
              for (const filter of FILTERS[name]) {
                expect(await rowsUnder(session, filter)).toEqual(await rowsUnder(unsigned, filter));
                if (!filter.before)
                  expect(browser.screen.views.matches.bytesRead).toBeLessThan(text.length / 4);
              }
            });
          });
        },
      ),
      runs(3),
    ),
);
