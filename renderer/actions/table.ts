import { spellFieldPart, spellFieldValue } from '../../shared/query/spell';
import type { TableChoice } from '../../shared/settings';
import type { FilterSpec } from '../../shared/view-spec';
import { ask } from '../state/bridge';
import { choicesOf, fitColumns, type Column } from '../state/columns';
import type { Pane } from '../state/pane';
import { nextSort } from '../state/sorting';
import type { Tab } from '../state/tab';
import { narrow } from './narrow';

export function filterByValue(
  tab: Tab,
  name: string,
  { value, isCut }: { value: string; isCut?: boolean },
  sign: '' | '-' = '',
): void {
  // Of a value that was cut, only its start can be asked for.
  narrow(tab, sign + (isCut ? spellFieldPart : spellFieldValue)(name, value));
}

/** Makes and widens the columns for the rows that come into view. */
export function keepColumns({ panes, store }: Tab): void {
  for (const pane of Object.values(panes)) {
    pane.store.subscribe(({ frame }, before) => {
      if (frame === before.frame || !pane.viewport) return;
      const { columns: old, table } = store.getState();
      const rows = frame.rows.map(({ row }) => row);
      const columns = fitColumns(old, rows, pane.viewport.metrics, table);
      if (columns !== old) store.setState({ columns });
    });
  }
}

function chooseTable(tab: Tab, change: Partial<TableChoice>): void {
  const table = { ...tab.state.table, ...change };
  tab.store.setState({ table });
  void ask('setTable', { tabId: tab.id, table });
}

export function toggleTable(tab: Tab): void {
  const isOn = !tab.state.filter.asRecords;
  chooseTable(tab, { isOn });
  tab.setFilter({ asRecords: isOn || undefined });
}

/** For a table that only its lines show to be one, or that came through a pipe. */
export async function showTableOnceKnown(tab: Tab): Promise<void> {
  await tab.until(({ fields, filterProblem }) => fields?.isTable === true && !filterProblem);
  const { table, filter } = tab.state;
  if (table.isOn === undefined && !filter.asRecords) tab.setFilter({ asRecords: true });
}

export function changeColumns(tab: Tab, names: string[], change: Pick<Column, 'isHidden' | 'width'>): void {
  const columns = tab.state.columns.map((column) =>
    names.includes(column.name) ? { ...column, ...change } : column,
  );
  tab.store.setState({ columns });
  chooseTable(tab, { columns: choicesOf(columns, tab.state.table) });
}

/** `pane` is the one whose header was clicked. */
export function sortBy(tab: Tab, pane: Pane, column: Column): void {
  tab.panes.matches.scrollSidewaysTo(pane.left, true);
  const { filter, columns } = tab.state;
  const sort = nextSort(filter.sort, column);
  const startsDescending =
    filter.sort?.by === column.name ? sort && column.startsDescending : sort!.descending;
  tab.store.setState({
    clickedColumn: column.name,
    columns: columns.map((each) => (each.name === column.name ? { ...each, startsDescending } : each)),
  });
  tab.setFilter({ sort });
}

/** A saved filter says what to look for. It does not take a table's columns away. */
export function applySavedFilter(tab: Tab, filter: FilterSpec): void {
  tab.replaceFilter({ ...filter, asRecords: filter.asRecords ?? tab.state.filter.asRecords });
}
