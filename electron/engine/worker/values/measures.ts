import * as code from '../kernel/field-codes';
import { timeOf } from '../../../../shared/time/zone';
import { allUnits } from '../../../../shared/values';
import type { Columns } from '../fields/columns';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { MONTHS } from '../time/layouts';
import { PLACEHOLDERS, VALUE_KINDS, type ValueReader } from './value-reader';

/** A column's values by kind, in the kernel's memory. Valid until another is measured. */
export interface Measures {
  count: number;
  /** The addresses of an f64, and of a byte, for each cell. */
  amounts: number;
  kinds: number;
  decimals: number;
  /** A bit for each kind that there may be. */
  seen: number;
}

const scratch = new Scratch();
let knowsWords = false;

function teachWords(): void {
  const at = scratch.reserve(64);
  const teach = (word: string, kind: number, { times = 0, over = 1 } = {}): void =>
    kernel.addValueWord(at, heap.bytes.write(word, at), kind, times, over, Math.round(Math.log10(over)));
  for (const [name, unit] of allUnits()) teach(name, VALUE_KINDS.indexOf(unit.kind), unit);
  for (const word of [...MONTHS, 'mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'])
    teach(word, code.KIND_TIME);
  for (const word of PLACEHOLDERS) teach(word, code.KIND_PLACEHOLDER);
  teach('null', code.KIND_NONE);
  knowsWords = true;
}

/** A level is its severity. */
function readFact(columns: Columns, field: number, index: number, reader: ValueReader): number {
  const { builtIn } = columns.readers[field]!;
  const [facts, ordinal] = [columns.records.facts!, columns.ordinalOf(index)];
  reader.decimals = 0;
  if (builtIn === '_time') reader.amount = facts.timeOf(ordinal);
  else reader.amount = builtIn === '_line' ? facts.firstLine + ordinal + 1 : facts.levelOf(ordinal) || NaN;
  return Number.isNaN(reader.amount)
    ? code.KIND_NONE
    : builtIn === '_time'
      ? code.KIND_TIME
      : code.KIND_NUMBER;
}

/** With `wantsNumbers`, a value of any other kind may be given as text, which is quicker. */
export function measure(
  columns: Columns,
  field: number,
  reader: ValueReader,
  wantsNumbers = false,
): Measures {
  if (!knowsWords) teachWords();
  const { count } = columns;
  const amounts = scratch.reserve(10 * count);
  const [kinds, decimals] = [amounts + 8 * count, amounts + 9 * count];
  const { mayGroupByDots } = reader.numbers;
  let seen = kernel.measureCells(
    columns.cellsOf(field),
    count,
    mayGroupByDots,
    wantsNumbers,
    amounts,
    kinds,
    decimals,
  );
  const hasLeft = seen >= 1 << code.KIND_WALL;
  for (let index = 0; hasLeft && index < count; index++) {
    let kind = heap.bytes[kinds + index]!;
    const at = amounts / 8 + index;
    if (kind === code.KIND_WALL) {
      heap.doubles[at] = timeOf(reader.zone, heap.doubles[at]!);
      kind = code.KIND_TIME;
    } else if (kind === code.KIND_UNSURE) {
      const text = columns.textOf(field, index);
      kind = text === undefined ? readFact(columns, field, index, reader) : reader.read(text);
      heap.doubles[at] = reader.amount;
      heap.bytes[decimals + index] = Math.min(255, reader.decimals);
    }
    heap.bytes[kinds + index] = kind;
    seen |= 1 << kind;
  }
  return { count, amounts, kinds, decimals, seen: seen & ((1 << code.KIND_WALL) - 1) };
}
