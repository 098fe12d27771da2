import type { ValueKind } from '../../../../shared/values';
import { SAMPLE_LENGTH, type Misfit } from '../../base/misfit';
import type { Columns } from '../fields/columns';
import { KIND_NONE, KIND_PLACEHOLDER, KIND_TEXT, KIND_UNSPLIT } from '../kernel/field-codes';
import { heap } from '../kernel/kernel';
import type { Measures } from './measures';
import { VALUE_KINDS } from './value-reader';

/** For each kind's code, how many of a field's values are of it, and the first of them. */
export type Census = (Pick<Misfit, 'count' | 'path' | 'line' | 'value'> & { order: number })[];

export function takeCensus(
  census: Census,
  columns: Columns,
  field: number,
  { kinds, count, seen }: Measures,
): void {
  const { facts } = columns.records;
  for (let kind = 0; kind < KIND_NONE; kind++) {
    if (!(seen & (1 << kind))) continue;
    const { bytes } = heap;
    let found = seen === 1 << kind ? count : 0;
    for (let at = kinds + found; at < kinds + count; at++) found += Number(bytes[at] === kind);
    if (census[kind]) census[kind]!.count += found;
    else {
      const first = bytes.indexOf(kind, kinds) - kinds;
      const value = columns.textOf(field, first)?.slice(0, SAMPLE_LENGTH);
      const line = facts!.firstLine + columns.ordinalOf(first);
      census[kind] = { count: found, path: facts!.path, line, value, order: 0 };
    }
  }
}

/** Those of later lines are added later. */
export function addCensus(into: Census, later: Census): void {
  const order = 1 + Math.max(0, ...into.flatMap((each) => each.order));
  for (const [kind, each] of later.entries()) {
    if (each && into[kind]) into[kind].count += each.count;
    else if (each) into[kind] = { ...each, order };
  }
}

/** The code of the commonest kind up to `last`. A measure wins a tie with text. */
export function commonestOf(census: Census, last = KIND_TEXT): number {
  let best = 0;
  for (let kind = 1; kind <= last; kind++)
    if ((census[kind]?.count ?? 0) > (census[best]?.count ?? 0)) best = kind;
  return census[best] || last < KIND_TEXT ? best : KIND_TEXT;
}

/** What is left over when a field is taken to be of one kind. Any value is text. */
export function misfitsOf(census: Census, field: string, kind: number, use: Misfit['use']): Misfit[] {
  const wanted: ValueKind = VALUE_KINDS[kind]!;
  const others = census
    .slice(0, wanted === 'text' ? 0 : KIND_PLACEHOLDER + 1)
    .filter((each, other) => each && other !== kind)
    .sort((a, b) => a.order - b.order || a.line - b.line);
  const count = others.reduce((sum, each) => sum + each.count, 0);
  const unsplit = census[KIND_UNSPLIT];
  return [...(unsplit ? [unsplit] : []), ...(others[0] ? [{ ...others[0], count, field, wanted, use }] : [])];
}
