import { spellFieldValue, withTerm } from '../../shared/query/spell';
import { withColumnsOf, type Column } from '../state/columns';
import type { Tab } from '../state/tab';

export function filterByValue(
  tab: Tab,
  name: string,
  { value, isCut }: { value: string; isCut?: boolean },
  sign: '' | '-' = '',
): void {
  // Of a value that was cut, only its start can be asked for.
  tab.setFilter(withTerm(tab.state.filter, sign + spellFieldValue(name, isCut ? `${value}\n` : value)));
}

export function keepColumns({ panes, store }: Tab): void {
  for (const pane of Object.values(panes)) {
    pane.store.subscribe(({ frame }, before) => {
      if (frame === before.frame) return;
      const columns = withColumnsOf(
        frame.rows.map(({ row }) => row),
        store.getState().columns,
      );
      if (columns !== store.getState().columns) store.setState({ columns });
    });
  }
}

export function changeColumn({ store, state }: Tab, name: string, change: Partial<Column>): void {
  store.setState({
    columns: state.columns.map((column) => (column.name === name ? { ...column, ...change } : column)),
  });
}
