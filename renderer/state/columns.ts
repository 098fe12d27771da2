import { MAX_COLUMNS } from '../../shared/limits';
import type { Row } from '../../shared/rows';

export interface Column {
  name: string;
  /** In characters, so that it follows the zoom. */
  width: number;
  isHidden?: boolean;
}

export const NARROWEST = 4;
/** A column starts no wider than this, however long its values. */
const WIDEST_AT_FIRST = 64;
const PADDING = 3;

/** A column for each field that rows have, as wide as the values that it is first seen with. */
export function withColumnsOf(rows: Row[], columns: Column[]): Column[] {
  const known = new Set(columns.map(({ name }) => name));
  const widths = new Map<string, number>();
  for (const { name, value } of rows.flatMap((row) => row.fields ?? [])) {
    if (!known.has(name)) widths.set(name, Math.max(widths.get(name) ?? name.length, value.length));
  }
  if (widths.size === 0 || columns.length >= MAX_COLUMNS) return columns;
  const added = [...widths].map(([name, length]) => ({
    name,
    width: Math.min(WIDEST_AT_FIRST, Math.max(NARROWEST, length + PADDING)),
  }));
  return [...columns, ...added].slice(0, MAX_COLUMNS);
}

export const shownOf = (columns: Column[]): Column[] => columns.filter(({ isHidden }) => !isHidden);
