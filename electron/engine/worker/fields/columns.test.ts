import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_JSON_DEPTH } from '../../../../shared/limits';
import { runs } from '../../testing/arbitraries';
import { CELL_UNSPLIT, FIRST_ADDRESS } from '../kernel/field-codes';
import { heap, Scratch } from '../kernel/kernel';
import { LineSet } from '../match/line-set';
import { Columns } from './columns';
import { grammarOf, recordsOf } from './delimited';

const scratch = new Scratch();
const soup = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));

/** For each line, each field's value or the code for its lack; by the kernel, and by JavaScript alone. */
function read(scheme, names, lines, { caseSensitive = false, ending = '\n', step = 1 } = {}) {
  const bytes = Buffer.concat(lines.flatMap((line) => [Buffer.from(line), Buffer.from(ending, 'latin1')]));
  // What lies past the end must not be taken for part of the last line.
  const start = scratch.reserve(bytes.length + 16);
  heap.bytes.set(Buffer.concat([bytes, Buffer.from('"}1,"')]), start);
  const text = {
    start,
    end: start + bytes.length,
    terminator: ending.charCodeAt(ending.length - 1),
    flags: 0,
  };
  const chosen = (_, at) => at % step === 0;
  const ends = new LineSet().fillWithAll(text).ends.slice(0, lines.length).filter(chosen);
  const columns = new Columns(
    scheme,
    names.map((name) => ({ name })),
    caseSensitive,
  );
  columns.read({ text, ends, count: ends.length, areAll: step === 1 });
  const cellOf = (field, at) =>
    columns.startOf(field, at) < FIRST_ADDRESS ? columns.startOf(field, at) : columns.textOf(field, at);
  const slowly = (reader, line) => reader.fieldIn(line).value?.toWellFormed() ?? reader.fieldIn(line);
  return {
    fast: [...ends].map((_, at) => names.map((_, field) => cellOf(field, at))),
    slow: lines.filter(chosen).map((line) => columns.readers.map((reader) => slowly(reader, line))),
  };
}

const some = (line) => fc.array(line, { minLength: 1, maxLength: 6 });

function agrees(schemes, names, texts, quick) {
  const options = fc.record({
    caseSensitive: fc.boolean(),
    ending: fc.constantFrom('\n', '\r\n', '\xff'),
    step: fc.constantFrom(1, 1, 2),
  });
  const wanted = fc.array(fc.constantFrom(...names), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...schemes), wanted, texts, options, (scheme, chosen, all, how) => {
      // A line with an open quote is joined to a record, and never reaches the kernel.
      const isOpen = (text) =>
        scheme.kind === 'table' && [...recordsOf([text], 0, grammarOf(scheme))][0]?.ranOut;
      const lines = all.filter((text) => !isOpen(text) && (scheme.kind !== 'table' || text !== ''));
      const { fast, slow } = read(scheme, chosen, lines, how);
      expect(fast).toEqual(slow);
    }),
    runs(quick),
  );
}

const KEYS = ['a', 'a', 'b', 'A', 'ab', 'a.b', 'é', 'É', '', 'a key that is longer than sixteen bytes'];
const { object } = fc.letrec((tie) => {
  const gap = fc.constantFrom('', '', '', '', ' ', '\t ');
  const list = (item, open, close) =>
    fc
      .tuple(fc.array(fc.tuple(gap, item, gap), { maxLength: 4 }), gap)
      .map(([items, end]) => open + items.map((parts) => parts.join('')).join(',') + end + close);
  const key = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...KEYS).map((name) => `"${name}"`) },
    fc.constant('"\\u0061"'),
  );
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('0', '-1', '1.10', '2e-3', '12345678901234567890', 'true', 'false', 'null'),
      soup(['x', 'é', ' ', '\\"', '\\\\', '\\n', '\\u00e9', '}', ',', 'sixteen letters!'], 4).map(
        (text) => `"${text}"`,
      ),
      fc.constant('"{\\"b\\":7}"'),
      tie('object'),
      list(tie('value'), '[', ']'),
    ),
    object: list(
      fc.tuple(key, gap, gap, tie('value')).map(([name, a, b, value]) => `${name}${a}:${b}${value}`),
      '{',
      '}',
    ),
  };
});
const edit = fc.record({
  at: fc.nat(200),
  removed: fc.nat(2),
  added: fc.constantFrom('', ...'{}[]",:\\.-+e01 \t\x01ux', 'NaN', 'Infinity'),
});
const edited = (text, edits) =>
  edits.reduce(
    (line, { at, removed, added }) =>
      line.slice(0, at % (line.length + 1)) + added + line.slice((at % (line.length + 1)) + removed),
    text,
  );
const edits = fc.array(edit, { maxLength: 2 });
const damaged = fc.tuple(object, edits).map(([text, own]) => edited(text, own));
/** These have the same form, or nearly. */
const alike = fc
  .tuple(object, fc.array(edits, { maxLength: 12, size: 'max' }))
  .map(([text, all]) => [text, ...all.map((own) => edited(text, own))]);
const JSON_LINES = { kind: 'jsonl', names: [] };

test('the kernel splits JSON as JavaScript does', () => {
  const around = fc.constantFrom('', '', '', '', ' ', '[', ',', ']', 'web | ', 'x{1} ');
  agrees(
    [JSON_LINES, JSON_LINES, { ...JSON_LINES, wrap: 'prefix' }, { ...JSON_LINES, wrap: 'array' }],
    [...KEYS.filter(Boolean), 'a.a', 'a.0', 'a.b.a', 'B.A', '1'],
    fc.oneof(
      alike,
      some(
        fc.oneof(
          object,
          damaged,
          fc.tuple(around, fc.oneof(damaged, around), around).map((parts) => parts.join('')),
        ),
      ),
    ),
    4000,
  );
});

test('JSON has the lines and the values that JSON.parse gives it', () =>
  fc.assert(
    fc.property(damaged, fc.constantFrom('a', 'b', 'é', 'b.a'), (line, name) => {
      fc.pre(!/NaN|Infinity/.test(line));
      let parsed;
      try {
        parsed = /^\s*\{/.test(line) ? JSON.parse(line) : undefined;
      } catch {
        // Malformed.
      }
      const [[cell]] = read(JSON_LINES, [name], [line], { caseSensitive: true }).fast;
      expect(cell === CELL_UNSPLIT).toBe(!parsed && line.trim() !== '');
      const value = name
        .split('.')
        .reduce((holder, key) => (typeof holder === 'object' ? holder?.[key] : undefined), parsed);
      if (typeof value === 'string') expect(cell).toBe(value.toWellFormed());
      else if (value !== undefined) expect(JSON.parse(cell)).toEqual(value);
      else if (!name.includes('.')) expect(cell).toBeTypeOf('number');
    }),
    runs(10_000),
  ));

test.each([
  [MAX_JSON_DEPTH, '1'],
  [MAX_JSON_DEPTH + 1, CELL_UNSPLIT],
  [2_000_000, CELL_UNSPLIT],
])('JSON that is nested %d deep', (depth, cell) => {
  const line = `{"a":1,"b":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;
  expect(read(JSON_LINES, ['a'], [line])).toEqual({ fast: [[cell]], slow: [[cell]] });
});

test('the kernel splits logfmt as JavaScript does', () =>
  agrees(
    [{ kind: 'logfmt', names: [] }],
    ['a', 'ab', 'A', 'é', 'a.b', '2'],
    some(
      soup([...'aAÉ=""\'\'  \t\\.', ' a=', ' ab=', ' é=', ' a="', '" ', '{"b":1}', 'sixteen_letters_'], 12),
    ),
    6000,
  ));

test('the kernel splits tables and words as JavaScript does', () =>
  agrees(
    [
      { kind: 'text', names: [] },
      { kind: 'table', delimiter: ',', names: [], hasBackslashEscapes: true },
      ...[...',\t '].map((delimiter) => ({ kind: 'table', delimiter, names: ['x', 'y'] })),
    ],
    ['1', '2', '3', '7', 'Y'],
    some(soup([...'aà,,,\t\t""  \xa0\\', ',"a",', ',,,,', 'sixteen_letters_'], 16)),
    6000,
  ));
