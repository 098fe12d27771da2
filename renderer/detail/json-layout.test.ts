import { expect, test } from 'vitest';
import { layOutJson } from './json-layout';

test.each([
  ['no {json} here [1', 'no {json} here [1'],
  [
    '{"id":12345678901234567890,"a":[],"a":"x\\",y"}',
    '{\n  "id": 12345678901234567890,\n  "a": [],\n  "a": "x\\",y"\n}',
  ],
  ['[main] got {"a":[1]} ok', '[main] got \n{\n  "a": [\n    1\n  ]\n} ok'],
])('%s', (line, laidOut) => {
  expect(
    layOutJson(line)
      .map(({ text }) => text)
      .join(''),
  ).toBe(laidOut);
});
