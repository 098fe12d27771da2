import type { Field } from '../../../../shared/fields';
import { CELL_BLANK, CELL_MISSING, CELL_UNSPLIT } from '../kernel/field-codes';
import { builtInOf, MESSAGE_KEYS, messageKeyOf, partNamed, type BuiltIn } from './built-in';
import { parseRecord } from './json';
import { fieldAt, fieldWithin, flatten, PREFIX_FIELD, prefixOf } from './json-lines';
import type { Pair } from './logfmt';
import { indexOfName, type Scheme } from './scheme';
import { regexOf, splitterFor, type Splitter } from './split';

/** Why a record has no such field. */
export type Lack = typeof CELL_MISSING | typeof CELL_UNSPLIT | typeof CELL_BLANK;

const PLAIN_TEXT: Scheme = { kind: 'text', names: [] };
const isPosition = (name: string): boolean => /^[1-9]\d{0,8}$/.test(name);

const splitters = new WeakMap<Scheme, Splitter>();

/** Remembers the last record, since each field asks in turn. */
export function sharedSplitter(scheme: Scheme): Splitter {
  if (!splitters.has(scheme)) {
    const split = splitterFor(scheme);
    let last: { text?: string; fields?: ReturnType<Splitter> } = {};
    splitters.set(
      scheme,
      (text) => (text === last.text ? last : (last = { text, fields: split(text) })).fields,
    );
  }
  return splitters.get(scheme)!;
}

/** Finds one field in a record's text. It knows all of every grammar, and so takes what the kernel leaves. */
export class FieldReader {
  /** Stands in where a record has no field of its own. */
  readonly builtIn?: BuiltIn;
  /** Of `_template`, if only that is meant. */
  readonly part?: number;
  /** What the name is looked up in, and as what. */
  readonly scheme: Scheme;
  readonly key: string;
  /** The field's place, where the scheme fixes one. Otherwise -1. */
  readonly index: number;
  private readonly split: Splitter;
  private readonly groupsOf?: (text: string) => Record<string, string | undefined> | undefined;

  constructor(
    scheme: Scheme,
    name: string,
    readonly caseSensitive: boolean,
  ) {
    this.builtIn = builtInOf(scheme, name, caseSensitive);
    this.part = partNamed(name);
    this.scheme = scheme.hasWords && isPosition(name) ? PLAIN_TEXT : scheme;
    this.key = (this.builtIn === '_message' && messageKeyOf(scheme)) || name;
    this.index = this.hasKeys ? -1 : indexOfName(this.scheme.names, this.key, caseSensitive);
    this.split = sharedSplitter(this.scheme);
    if (this.scheme.kind === 'pattern' && !this.scheme.tail?.delimiter && this.index >= 0) {
      const regex = regexOf(this.scheme, '');
      this.groupsOf = (text) => regex.exec(text)?.groups;
    }
  }

  /** Each record names its own fields. */
  get hasKeys(): boolean {
    return this.scheme.kind === 'jsonl' || this.scheme.kind === 'logfmt';
  }

  /** No record can have a field of its own by that name. */
  get isOnlyBuiltIn(): boolean {
    return this.builtIn !== undefined && this.index < 0 && !this.hasKeys;
  }

  get mayBePosition(): boolean {
    return isPosition(this.key);
  }

  /** Finding a group's place takes V8 several times as long as finding its text. */
  valueIn(text: string): string | Lack {
    const value = this.groupsOf?.(text)?.[this.scheme.names[this.index]!];
    if (value !== undefined) return value;
    const field = this.fieldIn(text);
    return typeof field === 'object' ? field.value : field;
  }

  fieldIn(text: string): Field | Lack {
    const { scheme, builtIn } = this;
    let field = this.lookUp(text, this.key);
    if (builtIn === '_message') {
      for (const key of this.hasKeys ? MESSAGE_KEYS : []) field ??= this.lookUp(text, key);
      // Docker keeps the line's own end in it.
      field &&= { ...field, value: field.value.replace(/\r?\n$/, '') };
    }
    if (field) return field;
    if (text === '' || (scheme.comment && text.startsWith(scheme.comment))) return CELL_BLANK;
    if (scheme.kind === 'jsonl' ? parseRecord(text, scheme.wrap) : this.split(text)) return CELL_MISSING;
    const isBlank = scheme.kind === 'jsonl' && scheme.wrap === 'array' ? /^[\s[\],]*$/ : /^[ \t\r\n]*$/;
    return isBlank.test(text) ? CELL_BLANK : CELL_UNSPLIT;
  }

  private lookUp(text: string, key: string): Field | undefined {
    const { scheme, caseSensitive, index } = this;
    if (index >= 0) return this.split(text)?.[index];
    if (scheme.kind === 'jsonl') {
      const record = parseRecord(text, scheme.wrap);
      const field = record && fieldAt(record, key, caseSensitive);
      if (field || !record) return field;
      if (key === PREFIX_FIELD && scheme.wrap === 'prefix') return prefixOf(text, record);
      return isPosition(key) ? flatten(record)[Number(key) - 1] : undefined;
    }
    const fields: Pair[] = this.split(text)?.filter((field) => field !== undefined) ?? [];
    const names = fields.map(({ name }) => name);
    if (isPosition(key) && !names.includes(key))
      return fields.filter(({ isBare }) => !isBare)[Number(key) - 1];
    let field = fields[indexOfName(names, key, caseSensitive)];
    for (let dot = key.indexOf('.'); !field && dot > 0; dot = key.indexOf('.', dot + 1)) {
      const holder = fields[indexOfName(names, key.slice(0, dot), caseSensitive)];
      field = holder && fieldWithin(holder, key.slice(dot + 1), caseSensitive);
    }
    return field;
  }
}
