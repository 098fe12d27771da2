import * as code from '../kernel/field-codes';
import { DAY, HOUR, MINUTE, SECOND, type Zone } from '../../../../shared/time/zone';
import { readQuantity } from '../../../../shared/values';
import type { Findings } from '../../base/snapshot';
import { NumberReader } from '../fields/numbers';
import type { Scheme } from '../fields/scheme';
import { readDatedValue, type TimeContext } from '../time/typed-time';
import { DAY_AND_MONTH, orderOfField, ordersThatFit, usualOrderOf } from './date-order';

/** By their codes. */
export const VALUE_KINDS = ['number', 'duration', 'size', 'time', 'text'] as const;
export const PLACEHOLDERS: string[] = [
  '-',
  '--',
  '?',
  'n/a',
  'na',
  'nan',
  'none',
  'nil',
  '#n/a',
  '(null)',
  '<nil>',
];

const LONGEST_MEASURE = 400;
const KEPT_HOURS = 50_000;
/** As a double is printed in full. */
const LONG_DECIMAL = /^-?\d+\.\d{4,}$/;
export const PERCENT = /(?<=\d)[ \xa0]?%$/;
const MINUTES = /^((?:[^:]*[ T]|[^:]*\d{4}:)?\d\d?:)([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?![\d:])(.*)$/;
const HALF_DAY = /^(\d\d?)(?::(\d\d)(?::(\d\d))?)?[ \u202f\xa0]?([ap])\.?m\.?$/i;

/** A time of day is the duration since midnight. */
export function readTimeOfDay(text: string): number | undefined {
  const [, hour, minute = 0, second = 0, half] = HALF_DAY.exec(text) ?? [];
  const hours = (Number(hour) % 12) + (/p/i.test(half ?? '') ? 12 : 0);
  return half ? (hours * HOUR + Number(minute) * MINUTE) / SECOND + Number(second) : undefined;
}

/** Tells the kind of one field's values, and their amounts. It knows every spelling, and so takes what the kernel leaves. */
export class ValueReader {
  /** Of the last value. */
  amount = 0;
  decimals = 0;
  /** `12%` is more than 9, but does not equal 12. */
  takesPercentages = true;
  readonly numbers: NumberReader;
  private readonly isOrderSure: boolean;
  private readonly hours = new Map<string, number | undefined>();

  constructor(
    scheme: Scheme,
    name: string,
    /** Its order of day and month becomes the field's. */
    readonly context: TimeContext,
    findings: Findings = {},
  ) {
    const known = context.isOrderGiven ? undefined : orderOfField(scheme, name);
    this.numbers = new NumberReader(scheme, findings);
    this.context = {
      ...context,
      order: (known?.isGuess ? context.order : undefined) ?? known?.order ?? context.order,
    };
    this.isOrderSure = context.isOrderGiven === true || (known !== undefined && !known.isGuess);
  }

  /** Of the times that name none. */
  get zone(): Zone {
    return this.context.fileZone ?? this.context.clock;
  }

  /** Returns the code of its kind. */
  read(text: string): number {
    const word = text.length <= 8 ? text.toLowerCase() : undefined;
    if (word === '' || word === 'null') return code.KIND_NONE;
    if (PLACEHOLDERS.includes(word!)) return code.KIND_PLACEHOLDER;
    if (text.length > LONGEST_MEASURE || !/\d/.test(text)) return code.KIND_TEXT;
    if (LONG_DECIMAL.test(text) && text.length < 100)
      return this.took(code.KIND_NUMBER, Number(text), text.length - text.indexOf('.') - 1);
    const number = this.numbers.fromText(this.takesPercentages ? text.replace(PERCENT, '') : text);
    if (!Number.isNaN(number)) return this.took(code.KIND_NUMBER, number, this.numbers.decimals);
    const quantity = readQuantity(text, (amount) => this.numbers.normalise(amount));
    if (quantity) return this.took(VALUE_KINDS.indexOf(quantity.kind), quantity.amount, quantity.decimals);
    const timeOfDay = readTimeOfDay(text);
    if (timeOfDay !== undefined) return this.took(code.KIND_DURATION, timeOfDay);
    const time = this.timeOf(text);
    return time === undefined ? code.KIND_TEXT : this.took(code.KIND_TIME, time);
  }

  /** The context for a date that is spelled so. */
  contextFor(text: string): TimeContext {
    return this.context.order ? this.context : { ...this.context, order: usualOrderOf(text) };
  }

  private took(kind: number, amount: number, decimals = 0): number {
    [this.amount, this.decimals] = [amount, decimals];
    return kind;
  }

  /** Reading a date takes long, and most are of an hour that has been met. */
  private timeOf(text: string): number | undefined {
    const { hours } = this;
    const [, before, minute = 0, second = 0, fraction = '', after] = MINUTES.exec(text) ?? [];
    const hour = before === undefined ? text : `${before}00${after}`;
    if (hours.size >= KEPT_HOURS) hours.clear();
    if (!hours.has(hour)) hours.set(hour, this.readDate(hour));
    const start = hours.get(hour);
    if (start === undefined) return undefined;
    if (!this.isOrderSure && !this.numbers.findings.ambiguousDate) this.noteGuess(text);
    const milliseconds = Number(minute) * MINUTE + Number(second) * SECOND;
    return start + (milliseconds + Number(fraction.slice(0, 6).padEnd(6, '0')) / 1000);
  }

  /** With no log to go by, a date that has no year is of the last twelve months. */
  private readDate(text: string): number | undefined {
    const { now, span = { start: now - 364 * DAY, end: now + DAY } } = this.context;
    return readDatedValue(text, { ...this.contextFor(text), clock: this.zone, span });
  }

  private noteGuess(text: string): void {
    if (/^[a-z]{3}-[0-3]\d$/i.test(text))
      this.numbers.findings.ambiguousDate = `dates such as ${text} are read as a month and its year, not its day`;
    const date = DAY_AND_MONTH.exec(text);
    if (!date || ordersThatFit([date]).length < 2 || (date[1] === date[3] && date[4]!.length === 4)) return;
    const order = { dmy: 'day', mdy: 'month', ymd: 'year' }[this.contextFor(text).order!];
    this.numbers.findings.ambiguousDate = `dates such as ${text} do not show their order, and are read with the ${order} first`;
  }
}
