import type { Findings } from '../../base/snapshot';
import { Columns, type RecordList } from '../fields/columns';
import type { Scheme } from '../fields/scheme';
import { KIND_NUMBER, KIND_TEXT, KIND_TIME, KIND_UNSPLIT } from '../kernel/field-codes';
import { heap } from '../kernel/kernel';
import type { TimeContext } from '../time/typed-time';
import { measure, type Measures } from '../values/measures';
import { ValueReader } from '../values/value-reader';
import { NO_KEY } from './run';

export interface KeyRule {
  by: string;
  descending?: boolean;
  caseSensitive: boolean;
  context: TimeContext;
  /** The code of the kind that the field is taken to be. */
  kind: number;
}

/** With a length up to one more, as many as a double holds. */
const KEY_BYTES = 6;

/** Turns a field's values into the keys and tails of a run. */
export class Keys {
  readonly columns: Columns;
  /** Of the last key. */
  tail = Buffer.alloc(64);
  tailStart = 0;
  tailEnd = 0;
  private measures?: Measures;
  private readonly reader: ValueReader;

  constructor(
    scheme: Scheme,
    private readonly rule: KeyRule,
    findings: Findings,
  ) {
    this.columns = new Columns(scheme, [{ name: rule.by, keepsFacts: true }], rule.caseSensitive);
    this.reader = new ValueReader(scheme, rule.by, rule.context, findings);
  }

  read(records: RecordList): Measures {
    return (this.measures = measure(this.columns.read(records), 0, this.reader));
  }

  /** Of one of the records that were read last. */
  keyAt(index: number): number {
    const { kinds, amounts } = this.measures!;
    const { kind: wanted, descending } = this.rule;
    const kind = heap.bytes[kinds + index]!;
    this.tailStart = this.tailEnd = 0;
    if (wanted === KIND_TEXT ? kind >= KIND_UNSPLIT : kind !== wanted) return NO_KEY;
    const key = wanted === KIND_TEXT ? this.keyOfText(index) : heap.doubles[amounts / 8 + index]!;
    if (wanted === KIND_NUMBER && Math.abs(key) > Number.MAX_SAFE_INTEGER) this.takeDigits(index, key < 0);
    else if (wanted === KIND_TIME) this.takeNanoseconds(index);
    return descending ? -key : key;
  }

  private take(text: string): void {
    if (this.tail.length < 3 * text.length) this.tail = Buffer.alloc(4 * text.length);
    this.tailEnd = this.tail.write(text);
  }

  /** Long whole numbers are equal as doubles when they are not. */
  private takeDigits(index: number, isNegative: boolean): void {
    const digits = /^-?0*(\d+)$/.exec(this.columns.textOf(0, index) ?? '')?.[1]?.padStart(64, '0') ?? '';
    this.take(isNegative ? digits.replace(/\d/g, (digit) => String(9 - Number(digit))) : digits);
  }

  /** A time's double ends at its microseconds. */
  private takeNanoseconds(index: number): void {
    const { bytes } = heap;
    const end = this.columns.endOf(0, index);
    let digits = -Infinity;
    for (let at = this.columns.startOf(0, index); at < end && digits < 9; at++) {
      const byte = bytes[at]!;
      digits = byte >= 0x30 && byte <= 0x39 ? digits + 1 : byte === 0x2e || byte === 0x2c ? 0 : -Infinity;
      if (digits <= 6) continue;
      this.tail[digits - 7] = byte;
      if (byte > 0x30) this.tailEnd = digits - 6;
    }
  }

  private keyOfText(index: number): number {
    const { columns } = this;
    const { bytes } = heap;
    const start = columns.startOf(0, index);
    const length = Math.max(0, columns.endOf(0, index) - start);
    const folds = !this.rule.caseSensitive;
    if (this.tail.length < length) this.tail = Buffer.alloc(2 * length);
    let all = 0;
    for (let at = 0; at < length; at++) {
      const byte = bytes[start + at]!;
      all |= byte;
      this.tail[at] = folds && byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte;
    }
    this.tailEnd = length;
    if (folds && all >= 0x80) this.take(columns.textOf(0, index)!.toLowerCase());
    let key = 0;
    for (let at = 0; at < KEY_BYTES; at++) key = 256 * key + (at < this.tailEnd ? this.tail[at]! : 0);
    this.tailStart = Math.min(this.tailEnd, KEY_BYTES);
    return 8 * key + Math.min(this.tailEnd, KEY_BYTES + 1);
  }
}
