import { expect, test } from 'vitest';
import { boundsOf, readTypedTime } from './typed-time';

const at = (text) => Date.parse(`${text}+01:00`);
const context = {
  clock: '+01:00',
  now: at('2026-03-20T12:00'),
  span: { start: at('2026-03-13T22:00'), end: at('2026-03-14T15:00') },
};

test.each([
  ['2026', '2026-01-01T00:00'],
  ['2026-03', '2026-03-01T00:00'],
  ['2026-03-14', '2026-03-14T00:00'],
  ['2026-03-14 14', '2026-03-14T14:00'],
  ['2026-03-14 14:', '2026-03-14T14:00'],
  ['2026-03-14T14:03:20.5Z', '2026-03-14T15:03:20.500'],
  ['2026-03-14 14:03:20,123', '2026-03-14T14:03:20.123'],
  ['2026-03-14T09:03-04:00', '2026-03-14T14:03'],
  ['[14/Mar/2026:14:03:20 +0100]', '2026-03-14T14:03:20'],
  ['Mar 14 14:03', '2026-03-14T14:03'],
  ['Sat Mar 14 14:03:20 2026', '2026-03-14T14:03:20'],
  ['3/14/2026 2:03 PM', '2026-03-14T14:03'],
  ['14:03:20 14/03/2026', '2026-03-14T14:03:20'],
  ['1773497000', '2026-03-14T15:03:20'],
  ['14:03', '2026-03-14T14:03'],
  ['23:30', '2026-03-13T23:30'],
  ['18:00', '2026-03-14T18:00'],
  ['15m', '2026-03-20T11:45'],
  ['3d', '2026-03-17T12:00'],
  ['start+10m', '2026-03-13T22:10'],
  ['end-1h', '2026-03-14T14:00'],
])('%s is %s', (typed, time) => expect(readTypedTime(typed, context).from).toBe(at(time)));

test.each(['', 'soon', '25:00', '2026-02-30', '2026-03-14 14:61', '14:03 on Mars', '12'])(
  '"%s" is no time',
  (typed) => expect(() => readTypedTime(typed, context)).toThrow('is not a time'),
);

test('the end of a range is left out, but for a date alone and the end of the log', () => {
  const endOf = (until, since?) => boundsOf(since, until, context).to;
  expect(endOf('14:03')).toBe(at('2026-03-14T14:03'));
  expect(endOf('2026-03-14')).toBe(at('2026-03-15T00:00'));
  expect(endOf('end')).toBe(Infinity);
  expect(endOf('00:10', '23:50')).toBe(at('2026-03-14T00:10'));
  expect(endOf('10:00', '2026-03-01 11:00')).toBe(at('2026-03-02T10:00'));
});

test('in the window, a clock time is the one nearest the line in view', () => {
  const days = { ...context, span: { ...context.span, start: at('2026-03-01T00:00') } };
  expect(readTypedTime('23:30', { ...days, near: at('2026-03-05T01:00') }).from).toBe(at('2026-03-04T23:30'));
});
