import { expect, test } from 'vitest';
import { showField } from './shown-field';
import { splitterFor } from './split';

/** The first value of a line of JSON, with brackets where the marks of the line's last `letters` end up. */
function show(text, letters, limit = 100) {
  const [field] = splitterFor({ kind: 'jsonl', names: [] })(text);
  const start = text.lastIndexOf(letters);
  const record = { text, marks: [{ start, end: start + letters.length, term: 0 }] };
  const { value, shown = value, marks: [mark] = [] } = showField(field, record, limit, false);
  return mark
    ? `${shown.slice(0, mark.start)}[${shown.slice(mark.start, mark.end)}]${shown.slice(mark.end)}`
    : shown;
}

test.each([
  ['{"a":"one two"}', 'two', 'one [two]'],
  ['{"a":"one","b":"two"}', 'two', 'one'],
  ['{"a":"one","b":"two"}', 'ne","b', 'o[ne]'],
  [String.raw`{"log":"\u001b[31mred\u001b[0m is red\n"}`, 'red', 'red is [red]'],
  [String.raw`{"log":"\u001b[31mred\u001b[0m\n"}`, '31m', 'red'],
  [String.raw`{"a":"say \"hi\""}`, String.raw`say \"hi\"`, '[say "hi"]'],
])('%s marked at %s', (text, letters, shown) => {
  expect(show(text, letters)).toBe(shown);
});

test('a mark ends where its value is cut', () => {
  expect(show('{"a":"one two"}', 'two', 5)).toBe('one [t]');
});
