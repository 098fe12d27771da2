import { expect, test } from 'vitest';
import { LEVELS } from '../../../../shared/time/levels';
import { ranked } from './rows';

/** The range is a tenth of the time. */
function changes(counts) {
  const templates = Object.entries(counts).map(
    ([text, [inside, outside, level = 'info', first = 0, last = 99]]) => ({
      text,
      inside,
      first,
      last,
      outside,
      count: inside + outside,
      level: LEVELS.indexOf(level),
    }),
  );
  return ranked(templates, 'change', { range: { from: 50, to: 60 }, timeInside: 10, timeOutside: 90 }).map(
    ({ change, text }) => `${change} ${text}`,
  );
}

const STEADY = { a: [1000, 9000], b: [210, 1800], c: [9, 100] };

test.each([
  [
    'each kind, the most surprising first',
    { ...STEADY, n: [400, 0], m: [300, 300], f: [20, 2000], g: [0, 300] },
    ['new n', 'more m', 'fewer f', 'gone g'],
  ],
  ['a steady log', STEADY, []],
  ['rare templates that happen to fall on one side', { ...STEADY, g: [0, 20], m: [3, 6], n: [1, 0] }, []],
  ['a new error, though it came once', { ...STEADY, n: [1, 0, 'error'] }, ['new n']],
  [
    'but not where such one-offs are usual',
    {
      ...STEADY,
      n: [1, 0, 'error'],
      ...Object.fromEntries([...'opqrstuvwxyz'].map((text) => [text, [0, 1, 'error']])),
    },
    [],
  ],
  ['a heartbeat in a burst', { beat: [100, 900], burst: [90_000, 900] }, ['more burst']],
  ['a busy hour', { a: [3000, 9000], b: [600, 1800], c: [33, 100] }, []],
  ['a slight difference in millions', { ...STEADY, d: [1_200_000, 9_000_000] }, []],
  [
    'what stopped, but not a passing event',
    { ...STEADY, g: [0, 500, 'info', 0, 49], e: [0, 500, 'info', 80, 85] },
    ['gone g'],
  ],
  ['silence', { a: [0, 9000], b: [0, 1800] }, ['gone a', 'gone b']],
])('%s', (_, counts, expected) => expect(changes(counts)).toEqual(expected));
