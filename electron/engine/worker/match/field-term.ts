import { unicodeForms, type FieldTest, type Operator } from '../../../../shared/query/query';
import { escapeRegex } from '../../../../shared/query/regex-syntax';
import type { Span } from '../../../../shared/rows';
import { builtInOf } from '../fields/built-in';
import { FieldReader, type EntryRef } from '../fields/field-reader';
import type { ByteSpan } from '../fields/locate';
import { NumberReader } from '../fields/numbers';
import type { Scheme } from '../fields/scheme';
import { heap } from '../kernel/kernel';
import { lineStartOf, textEndOf, type PlainText } from '../text/plain-text';
import { factTestFor, type FactTest } from './built-in-test';
import { LineSet } from './line-set';
import type { LineText } from './line-text';
import type { MatchOptions, TermMatcher } from './term-matcher';

type ValueTest = (value: ByteSpan) => boolean;

/** Which signs of a comparison each operator accepts: less, equal, greater. */
const ACCEPTED: Record<Exclude<Operator, '~'>, [boolean, boolean, boolean]> = {
  '=': [false, true, false],
  '!=': [true, false, true],
  '<': [true, false, false],
  '<=': [true, true, false],
  '>': [false, false, true],
  '>=': [false, true, true],
};

const asText = ({ bytes, start, end }: ByteSpan): string => bytes.toString('utf8', start, end);
const order = <T>(a: T, b: T): number => (a < b ? 0 : a > b ? 2 : 1);

function numberTest(wanted: string, accepted: boolean[], numbers: NumberReader): ValueTest {
  const target = Number(wanted);
  // Ids of 16 digits and more are equal as doubles when they are not.
  const exact = /^-?\d{16,}$/.test(wanted) ? BigInt(wanted) : undefined;
  return (value) => {
    const number = numbers.fromBytes(value);
    if (Number.isNaN(number)) return false;
    const digits = exact !== undefined && number === target ? numbers.normalise(asText(value)) : undefined;
    return accepted[digits && /^-?\d+$/.test(digits) ? order(BigInt(digits), exact) : order(number, target)]!;
  };
}

function equalityTest(wanted: string, caseSensitive: boolean): ValueTest {
  const whole = new RegExp(
    `^(?:${unicodeForms(wanted).map(escapeRegex).join('|')})$`,
    caseSensitive ? 'u' : 'iu',
  );
  const ascii = Buffer.from(caseSensitive ? wanted : wanted.toLowerCase());
  if (Buffer.byteLength(wanted) !== wanted.length) return (value) => whole.test(asText(value));
  return (value) => {
    const { bytes, start, end } = value;
    for (let at = start; at < end; at++) {
      const byte = bytes[at]!;
      if (byte >= 0x80) return whole.test(asText(value));
      if ((!caseSensitive && byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte) !== ascii[at - start])
        return false;
    }
    return end - start === ascii.length;
  };
}

function textTest({ operator, value: wanted }: FieldTest, caseSensitive: boolean): ValueTest {
  if (operator === '~') {
    const within = new RegExp(unicodeForms(wanted).map(escapeRegex).join('|'), caseSensitive ? 'u' : 'iu');
    return (value) => within.test(asText(value));
  }
  const equals = equalityTest(wanted, caseSensitive);
  if (operator === '=' || operator === '!=') return (value) => equals(value) === (operator === '=');
  const fold = (text: string): string => (caseSensitive ? text : text.toLowerCase());
  return (value) => ACCEPTED[operator][order(fold(asText(value)), fold(wanted))]!;
}

/** The number that a term compares with, if it does. A dot that is typed is always a decimal point. */
function numberIn({ operator, value, isQuoted }: FieldTest, scheme: Scheme): string | undefined {
  if (operator === '~' || (isQuoted && (operator === '=' || operator === '!='))) return undefined;
  const plain = new NumberReader(value.includes(',') ? scheme : { ...scheme, decimal: '.' }).normalise(value);
  return Number.isFinite(Number(plain)) ? plain : undefined;
}

/** Literals of which every line that passes the test contains one. Escapes could spell the value otherwise. */
export function literalsRequiredBy(test: FieldTest, scheme: Scheme): string[] | undefined {
  const { operator, value } = test;
  if (builtInOf(scheme, test.name, true)) return undefined;
  const isPlain = (operator === '=' || operator === '~') && numberIn(test, scheme) === undefined;
  if (!isPlain || !(scheme.kind === 'jsonl' ? /^[\p{L}/][\p{L}\d _/-]{2,}$/u : /^[^"]+$/).test(value))
    return undefined;
  return [...unicodeForms(value), ...(scheme.kind === 'jsonl' || scheme.kind === 'logfmt' ? ['\\'] : [])];
}

/** A test of one field, on the lines that its prefilter lets through. */
export class FieldTerm implements TermMatcher {
  readonly reach = Infinity;
  private readonly reader: FieldReader;
  private readonly numbers: NumberReader;
  private readonly passes: ValueTest;
  private readonly factTest?: FactTest;
  private readonly all = new LineSet();
  private readonly found = new LineSet();

  constructor(
    test: FieldTest,
    private readonly options: MatchOptions,
    private readonly prefilter?: TermMatcher,
  ) {
    const { scheme, caseSensitive } = options;
    const number = numberIn(test, scheme!);
    this.reader = new FieldReader(scheme!, test.name, caseSensitive);
    this.numbers = new NumberReader(scheme!);
    const { builtIn } = this.reader;
    if (builtIn && test.operator !== '~')
      this.factTest = factTestFor(builtIn, test, ACCEPTED[test.operator], options.timeContext);
    this.passes =
      number === undefined || test.operator === '~'
        ? textTest(test, caseSensitive)
        : numberTest(number, ACCEPTED[test.operator], this.numbers);
  }

  select(text: PlainText, within?: LineSet): LineSet {
    // A built-in field goes by a line's place among all of them.
    const narrowed = this.reader.builtIn ? undefined : (this.prefilter?.select(text, within) ?? within);
    const candidates = narrowed ?? this.all.fillWithAll(text);
    const facts = this.reader.builtIn && this.options.line?.facts;
    const found = this.found.reset(candidates.size);
    const line: EntryRef = { bytes: heap.bytes, start: 0, end: 0, text: undefined, facts, ordinal: 0 };
    this.numbers.findings = this.options.findings;
    for (let index = 0; index < candidates.size; index++) {
      const terminatorAt = candidates.ends[index]!;
      line.start =
        candidates === this.all && index > 0
          ? candidates.ends[index - 1]! + 1
          : lineStartOf(text, terminatorAt);
      line.end = textEndOf(text, line.start, terminatorAt);
      line.ordinal = index;
      if (this.test(line)) found.add(terminatorAt);
    }
    return within && !narrowed ? found.keep(within, true) : found;
  }

  /** The field's value is the match. */
  find({ text }: LineText, from: number): Span | undefined {
    if (this.reader.builtIn) {
      const { line } = this.options;
      const record = {
        bytes: heap.bytes,
        start: 0,
        end: 0,
        text,
        facts: line?.facts,
        ordinal: line?.ordinal ?? 0,
      };
      if (this.reader.isBuiltInFor(record))
        return line && from === 0 && this.test(record) ? { start: 0, end: 0 } : undefined;
    }
    const field = this.reader.fieldIn(text);
    const bytes = Buffer.from(field?.value ?? '');
    this.numbers.findings = this.options.findings;
    if (!field || !this.passes({ bytes, start: 0, end: bytes.length })) return undefined;
    return field.start >= from ? field : undefined;
  }

  dispose(): void {
    this.prefilter?.dispose();
  }

  get isBuiltIn(): boolean {
    return this.reader.builtIn !== undefined;
  }

  private test(record: EntryRef): boolean {
    const { reader, factTest } = this;
    if (factTest && reader.isBuiltInFor(record)) return factTest(record.facts!, record.ordinal!);
    return reader.read(record) && this.passes(reader.value);
  }
}
