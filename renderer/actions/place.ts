import type { Place } from '../../shared/settings';
import type { TabStart } from '../../shared/status';
import { ask } from '../state/bridge';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';
import { isCounted, lineAtRow, rankOf } from './lines';
import { locateAmongMatches } from './navigation';

/** More than fit on any screen, so that the row can stand at the top. */
const ROWS_BELOW = 500;

async function returnTo(tab: Tab, pane: Pane, row: number): Promise<void> {
  if (row === 0) return;
  const { filter } = tab.state;
  await tab.until(({ status }) => isCounted(status, row + ROWS_BELOW, pane.feed.rowCount));
  const isUntouched = pane.position.row === 0 && (pane.kind === 'lines' || tab.state.filter === filter);
  if (isUntouched) pane.moveTo(() => ({ row, offset: 0 }));
}

async function chooseAgain(tab: Tab, row: number | undefined): Promise<void> {
  if (row === undefined) return;
  await tab.until(({ status }) => isCounted(status, row, status.lineCount));
  const current = await lineAtRow(tab, row);
  if (!current || tab.state.current) return;
  tab.store.setState({ current });
  void locateAmongMatches(tab, current, false);
}

/**
 * Goes back to where the user was in a tab, and from then on tells the main process where that is. A place
 * is stored in rows, because a file's id lasts only for one run.
 */
export async function keepPlace(tab: Tab, { place, follows }: TabStart): Promise<void> {
  const { lines, matches } = tab.panes;
  const top = { lines: 0, matches: 0, ...(!follows && place?.top) };
  await Promise.all([
    chooseAgain(tab, place?.current),
    ...[lines, matches].map((pane) => returnTo(tab, pane, top[pane.kind])),
  ]);
  let current: number | undefined;
  let sent = '';
  const send = (): void => {
    for (const pane of [lines, matches]) if (pane.viewport) top[pane.kind] = pane.position.row;
    const now: Place = {
      top,
      current,
      showsMatchesOnly: tab.state.showsMatchesOnly,
      follows: tab.state.follows,
    };
    if (JSON.stringify(now) === sent) return;
    sent = JSON.stringify(now);
    void ask('setPlace', { tabId: tab.id, place: now });
  };
  const numberChosen = async ({ current: ref }: TabState): Promise<void> => {
    current = ref && (await rankOf(tab, ref))?.rowsBefore;
    send();
  };
  await numberChosen(tab.state);
  for (const store of [tab.store, lines.store, matches.store]) store.subscribe(send);
  void tab.watch(
    ({ current: ref, status }) => [ref, status.set && [status.revision, status.lineCount]],
    numberChosen,
  );
}
