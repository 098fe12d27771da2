import type { Field } from '../../../../shared/fields';
import { splitCells } from './delimited';
import type { Tail } from './scheme';

// The values that follow what a pattern matches: the extras of an access log, or the columns that a log declares.

export interface Extra extends Omit<Field, 'name'> {
  key?: string;
  isQuoted: boolean;
}

/** A value that is not quoted runs on over ", ", as a list of addresses does. */
const EXTRA = /(?:([A-Za-z_][\w.-]{0,63})=)?(?:"([^"\\]*(?:\\.[^"\\]*)*)"|((?:, (?=[\d:])|\S)+))/gs;
const MAX_EXTRAS = 100;

export function extrasIn(text: string, from: number): Extra[] {
  const extras: Extra[] = [];
  EXTRA.lastIndex = from;
  for (let match; extras.length < MAX_EXTRAS && (match = EXTRA.exec(text));) {
    const [whole, key, quoted, plain] = match;
    const isQuoted = quoted !== undefined;
    const end = match.index + whole.length - Number(isQuoted);
    const value = quoted ?? plain!;
    const isEmptyPair = !key && !isQuoted && /^[\w.-]+=$/.test(value);
    if (isEmptyPair) extras.push({ key: value.slice(0, -1), value: '', start: end, end, isQuoted });
    else extras.push({ key, value, start: end - value.length, end, isQuoted });
  }
  return extras;
}

/** By name. Nothing if the line does not have the declared columns. */
export function splitTail(
  text: string,
  from: number,
  { columns, delimiter }: Tail,
): Map<string, Field> | undefined {
  const fields = new Map<string, Field>();
  if (delimiter) {
    const cells = splitCells(text.slice(from).replace(/(?<! ) +$/, ''), delimiter);
    if (cells?.length !== columns.length) return undefined;
    for (const [at, { value, start, end }] of cells.entries())
      fields.set(columns[at]!, { name: columns[at]!, value, start: from + start, end: from + end });
    return fields;
  }
  let place = 0;
  for (const { key, value, start, end } of extrasIn(text, from)) {
    const name = key ?? columns[place++];
    if (name !== undefined) fields.set(name, { name, value, start, end });
  }
  return fields;
}
