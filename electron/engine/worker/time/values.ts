import { splitCells } from '../fields/delimited';
import { parseRecord, type JsonValue } from '../fields/json';
import { splitLogfmt } from '../fields/logfmt';
import type { Table } from '../fields/scheme';
import { MAX_STAMP_OFFSET } from '../kernel/stamp-codes';
import type { Place } from './rule';

// The named values of a sample's lines, whether they are JSON, pairs or cells.

/** What the lines have under one name. */
export interface Named {
  name: string;
  place: Place;
  values: string[];
}

const MAX_DEPTH = 3;
const MAX_NAMES = 300;

function membersOf({ members }: JsonValue, path: string[] = []): [string[], string][] {
  return [...members!].flatMap(([key, value]): [string[], string][] => {
    if (key === '' || value.isArray || (value.text === 'null' && !value.isString)) return [];
    if (!value.members) return [[[...path, key], value.text!]];
    return path.length < MAX_DEPTH ? membersOf(value, [...path, key]) : [];
  });
}

function valuesOf(line: string, table?: Table): [name: string, Place, value: string][] {
  if (table) {
    const { delimiter, names, hasBackslashEscapes } = table;
    return (splitCells(line, delimiter, hasBackslashEscapes) ?? []).map(({ value }, index) => [
      names[index] ?? String(index + 1),
      { kind: 'cell', index, delimiter },
      value,
    ]);
  }
  const brace = line.slice(0, MAX_STAMP_OFFSET).indexOf('{');
  const object = brace < 0 ? undefined : parseRecord(line.slice(brace), 'array');
  if (object)
    return membersOf(object).map(([path, value]) => [path.join('.'), { kind: 'json', path }, value]);
  const pairs = line.includes('=') ? splitLogfmt(line.slice(0, 2000).replace(/^<\d+>/, '')) : undefined;
  return (pairs ?? [])
    .filter(({ isBare }) => !isBare)
    .map(({ name, value }) => [name, { kind: 'pair', key: name }, value]);
}

/** In the order in which the names first come. Empty values are left out. */
export function namedValuesIn(lines: string[], table?: Table): Named[] {
  const named = new Map<string, Named>();
  for (const line of lines) {
    for (const [name, place, value] of valuesOf(line, table)) {
      const key = JSON.stringify(place);
      if (!named.has(key) && named.size < MAX_NAMES) named.set(key, { name, place, values: [] });
      if (value !== '') named.get(key)?.values.push(value);
    }
  }
  return [...named.values()].filter(({ values }) => values.length > 0);
}
