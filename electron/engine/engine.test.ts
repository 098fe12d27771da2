import { appendFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import * as any from './testing/arbitraries';
import { NO_FILTER } from '../../shared/view-spec';
import { stateOf } from './files/file-state';
import { countOccurrences } from './sinks/occurrences';
import { allRows, emitted, inline, PLAIN_TEXT, scanned, viewOf, withDocument } from './testing/harness';
import { naiveLines, naiveMarks, naiveRows } from './testing/naive';
import { orderOf } from './view/order/order-of';
import { readRows } from './view/rows';
import { scan, scanSteps } from './view/scan';

const EVERYTHING = [...any.ASCII_WORDS, ...any.UNICODE_WORDS, ...any.CONTROL_WORDS];

async function expectNaiveRows(view, lines, filter) {
  const expected = naiveRows(lines, filter);
  expect(view.totals().matches).toBe(expected.filter((row) => row.isMatch).length);
  expect(view.totals().rows).toBe(expected.length);
  const rows = await allRows(view);
  expect(
    rows.map((row) => [row.line, row.text, !row.isContext, row.marks.map((mark) => [mark.start, mark.end])]),
  ).toEqual(
    expected.map((row) => [row.line, row.text, row.isMatch, row.isMatch ? naiveMarks(row.text, filter) : []]),
  );
  return expected;
}

async function expectNaive(bytes, text, filter, setup, encode = (original) => Buffer.from(original)) {
  const lines = naiveLines(text, setup.read?.separator, setup.read?.rawEscapes);
  await withDocument(bytes, setup, async (document) => {
    // Printing counts on its way; the second view finds the index there.
    const printed = await emitted(viewOf(document, filter), { ...PLAIN_TEXT, lineNumbers: true });
    await scanned(document);
    expect(document.totals().lines).toBe(lines.length);
    const view = await scanned(document, filter);
    const expected = await expectNaiveRows(view, lines, filter);
    expect(printed.toString()).toBe(
      expected.map((row) => `${row.line}${row.isMatch ? ':' : '-'}${row.text}\n`).join(''),
    );
    expect((await emitted(view)).toString()).toBe(expected.map((row) => `${row.text}\n`).join(''));
    expect(await countOccurrences(view, inline)).toBe(
      expected.filter((row) => row.isMatch).flatMap((row) => naiveMarks(row.text, filter)).length,
    );
    if (encode) {
      const saved = await emitted(view, { kind: 'original', asUtf8: false });
      expect(saved).toEqual(encode(expected.map((row) => row.original).join('')));
    }
  });
}

const utf8 = { encoding: 'utf-8' };

describe('the engine agrees with a naive split and filter', () => {
  test.each([
    ['ASCII', any.ASCII_WORDS, any.ASCII_WORDS],
    ['Unicode and control characters', EVERYTHING, EVERYTHING],
    ['a few letters with awkward case', [...'kK\u212asS\u017fрРѐвВᲀ '], [...'kK\u212asрРвѐ']],
    [
      'escape sequences',
      [...any.ASCII_WORDS, ...any.ESCAPE_WORDS, 'é', '\r', 'm'],
      [...any.ASCII_WORDS, 'm', '3'],
    ],
  ])('on %s', (_, words, queryWords) =>
    fc.assert(
      fc.asyncProperty(
        any.content(words),
        any.filter(queryWords),
        any.tinyLayout,
        fc.nat(5),
        (text, filter, layout, raw) =>
          expectNaive(text, text, filter, { layout, read: { ...utf8, rawEscapes: raw === 5 } }),
      ),
      any.runs(500),
    ),
  );

  test('on long needles of few letters', () => {
    const runs = ['a'.repeat(31), 'A'.repeat(70), 'a', 'b', 'ж'.repeat(20)];
    return fc.assert(
      fc.asyncProperty(any.content(runs), any.filter(runs), (text, filter) =>
        expectNaive(
          text,
          text,
          {
            ...filter,
            anyOf: [],
            noneOf: [],
            query: filter.query.includes('re:') || filter.mode === 'regex' ? runs[1] : filter.query,
          },
          { read: utf8 },
        ),
      ),
      any.runs(60),
    );
  });

  test('on bytes that are not UTF-8', () => {
    const bytes = [0x0a, 0x0a, 0x61, 0x62, 0x20, 0xc3, 0xa9, 0xe2, 0x84, 0xaa, 0xf0, 0x9f, 0xff, 0x1b, 0x37];
    return fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...bytes), { maxLength: 200, size: 'max' }),
        any.filter([...'abék\ufffd']),
        any.tinyLayout,
        (content, filter, layout) =>
          expectNaive(
            Buffer.from(content),
            Buffer.from(content).toString(),
            filter,
            { layout, read: utf8 },
            null,
          ),
      ),
      any.runs(400),
    );
  });

  test.each([
    ['utf-16le', '上\u0a0a\u0d00😀é\u212a'],
    ['utf-16be', '上\u0a0a\u0d00😀é\u212a'],
    ['utf-32le', '上\u0a00😀é'],
    ['utf-32be', '上\u0a00😀é'],
    ['windows-1251', 'жЖрР'],
    ['shift_jis', '表ソ上ｱヂ'],
    ['euc-jp', '表ｱ丂'],
    ['gb18030', '上丂😀é'],
    ['big5', '功上'],
    ['euc-kr', '한똠'],
  ])('in %s, with any line end or separator', (encoding, letters) => {
    const words = [...any.ASCII_WORDS, ...letters, '\\'];
    const separators = [undefined, undefined, '\r', '\0', '\n', '\n\n', 'aba', '\\', 'a', [...letters][0]];
    const encode = (text) => iconv.encode(text, encoding);
    const cases = fc.constantFrom(...separators).chain((separator) => {
      const terminators = fc.constantFrom(
        ...(separator ? [[separator, '\n', '\r']] : [['\n', '\r\n'], ['\r']]),
      );
      return fc.tuple(
        fc.constant(separator),
        terminators.chain((each) => any.content([...words, '\x1b[1m'], each)),
      );
    });
    return fc.assert(
      fc.asyncProperty(
        cases,
        any.filter(words),
        any.tinyLayout,
        fc.boolean(),
        ([separator, text], filter, layout, hasMark) => {
          const mark = hasMark && encoding.startsWith('utf') ? '\ufeff' : '';
          return expectNaive(
            encode(mark + text),
            text,
            filter,
            { layout, read: { encoding, separator } },
            encode,
          );
        },
      ),
      any.runs(150),
    );
  });

  const setups = [any.content(any.ASCII_WORDS), any.filter(any.ASCII_WORDS), any.tinyLayout];

  test('when a query is typed letter by letter and earlier results are reused', () =>
    fc.assert(
      fc.asyncProperty(
        any.content([...'abe -', 'é', 'e\u0301']),
        any.filter([...'abe', '\u0301']),
        any.tinyLayout,
        (text, filter, layout) =>
          withDocument(text, { layout }, async (document) => {
            const earlier = [];
            for (let typed = 0; typed <= filter.query.length; typed++) {
              const partial = { ...filter, query: filter.query.slice(0, typed) };
              if (filter.mode === 'regex' || partial.query.includes('re:')) break;
              earlier.push(await scanned(document, partial, earlier));
              await expectNaiveRows(earlier.at(-1), naiveLines(text), partial);
            }
          }),
      ),
      any.runs(200),
    ));

  test('when a scan is stopped and resumed, and shows only true rows meanwhile', () =>
    fc.assert(
      fc.asyncProperty(...setups, (text, filter, layout) =>
        withDocument(text, { layout }, async (document) => {
          const view = viewOf(document, filter);
          const expected = naiveRows(naiveLines(text), filter).map((row) => row.line);
          while (!view.isCaughtUp()) {
            const steps = scanSteps(view, inline.signal);
            await steps.next();
            await steps.return();
            expect((await allRows(view)).map((row) => row.line)).toEqual(
              expected.slice(0, view.totals().rows),
            );
          }
          await expectNaiveRows(view, naiveLines(text), filter);
        }),
      ),
      any.runs(300),
    ));

  test('when the file grows by pieces cut anywhere', () =>
    fc.assert(
      fc.asyncProperty(
        any.content(EVERYTHING),
        any.filter(EVERYTHING),
        any.tinyLayout,
        fc.array(fc.nat(60)),
        fc.constantFrom(undefined, '\n\n'),
        (text, { range, ...filter }, layout, sizes, separator) =>
          withDocument('', { layout, read: { ...utf8, separator } }, async (document, path) => {
            if (range && !Object.values(range).some((end) => end < 0)) filter.range = range;
            const bytes = Buffer.from(text);
            const view = viewOf(document, filter);
            let written = 0;
            for (const size of [...sizes, bytes.length]) {
              appendFileSync(path, bytes.subarray(written, written + size));
              written = Math.min(bytes.length, written + size);
              stateOf(document.files[0]).change({ bytes: written });
              await scan(view, inline.signal);
              await expectNaiveRows(view, naiveLines(bytes.toString('utf8', 0, written), separator), filter);
            }
          }),
      ),
      any.runs(300),
    ));

  test('on any window of rows, and on where each line and match stands', () =>
    fc.assert(
      fc.asyncProperty(...setups, fc.nat(30), fc.nat(10), (text, filter, layout, first, count) =>
        withDocument(text, { layout }, async (document) => {
          await scanned(document);
          const view = await scanned(document, filter);
          const expected = naiveRows(naiveLines(text), filter);
          const matches = expected.filter((row) => row.isMatch).map((row) => row.line - 1);
          const rows = await readRows(view, { first, count, column: 0 }, inline);
          expect(rows.map((row) => row.ref.line + 1)).toEqual(
            expected.slice(first, first + count).map((row) => row.line),
          );
          const order = orderOf(view);
          expect((await order.lineAt('matches', count, inline))?.line).toBe(matches[count]);
          if (first >= document.totals().lines) return;
          const [rank] = await order.ranksOf([{ fileId: document.files[0].id, line: first }], inline);
          expect(rank).toEqual({
            rowsBefore: expected.filter((row) => row.line - 1 < first).length,
            matchesBefore: matches.filter((line) => line < first).length,
            isMatch: matches.includes(first),
          });
        }),
      ),
      any.runs(300),
    ));

  test('on the first N matches with their context', () =>
    fc.assert(
      fc.asyncProperty(...setups, fc.nat(5), (text, filter, layout, maxMatches) =>
        withDocument(text, { layout }, async (document) => {
          const rows = naiveRows(naiveLines(text), filter);
          const view = viewOf(document, filter, { maxMatches });
          const last =
            maxMatches === 0
              ? -Infinity
              : (rows.filter((row) => row.isMatch)[maxMatches - 1]?.line ?? Infinity);
          const expected = rows.filter((row) => row.line <= last + view.after);
          expect((await emitted(view)).toString()).toBe(expected.map((row) => `${row.text}\n`).join(''));
        }),
      ),
      any.runs(300),
    ));
});

test('an empty query keeps every line, even inverted', () =>
  withDocument('a\nb', {}, async (document) => {
    expect((await scanned(document, { ...NO_FILTER, invert: true })).totals().matches).toBe(2);
  }));
