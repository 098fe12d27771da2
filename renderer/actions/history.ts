import { KEPT_QUERIES } from '../../shared/limits';
import type { Preferences } from '../../shared/settings';
import { prefer, settingsStore } from '../state/settings';
import type { Tab } from '../state/tab';

type Entry = Preferences['history'][number];

const isSame = (a: Entry, b: Entry): boolean => a.query === b.query && a.mode === b.mode;

/** Every key press filters, so a query counts as used only on Enter or on leaving the box. */
export function rememberQuery({ state: { filter, filterProblem } }: Tab): void {
  const { history } = settingsStore.getState();
  const entry = { query: filter.query, mode: filter.mode };
  if (filterProblem || entry.query.trim() === '' || (history[0] && isSame(history[0], entry))) return;
  prefer({ history: [entry, ...history.filter((other) => !isSame(other, entry))].slice(0, KEPT_QUERIES) });
}

/** 1 goes to an older query. Past the newest, the box is empty. */
export function stepThroughHistory(tab: Tab, step: 1 | -1): void {
  const placeOfTyped = (): number =>
    settingsStore.getState().history.findIndex((entry) => isSame(entry, tab.state.filter));
  if (placeOfTyped() < 0) rememberQuery(tab);
  const entry = settingsStore.getState().history[placeOfTyped() + step];
  if (entry || step < 0) tab.setFilter(entry ?? { query: '' });
}
