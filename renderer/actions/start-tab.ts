import type { TabStart, TabStatus } from '../../shared/status';
import { Tab } from '../state/tab';
import { goToLine, locateAmongMatches, putAtTop } from './navigation';
import { keepPlace } from './place';
import { keepColumns } from './table';

/** Keeps the user's place when the rows become those of another filter, or records in place of lines. */
function followViews(tab: Tab): void {
  const locate = ({ current } = tab.state): void => {
    if (current !== undefined) void locateAmongMatches(tab, current, false);
  };
  // Noted as it is drawn, since a new view may have emptied the pane by the time it is announced.
  let top: number | undefined;
  tab.panes.lines.store.subscribe(({ frame }) => (top = frame.rows[0]?.row.position ?? top));
  tab.store.subscribe(({ records, matches, follows }, before) => {
    if (records?.viewId !== before.records?.viewId && top && !follows) void putAtTop(tab, top);
    if (matches?.viewId !== before.matches?.viewId) locate();
  });
  locate();
}

/** Makes a tab, and starts all that runs for as long as it is open. */
export function startTab(start: TabStart, status: TabStatus): Tab {
  const tab = new Tab(start, status);
  followViews(tab);
  if (start.line !== undefined) void goToLine(tab, start.line);
  void keepPlace(tab, start.follows ? undefined : start.place);
  keepColumns(tab);
  return tab;
}
