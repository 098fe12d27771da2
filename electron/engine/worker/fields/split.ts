import type { Field } from '../../../../shared/fields';
import { allowsUnicodeMode } from '../../../../shared/query/regex-syntax';
import { splitCells } from './delimited';
import { parseRecord } from './json';
import { flatten, prefixOf } from './json-lines';
import { splitLogfmt } from './logfmt';
import type { Pattern, Scheme } from './scheme';
import { splitTail } from './tail';

/** A record's fields in order, or nothing if it is malformed. A field that the record lacks may be a hole. */
export type Splitter = (text: string) => (Field | undefined)[] | undefined;

const splitAtSpaces: Splitter = (text) =>
  Array.from(text.matchAll(/[^ \t]+/g), ({ 0: value, index: start }, at) => ({
    name: String(at + 1),
    value,
    start,
    end: start + value.length,
  }));

export function regexOf({ source }: Pattern, flags: string): RegExp {
  return new RegExp(source, flags + (allowsUnicodeMode(source) ? 'su' : 's'));
}

function splitByPattern(pattern: Pattern): Splitter {
  const { names, tail } = pattern;
  const regex = regexOf(pattern, 'd');
  const standIns = names.map((name) => (names.includes(`${name}$`) ? name : `${name}$`));
  return (text) => {
    const match = regex.exec(text);
    const rest = match && tail && splitTail(text, match.index + match[0].length, tail);
    if (!match || (tail && !rest)) return undefined;
    const spans = match.indices!.groups;
    return names.map((name, at) => {
      const span = spans?.[name] ?? spans?.[standIns[at]!];
      return span ? { name, value: text.slice(...span), start: span[0], end: span[1] } : rest?.get(name);
    });
  };
}

export function splitterFor(scheme: Scheme): Splitter {
  switch (scheme.kind) {
    case 'table':
      return (text) =>
        splitCells(text, scheme.delimiter, scheme.hasBackslashEscapes)?.map((cell, at) => ({
          name: scheme.names[at] ?? String(at + 1),
          ...cell,
        }));
    case 'pattern':
      return splitByPattern(scheme);
    case 'jsonl':
      return (text) => {
        const object = parseRecord(text, scheme.wrap);
        const prefix = object && scheme.wrap === 'prefix' && prefixOf(text, object);
        return object && [...(prefix ? [prefix] : []), ...flatten(object)];
      };
    case 'logfmt':
      return splitLogfmt;
    case 'text':
      return splitAtSpaces;
  }
}
