import type { Field } from '../../../../shared/fields';
import { allowsUnicodeMode } from '../../../../shared/query/regex-syntax';
import { splitCells } from './delimited';
import { parseRecord } from './json';
import { flatten } from './json-lines';
import { splitLogfmt } from './logfmt';
import type { Scheme } from './scheme';

/** A record's fields in order, or nothing if it is malformed. A field that the record lacks may be a hole. */
export type Splitter = (text: string) => (Field | undefined)[] | undefined;

const splitAtSpaces: Splitter = (text) =>
  Array.from(text.matchAll(/[^ \t]+/g), ({ 0: value, index: start }, at) => ({
    name: String(at + 1),
    value,
    start,
    end: start + value.length,
  }));

function splitByPattern(source: string, names: string[]): Splitter {
  const regex = new RegExp(source, allowsUnicodeMode(source) ? 'dsu' : 'ds');
  return (text) => {
    const match = regex.exec(text);
    if (!match) return undefined;
    return names.map((name) => {
      const span = match.indices!.groups![name];
      return span && { name, value: match.groups![name]!, start: span[0], end: span[1] };
    });
  };
}

export function splitterFor(scheme: Scheme): Splitter {
  switch (scheme.kind) {
    case 'table':
      return (text) =>
        splitCells(text, scheme.delimiter)?.map((cell, at) => ({
          name: scheme.names[at] ?? String(at + 1),
          ...cell,
        }));
    case 'pattern':
      return splitByPattern(scheme.source, scheme.names);
    case 'jsonl':
      return (text) => {
        const object = parseRecord(text, scheme.wrap);
        return object && flatten(object);
      };
    case 'logfmt':
      return splitLogfmt;
    case 'text':
      return splitAtSpaces;
  }
}
