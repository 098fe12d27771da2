import type { Field } from '../../../../shared/fields';
import { builtInOf, valueOfBuiltIn, type BuiltIn, type LineFacts } from './built-in';
import { parseRecord } from './json';
import { fieldAt } from './json-lines';
import { locatorFor, type ByteSpan, type Locator } from './locate';
import { indexOfName, type Scheme } from './scheme';
import { splitterFor, type Splitter } from './split';

/** A record where it lies in the kernel's memory, or as `text` where it does not lie there in one piece. */
export interface EntryRef extends ByteSpan {
  text?: string;
  /** For the built-in fields: its block, and its first line's place there. */
  facts?: LineFacts;
  ordinal?: number;
}

export function textOf({ text, bytes, start, end }: EntryRef): string {
  return text ?? bytes.toString('utf8', start, end);
}

/** Reads one field from record after record. */
export class FieldReader {
  /** What the last `read` found. */
  readonly value: ByteSpan = { bytes: Buffer.alloc(0), start: 0, end: 0 };
  readonly builtIn?: BuiltIn;
  private readonly split: Splitter;
  private readonly locate?: Locator;
  private readonly index: number;
  private spare = Buffer.alloc(0);

  constructor(
    private readonly scheme: Scheme,
    private readonly name: string,
    private readonly caseSensitive: boolean,
  ) {
    this.builtIn = builtInOf(scheme, name, caseSensitive);
    this.split = splitterFor(scheme);
    this.index = indexOfName(scheme.names, name, caseSensitive);
    this.locate = locatorFor(scheme, name, this.index);
  }

  /** Returns whether the record has the field. */
  read(record: EntryRef): boolean {
    if (this.isBuiltInFor(record))
      return this.hold(valueOfBuiltIn(this.builtIn!, record.facts!, record.ordinal!));
    const outcome = record.text === undefined && this.locate ? this.locate(record, this.value) : 'unsure';
    if (outcome !== 'unsure') return outcome === 'found';
    return this.hold(this.fieldIn(textOf(record))?.value);
  }

  isBuiltInFor(record: EntryRef): boolean {
    if (!this.builtIn || (this.scheme.kind !== 'jsonl' && this.scheme.kind !== 'logfmt'))
      return this.builtIn !== undefined;
    const mayHaveOwn = (record.text ?? record.bytes.subarray(record.start, record.end)).includes(this.name);
    return !mayHaveOwn || !this.fieldIn(textOf(record));
  }

  private hold(text: string | undefined): boolean {
    if (text === undefined) return false;
    if (this.spare.length < 3 * text.length) this.spare = Buffer.allocUnsafe(4 * text.length);
    this.value.bytes = this.spare;
    this.value.start = 0;
    this.value.end = this.spare.write(text);
    return true;
  }

  fieldIn(text: string): Field | undefined {
    const { scheme, name, caseSensitive } = this;
    if (scheme.kind !== 'jsonl' && scheme.kind !== 'logfmt') return this.split(text)?.[this.index];
    if (scheme.kind === 'jsonl') {
      const object = parseRecord(text, scheme.wrap);
      const field = object && fieldAt(object, name, caseSensitive);
      if (field || !/^\d+$/.test(name)) return field;
    }
    const fields = this.split(text) ?? [];
    return fields[
      indexOfName(
        fields.map((field) => field!.name),
        name,
        caseSensitive,
      )
    ];
  }
}
