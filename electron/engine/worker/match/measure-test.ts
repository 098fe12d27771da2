import * as code from '../kernel/field-codes';
import type { FieldTest } from '../../../../shared/query/query';
import { readQuantity } from '../../../../shared/values';
import type { MisfitCause } from '../../base/misfit';
import { NumberReader } from '../fields/numbers';
import type { Scheme } from '../fields/scheme';
import { heap, kernel } from '../kernel/kernel';
import { isMeantAsTime, readDatedValue, readTypedTime, type TimeContext } from '../time/typed-time';
import { measure, type Measures } from '../values/measures';
import { PERCENT, readTimeOfDay, VALUE_KINDS, ValueReader } from '../values/value-reader';
import { ACCEPTED, isOrdered, outcomeOf, type ColumnTest, type Trial } from './column-test';

// Compares values as numbers, durations, sizes or times, by the kind that was typed.

/** The values of one kind that equal what was typed. */
interface Range {
  kind: number;
  from: number;
  last: number;
}

/** Less than a microsecond, and more than a time's double can tell apart. */
const HAIR = 0.0005;

/** What starts so is in order as text, also where it is no date: a fiscal year, or a name that begins with one. */
const YEAR_FIRST = /^\d{4}-\d\d/;
const nanosecondsOf = (time: string): string | undefined =>
  /:\d\d[.,]\d{6}(\d+)/.exec(time)?.[1]?.padEnd(3, '0');

/** The number that a term compares with, if it does. A dot that is typed is always a decimal point. */
export function numberIn({ operator, value, isQuoted }: FieldTest, scheme: Scheme): string | undefined {
  if (operator === '~' || (isQuoted && !isOrdered(operator))) return undefined;
  const plain = new NumberReader(value.includes(',') ? scheme : { ...scheme, decimal: '.' }).normalise(value);
  return Number.isFinite(Number(plain)) ? plain : undefined;
}

/** Then its outcome depends on the view's clock, and perhaps on the log's span. */
export function comparesTimes(test: FieldTest): boolean {
  const isNumber = numberIn(test, { kind: 'text', names: [] }) !== undefined;
  return isOrdered(test.operator) && !isNumber && isMeantAsTime(test.value);
}

/** A clock time goes with both times and times of day. The first is what a notice says was wanted. */
function rangesOf(test: FieldTest, scheme: Scheme, reader: ValueReader): Range[] {
  const point = (kind: number, from: number): Range => ({ kind, from, last: from });
  const number = numberIn(
    isOrdered(test.operator) ? { ...test, value: test.value.replace(PERCENT, '') } : test,
    scheme,
  );
  if (number !== undefined) return [point(code.KIND_NUMBER, Number(number))];
  if (!isOrdered(test.operator)) return [];
  const quantity = readQuantity(test.value);
  const amount = quantity?.amount ?? readTimeOfDay(test.value);
  const ranges =
    amount === undefined ? [] : [point(VALUE_KINDS.indexOf(quantity?.kind ?? 'duration'), amount)];
  if (!comparesTimes(test)) return ranges;
  // What is later than 14:03 starts at once, unlike what is later than a date.
  const { from, to, isIncluded } = readTypedTime(test.value, reader.contextFor(test.value));
  return [{ kind: code.KIND_TIME, from, last: (isIncluded ? to : Math.min(to, from + 1)) - HAIR }, ...ranges];
}

/** An epoch number in seconds, or in any thousandth of them; or a date with nothing between its parts. */
function timeOfNumber(number: number, context: TimeContext): number | undefined {
  if (number >= 19e6 && number < 21e6)
    return readDatedValue(String(number).replace(/(....)(..)/, '$1-$2-'), context);
  for (let second = 1; second <= 1e9; second *= 1000)
    if (number >= 1e8 * second && number < 1e10 * second)
      return second === 1 ? 1000 * number : number / (second / 1000);
  return undefined;
}

/** Gives plain numbers the kind that was typed, where they can have it, and reports the values that are left. */
function fit(
  { amounts, kinds, count }: Measures,
  ranges: Range[],
  reader: ValueReader,
  { name, operator, value }: FieldTest,
  { columns, verdicts, onMisfit }: Trial,
): void {
  const { kind: typed } = ranges[0]!;
  const cause: MisfitCause = { field: name, wanted: VALUE_KINDS[typed], use: 'compare' };
  const asBytes: MisfitCause = { ...cause, use: 'bytes' };
  for (let index = 0; index < count; index++) {
    const kind = heap.bytes[kinds + index]!;
    if (kind >= code.KIND_UNSPLIT || kind === typed || kind === ranges[1]?.kind) continue;
    const number = kind === code.KIND_NUMBER ? heap.doubles[amounts / 8 + index]! : NaN;
    let amount = number === 0 || (typed === code.KIND_SIZE && number > 0) ? number : undefined;
    if (typed === code.KIND_TIME && kind === code.KIND_NUMBER)
      amount = timeOfNumber(number, { ...reader.context, clock: reader.zone });
    else if (
      typed === code.KIND_TIME &&
      YEAR_FIRST.test(value) &&
      YEAR_FIRST.test(columns.textOf(0, index) ?? '')
    ) {
      heap.bytes[verdicts + index] = Math.sign(
        ACCEPTED[operator] & outcomeOf(columns.textOf(0, index)!, value),
      );
      continue;
    }
    if (amount === undefined || (typed === code.KIND_SIZE && amount > 0))
      onMisfit?.(amount === undefined ? cause : asBytes, index);
    if (amount === undefined) continue;
    heap.doubles[amounts / 8 + index] = amount;
    heap.bytes[kinds + index] = typed;
  }
}

/** Nothing for a term that compares text. */
export function measureTest(test: FieldTest, scheme: Scheme, context: TimeContext): ColumnTest | undefined {
  const reader = new ValueReader(scheme, test.name, context);
  reader.takesPercentages = isOrdered(test.operator);
  const ranges = rangesOf(test, scheme, reader);
  if (ranges.length === 0) return undefined;
  const accepted = ACCEPTED[test.operator];
  const fitting = ranges.reduce(
    (bits, { kind }) => bits | (1 << kind),
    (1 << code.KIND_UNSPLIT) | (1 << code.KIND_NONE),
  );
  // Ids of 16 digits and more are equal as doubles when they are not.
  const digits = /^-?\d{16,}$/.exec(numberIn(test, scheme) ?? '')?.[0];

  const nanoseconds = ranges[0]!.kind === code.KIND_TIME ? nanosecondsOf(test.value) : undefined;
  const tieBreak = (text: string): number | undefined => {
    if (nanoseconds) return outcomeOf(nanosecondsOf(text) ?? '000', nanoseconds);
    const own = reader.numbers.normalise(text) ?? '';
    return /^-?\d+$/.test(own) ? outcomeOf(BigInt(own), BigInt(digits!)) : undefined;
  };

  return (trial) => {
    const { columns, verdicts, findings } = trial;
    reader.numbers.findings = findings;
    const measures = measure(columns, 0, reader, ranges[0]!.kind === code.KIND_NUMBER);
    const { amounts, kinds, count, seen } = measures;
    // What is no number does not equal one, and so has not dropped out.
    if (seen & ~fitting && test.operator !== '=') fit(measures, ranges, reader, test, trial);
    for (const { kind, from, last } of ranges)
      kernel.compareMeasures(amounts, kinds, count, kind, from, last, accepted, verdicts);
    const { kind, from } = ranges[0]!;
    for (let index = 0; (digits ?? nanoseconds) && index < count; index++) {
      if (heap.bytes[kinds + index] !== kind || heap.doubles[amounts / 8 + index] !== from) continue;
      const outcome = tieBreak(columns.textOf(0, index) ?? '');
      if (outcome) heap.bytes[verdicts + index] = Math.sign(accepted & outcome);
    }
  };
}
