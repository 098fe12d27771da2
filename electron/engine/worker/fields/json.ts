import { MAX_JSON_DEPTH } from '../../../../shared/limits';
import type { JsonWrap } from './scheme';

// JSON as `JSON.parse` reads it, but that it keeps each value's place and a number's spelling, and takes the NaN and
// Infinity that Python writes. kernel/assembly/json.ts has the same grammar.

export interface JsonValue {
  /** In the text, with its quotes or brackets. */
  start: number;
  end: number;
  /** A string's content, or the spelling of any other scalar. */
  text?: string;
  isString?: boolean;
  /** An array's are named from 0. Of two with one name, the later counts. */
  members?: Map<string, JsonValue>;
  isArray?: boolean;
}

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null|NaN|-?Infinity/y;
// eslint-disable-next-line no-control-regex
const STRING_STOP = /["\\\0-\x1f]/g;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\dA-Fa-f]{4})/y;
/** A prefix may have a brace of its own. */
const TRIED_BRACES = 4;

class Parser {
  constructor(
    private readonly source: string,
    private at: number,
  ) {}

  value(depth: number): JsonValue | undefined {
    const first = this.peek();
    const start = this.at;
    if (first === '{' || first === '[') return depth < MAX_JSON_DEPTH ? this.container(depth + 1) : undefined;
    const isString = first === '"';
    const text = isString ? this.string() : this.scalar();
    return text === undefined ? undefined : { start, end: this.at, text, isString };
  }

  private peek(): string | undefined {
    let next = this.source[this.at];
    while (next === ' ' || next === '\t' || next === '\r' || next === '\n') next = this.source[++this.at];
    return next;
  }

  private takes(sign: string): boolean {
    return this.peek() === sign && ++this.at > 0;
  }

  private container(depth: number): JsonValue | undefined {
    const start = this.at++;
    const isArray = this.source[start] === '[';
    const members = new Map<string, JsonValue>();
    for (let isFirst = true; !this.takes(isArray ? ']' : '}'); isFirst = false) {
      if (!isFirst && !this.takes(',')) return undefined;
      const name = isArray ? String(members.size) : this.peek() === '"' ? this.string() : undefined;
      const value = name !== undefined && (isArray || this.takes(':')) && this.value(depth);
      if (!value) return undefined;
      members.set(name, value);
    }
    return { start, end: this.at, members, isArray };
  }

  private scalar(): string | undefined {
    SCALAR.lastIndex = this.at;
    return SCALAR.test(this.source) ? this.source.slice(this.at, (this.at = SCALAR.lastIndex)) : undefined;
  }

  private string(): string | undefined {
    const { source, at: start } = this;
    let hasEscapes = false;
    for (STRING_STOP.lastIndex = start + 1; STRING_STOP.test(source); hasEscapes = true) {
      const end = (this.at = STRING_STOP.lastIndex);
      if (source[end - 1] === '"')
        return hasEscapes
          ? (JSON.parse(source.slice(start, end)) as string)
          : source.slice(start + 1, end - 1);
      ESCAPE.lastIndex = end - 1;
      if (!ESCAPE.test(source)) break;
      STRING_STOP.lastIndex = ESCAPE.lastIndex;
    }
    return undefined;
  }
}

const BEFORE = { plain: /^[ \t\r\n]*(?=\{)/, array: /^[ \t\r\n]*(?:[[,][ \t\r\n]*)?(?=\{)/ };
const AFTER = { plain: /[ \t\r\n]*$/y, array: /[ \t\r\n]*(?:[\],][ \t\r\n]*)?$/y };

function objectAt(text: string, start: number, after: RegExp): JsonValue | undefined {
  const object = new Parser(text, start).value(0);
  after.lastIndex = object?.end ?? 0;
  return object && after.test(text) ? object : undefined;
}

function findRecord(text: string, wrap?: JsonWrap): JsonValue | undefined {
  if (wrap !== 'prefix') {
    const start = BEFORE[wrap ?? 'plain'].exec(text)?.[0].length;
    return start === undefined ? undefined : objectAt(text, start, AFTER[wrap ?? 'plain']);
  }
  for (let tries = 0, at = text.indexOf('{'); tries < TRIED_BRACES && at >= 0; tries++) {
    // A brace before a key starts the record. If that is cut short, an object within it must not pass for it.
    if (/^\{\s*["}]/.test(text.slice(at, at + 16))) return objectAt(text, at, AFTER.plain);
    at = text.indexOf('{', at + 1);
  }
  return undefined;
}

let last: { text: string; wrap?: JsonWrap; record?: JsonValue } = { text: '' };

/** Nothing for a line that is not one object. The last is remembered, since each field asks in turn. */
export function parseRecord(text: string, wrap?: JsonWrap): JsonValue | undefined {
  if (text !== last.text || wrap !== last.wrap) last = { text, wrap, record: findRecord(text, wrap) };
  return last.record;
}

/** The object or array that a value's text is, if it is one. */
export function parseHeld(text: string): JsonValue | undefined {
  const value = /^\s*[[{]/.test(text) ? new Parser(text, 0).value(0) : undefined;
  return value && text.slice(value.end).trim() === '' ? value : undefined;
}

/** With no white space. */
export function spell({ text, isString, members, isArray }: JsonValue): string {
  if (!members) return isString ? JSON.stringify(text) : text!;
  const parts = [...members].map(
    ([name, value]) => (isArray ? '' : `${JSON.stringify(name)}:`) + spell(value),
  );
  return isArray ? `[${parts.join(',')}]` : `{${parts.join(',')}}`;
}
