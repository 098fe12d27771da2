import type { Query } from '../../shared/query/query';
import type { FilterSpec, SortSpec } from '../../shared/view-spec';
import type { Column } from './columns';

export interface Sorting extends SortSpec {
  /** Nothing else is asked, so the matches are all the rows, and take the place of the file's. */
  isAlone: boolean;
}

export function sortingOf(filter: FilterSpec, { clauses }: Query): Sorting | undefined {
  const { sort, range, unique, since, until, level } = filter;
  return sort && { ...sort, isAlone: clauses.length === 0 && !(range ?? unique ?? since ?? until ?? level) };
}

/** What a click on a column leads to: the largest amounts or the first text, then the reverse, then no sort. */
export function nextSort(
  sort: SortSpec | undefined,
  { name, isAmount = false, startsDescending = isAmount }: Column,
): SortSpec | undefined {
  if (sort?.by !== name) return { by: name, descending: isAmount };
  return (sort.descending ?? false) === startsDescending
    ? { by: name, descending: !startsDescending }
    : undefined;
}
