import type { Place } from '../../shared/settings';
import { ask } from '../state/bridge';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';

/** More than fit on any screen, so that the row can stand at the top. */
const ROWS_BELOW = 500;

async function returnTo(tab: Tab, pane: Pane, row: number): Promise<void> {
  const { filter } = tab.state;
  await tab.until(({ status }) => pane.feed.rowCount > row + ROWS_BELOW || !status.hasWork);
  const isUntouched = pane.position.row === 0 && (pane.kind === 'lines' || tab.state.filter === filter);
  if (isUntouched && row > 0) pane.moveTo(() => ({ row, offset: 0 }));
}

/** Goes back to where the user was in a tab, and from then on tells the main process where that is. */
export async function keepPlace(tab: Tab, place?: Place): Promise<void> {
  const { lines, matches } = tab.panes;
  const top = { lines: 0, matches: 0, ...place?.top };
  await Promise.all([lines, matches].map((pane) => returnTo(tab, pane, top[pane.kind])));
  let sent = '';
  const send = (): void => {
    for (const pane of [lines, matches]) if (pane.viewport) top[pane.kind] = pane.position.row;
    const { current, showsMatchesOnly, follows } = tab.state;
    const now: Place = { top, current, showsMatchesOnly, follows };
    if (JSON.stringify(now) === sent) return;
    sent = JSON.stringify(now);
    void ask('setPlace', { tabId: tab.id, place: now });
  };
  for (const store of [tab.store, lines.store, matches.store]) store.subscribe(send);
  send();
}
