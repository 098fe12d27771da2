import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as any from './testing/arbitraries';
import { UserError } from '../../shared/errors';
import { FIELD_FORMATS } from '../../shared/fields';
import { parseQuery } from '../../shared/query/parse';
import { allowsUnicodeMode } from '../../shared/query/regex-syntax';
import { NO_FILTER } from '../../shared/view-spec';
import { STANDARD_LAYOUT } from './base/snapshot';
import { allRows, scanned, summarised, withDocument } from './testing/harness';
import { naiveLines, naiveRows } from './testing/naive';
import { heap, kernel, Scratch } from './worker/kernel/kernel';
import { lengthOfWholeSequences, readStyles, stripEscapes } from './worker/text/ansi';

// The parsers that we wrote, on soups of their own syntax.

const soup = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));
const read = { encoding: 'utf-8' };

function parsed(filter) {
  try {
    return parseQuery(filter);
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
    return undefined;
  }
}

test('any query is refused in words, or keeps the lines that it says', () => {
  const pieces = [...'abk  --""\\@=<~.*(é', 'OR', ' OR ', 're:', '\u0301', '\ud83d', '\n', '\t'];
  return fc.assert(
    fc.asyncProperty(soup(pieces, 12), any.content([...'abk -"\\@=.é', 'OR']), async (query, text) => {
      const filter = { ...NO_FILTER, query };
      const terms = parsed(filter)?.clauses.flat();
      if (!terms) return;
      const isKnownToNaive = terms.every(
        (term) => term.kind === 'literal' || (term.kind === 'regex' && allowsUnicodeMode(term.pattern)),
      );
      const rows = await withDocument(text, { read }, async (document) =>
        allRows(await scanned(document, filter)),
      );
      if (isKnownToNaive)
        expect(rows.map((row) => row.line)).toEqual(
          naiveRows(naiveLines(text), filter).map((row) => row.line),
        );
    }),
    any.runs(400),
  );
});

test('the literals taken from any regex never cost it a line', () => {
  const atoms = [
    'a',
    'b',
    'ab',
    'K',
    's',
    'é',
    'ж',
    '😀',
    '.',
    '\\d',
    '[ab]',
    '[^a]',
    '\\x61',
    '\\u{62}',
    '\\-',
    '{',
    '\\1',
    '^',
    '$',
    '\\b',
  ];
  const repeats = fc.constantFrom('', '', '', '', '+', '*', '?', '{2}', '{0}', '{1,2}?');
  const { pattern } = fc.letrec((tie) => ({
    group: fc
      .tuple(fc.constantFrom('(', '(?:', '(?=', '(?!', '(?<=', '(?<!'), tie('pattern'))
      .map((parts) => `${parts.join('')})`),
    item: fc
      .tuple(
        fc.oneof(
          { maxDepth: 2 },
          { weight: 5, arbitrary: fc.constantFrom(...atoms) },
          { weight: 1, arbitrary: tie('group') },
        ),
        repeats,
      )
      .map((parts) => parts.join('')),
    pattern: fc
      .array(
        fc.array(tie('item'), { maxLength: 4 }).map((items) => items.join('')),
        { minLength: 1, maxLength: 2 },
      )
      .map((branches) => branches.join('|')),
  }));
  const lines = fc.array(soup([...'aabbABk\u212as\u017féÉжЖ😀1-{'], 8), { minLength: 30, maxLength: 30 });
  return fc.assert(
    fc.asyncProperty(pattern, lines, fc.boolean(), async (query, texts, caseSensitive) => {
      const filter = { ...NO_FILTER, query, mode: 'regex', caseSensitive };
      const terms = parsed(filter)?.clauses.flat();
      if (!terms) return;
      const source = terms[0]?.pattern ?? '';
      const regex = new RegExp(source, `s${allowsUnicodeMode(source) ? 'u' : ''}${caseSensitive ? '' : 'i'}`);
      const view = await withDocument(`${texts.join('\n')}\n`, { read }, (document) =>
        scanned(document, filter),
      );
      expect(view.totals().matches).toBe(texts.filter((text) => regex.test(text)).length);
    }),
    any.runs(1000),
  );
});

test('escapes are stripped alike by the kernel, whole, and in two pieces, and styles stay within the text', () => {
  const scratch = new Scratch();
  const pieces = [
    '\x1b',
    '\x1b[',
    '\x1b[',
    '\x1b]',
    '\x1bP',
    '\x1b^',
    '\x1b\\',
    '\x07',
    ...'mm;:? (aé😀\t',
    '38',
    '48',
    '5',
    '2',
    '1',
    '9'.repeat(130),
    'x'.repeat(1024),
  ];
  fc.assert(
    fc.property(soup(pieces, 30), fc.nat(), (raw, cut) => {
      const text = stripEscapes(raw);
      const start = scratch.reserve(8 * raw.length + 512);
      const end = start + heap.bytes.write(`${raw}\n`, start);
      expect(heap.bytes.toString('utf8', end + 128, kernel.stripEscapes(start, end, true, end + 128))).toBe(
        `${text}\n`,
      );
      const whole = lengthOfWholeSequences(raw.slice(0, cut % (raw.length + 1)));
      expect(stripEscapes(raw.slice(0, whole)) + stripEscapes(raw.slice(whole))).toBe(text);
      const edges = [
        0,
        ...readStyles(raw, 0, Infinity).flatMap((span) => [span.start, span.end]),
        text.length,
      ];
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
    }),
    any.runs(3000),
  );
});

test('any text in any format has the same fields, wherever the blocks are cut', () => {
  const pieces = [
    ...',,;\t  ""\n\n\n={}[]:\\.-aaé12',
    '\r\n',
    '"a"',
    '"a":',
    'a=',
    '{"a":',
    'sep=;\n',
    '1,5',
    '1e999',
    'null',
    '\\u00',
  ];
  const format = fc.constantFrom(undefined, ...FIELD_FORMATS);
  return fc.assert(
    fc.asyncProperty(
      soup(pieces, 80),
      format,
      fc.constantFrom('a', '1', '2'),
      any.tinyLayout,
      async (text, format, name, tiny) => {
        const filter = { fields: { format } };
        const outcomeOf = (work) =>
          work.catch(
            (error) => (expect(error).toBeInstanceOf(UserError), error.message.replace(/^.*?: /, '')),
          );
        const answers = (layout) =>
          withDocument(text, { read, layout }, async (document) => [
            await outcomeOf(summarised(document, filter, { groupBy: name, aggregates: [name] })),
            await outcomeOf(
              scanned(document, { ...filter, query: `@${name}>1 OR @${name}~a` }).then(
                (view) => view.totals().matches,
              ),
            ),
          ]);
        expect(await answers(tiny)).toEqual(await answers(STANDARD_LAYOUT));
      },
    ),
    any.runs(400),
  );
});
