import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { NO_FILTER } from '../../../shared/view-spec';
import { stateOf } from '../files/file-state';
import {
  allRows,
  emitted,
  inline,
  PLAIN_TEXT,
  scanned,
  summarised,
  viewOf,
  withDocument,
} from '../testing/harness';
import { naiveLines, naiveRows } from '../testing/naive';
import { naiveRecords } from '../testing/naive-table';
import { Tally } from '../worker/summary/tally';
import { scan } from './scan';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((files) => files.join(''));
const row = fc.tuple(
  joined(['a', 'B', 'é', ',', '"', '\n', '\r\n', ' '], 3),
  fc.integer({ min: -50, max: 50 }).map((n) => String(n / 10)),
  joined(['x', '\n', '"', ','], 12),
);
const quoted = (cell) => (/[",\n ]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
const TABLE = { fields: { delimiter: ',', header: true }, asRecords: true };

/** A table written from known cells, so that the right records are known without reading it. */
const table = fc
  .tuple(fc.array(row, { maxLength: 25, size: 'max' }), fc.constantFrom('\n', '\r\n'))
  .map(([rows, ending]) => {
    let text = `k,n,note${ending}`;
    const records = rows.map((cells) => {
      const record = { cells, line: text.split('\n').length, text: cells.map(quoted).join(',') };
      text += record.text + ending;
      return record;
    });
    return { text, records, ending };
  });

function ranked(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || Buffer.compare(Buffer.from(a[0]), Buffer.from(b[0])));
}

const firstsOf = (items, keyOf) =>
  items.filter((item, at) => items.findIndex((other) => keyOf(other) === keyOf(item)) === at);

const QUERIES = [
  ['', () => true],
  ['@n>=1.5', ({ cells }) => Number(cells[1]) >= 1.5],
  ['@k=a OR @K=b', ({ cells }) => /^[ab]$/i.test(cells[0])],
  ['-@3~x @k!=é', ({ cells }) => !cells[2].includes('x') && cells[0] !== 'é'],
  ['b x', ({ text }) => /b/i.test(text) && /x/.test(text)],
];

test('a table is read by records, wherever its quoted line breaks fall', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom(...QUERIES),
      any.tinyLayout,
      fc.constantFrom('utf-8', 'utf-16le'),
      fc.boolean(),
      ({ text, records, ending }, [query, keeps], layout, encoding, isUnique) =>
        withDocument(iconv.encode(text, encoding), { layout, read: { encoding } }, async (document) => {
          const filter = { ...TABLE, query, unique: isUnique ? { by: 'k' } : undefined };
          const expected = isUnique
            ? firstsOf(records.filter(keeps), ({ cells }) => cells[0])
            : records.filter(keeps);
          const view = await scanned(document, filter);
          expect((await allRows(view)).map((each) => [each.line, each.text])).toEqual(
            expected.map((each) => [each.line, each.text]),
          );
          expect((await emitted(view, { ...PLAIN_TEXT, asJson: true })).toString()).toBe(
            expected.map(({ cells: [k, n, note] }) => `${JSON.stringify({ k, n, note })}\n`).join(''),
          );
          const saved = await emitted(view, { kind: 'original', asUtf8: false, keepsHeader: true });
          expect(iconv.decode(saved, encoding)).toBe(
            ['k,n,note', ...expected.map((each) => each.text), ''].join(ending),
          );

          const { groups } = await summarised(document, filter, { groupBy: 'k', aggregates: ['n'] });
          expect(groups.map(({ value, count }) => [value, count])).toEqual(
            ranked(expected.map(({ cells }) => cells[0])),
          );
          for (const { value, aggregates } of groups) {
            const tenths = expected
              .filter(({ cells }) => cells[0] === value)
              .map(({ cells }) => Math.round(10 * cells[1]));
            expect(aggregates[0].sum + 0).toBe(tenths.reduce((a, b) => a + b, 0) / 10);
            expect(aggregates[0]).toMatchObject({
              min: Math.min(...tenths) / 10,
              max: Math.max(...tenths) / 10,
              skipped: 0,
            });
          }
        }),
    ),
    any.runs(250),
  ));

test('with context, every line of a matching record shows once', () =>
  fc.assert(
    fc.asyncProperty(
      table,
      any.tinyLayout,
      fc.nat(2),
      fc.integer({ min: 1, max: 3 }),
      ({ text, records }, layout, before, after) =>
        withDocument(text, { layout, read: { encoding: 'utf-8' } }, async (document) => {
          const matches = records.filter(({ cells }) => Number(cells[1]) > 3);
          const isShown = (line) =>
            matches.some(
              (each) => line >= each.line - before && line < each.line + each.text.split('\n').length + after,
            );
          const view = await scanned(document, { ...TABLE, query: '@n>3', before, after });
          const expected = naiveLines(text)
            .map((_, at) => at + 1)
            .filter(isShown);
          expect([view.totals().rows, (await allRows(view)).map(({ line }) => line)]).toEqual([
            expected.length,
            expected,
          ]);
        }),
    ),
    any.runs(200),
  ));

const junk = joined(['a', 'b', ',', ',', '"', '"', ' ', '\n', '\n', '\t', '\xa0', '=', '\\'], 80);

test('any text, growing by any pieces, gives the records of a plain pass over its lines', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(junk, { maxLength: 6 }),
      any.tinyLayout,
      fc.constantFrom(',', ' ', '\xa0'),
      fc.boolean(),
      (pieces, layout, delimiter, isUnique) =>
        withDocument('', { layout, read: { encoding: 'utf-8' } }, async (document, path) => {
          const view = viewOf(document, {
            ...NO_FILTER,
            asRecords: true,
            fields: { delimiter, header: false, decimal: '.' },
            unique: isUnique ? {} : undefined,
          });
          let text = '';
          for (const piece of pieces) {
            appendFileSync(path, piece);
            stateOf(document.files[0]).change({ bytes: Buffer.byteLength((text += piece)) });
            await scan(view, inline.signal);
            const all = naiveRecords(text, delimiter);
            const expected = isUnique ? firstsOf(all, (each) => each.text) : all;
            expect((await allRows(view)).map((each) => [each.line, each.text])).toEqual(
              expected.map((each) => [each.line, each.text]),
            );
          }
        }),
    ),
    any.runs(300),
  ));

test('unique lines and word counts agree with the naive ones', () => {
  const words = [...any.ASCII_WORDS, 'É', '上', 'x'.repeat(600)];
  return fc.assert(
    fc.asyncProperty(
      any.content(words),
      any.filter(any.ASCII_WORDS),
      any.tinyLayout,
      fc.integer({ min: 1, max: 30 }),
      (text, filter, layout, top) =>
        withDocument(
          text,
          { layout: { ...layout, longLineBytes: 256 }, read: { encoding: 'utf-8' } },
          async (document) => {
            const plain = { ...filter, before: 0, after: 0 };
            const matches = naiveRows(naiveLines(text), plain);
            const unique = await allRows(await scanned(document, { ...plain, unique: {} }));
            expect(unique.map(({ line }) => line)).toEqual(
              firstsOf(matches, (each) => each.text).map(({ line }) => line),
            );
            const all = matches.flatMap(
              (each) =>
                (filter.caseSensitive ? each.text : each.text.toLowerCase()).match(/[\p{L}\p{N}_]+/gu) ?? [],
            );
            const { groups } = await summarised(document, filter, { words: true, aggregates: [] }, top);
            expect(groups.map(({ value, count }) => [value, count])).toEqual(ranked(all).slice(0, top));
          },
        ),
    ),
    any.runs(100),
  );
});

test('past its limit, a tally stops with a message', () => {
  const tally = new Tally(1, 1000);
  const add = (number) =>
    tally.find({ bytes: Buffer.from(String(number)), start: 0, end: String(number).length });
  for (let number = 0; number < 1000; number++) expect(add(number)).toBe(number);
  expect(add(7)).toBe(7);
  expect(() => add(1000)).toThrow('more than 1,000 distinct values');
});
