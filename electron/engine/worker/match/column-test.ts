import type { Operator } from '../../../../shared/query/query';
import type { MisfitCause } from '../../base/misfit';
import type { Findings } from '../../base/snapshot';
import type { Columns } from '../fields/columns';
import { CONTAINS, EQUAL, GREATER, LESS } from '../kernel/field-codes';

export interface Trial {
  /** With one field. */
  columns: Columns;
  /** The address of a byte for each of its cells, which starts out as `FAILS`. */
  verdicts: number;
  findings: Findings;
  onMisfit?: (cause: MisfitCause, index: number) => void;
}

/** Gives a column's cells their verdicts, or leaves those that are built in to a `FactTest`. */
export type ColumnTest = (trial: Trial) => void;

/** The outcomes of a comparison that each operator accepts. */
export const ACCEPTED: Record<Operator, number> = {
  '=': EQUAL,
  '!=': LESS | GREATER,
  '<': LESS,
  '<=': LESS | EQUAL,
  '>': GREATER,
  '>=': GREATER | EQUAL,
  '~': CONTAINS,
};

export function outcomeOf<T>(a: T, b: T): number {
  return a < b ? LESS : a > b ? GREATER : EQUAL;
}

export const isOrdered = (operator: Operator): boolean => operator[0] === '<' || operator[0] === '>';
