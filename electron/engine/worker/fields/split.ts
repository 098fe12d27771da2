import type { Field } from '../../../../shared/fields';
import { allowsUnicodeMode } from '../../../../shared/query/regex-syntax';
import { splitCells } from './delimited';
import { flatten, parseObject } from './json-lines';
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

const PAIR = /(?<![^ \t])([^\s="]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"(?![^ \t])|([^ \t]*))/gs;
const LOGFMT_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '"': '"', '\\': '\\' };

export const splitLogfmt: Splitter = (text) => {
  const fields = Array.from(
    text.matchAll(PAIR),
    ({ 1: name = '', 2: quoted, 3: bare = '', index }): Field => {
      const start = index + name.length + (quoted === undefined ? 1 : 2);
      const value =
        quoted?.replace(/\\(.)/gs, (escape, letter: string) => LOGFMT_ESCAPES[letter] ?? escape) ?? bare;
      return { name, value, start, end: start + (quoted ?? bare).length };
    },
  );
  return fields.length > 0 ? fields : undefined;
};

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
        const object = parseObject(text);
        return object && flatten(object);
      };
    case 'logfmt':
      return splitLogfmt;
    case 'text':
      return splitAtSpaces;
  }
}
