import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import type { Tab } from '../state/tab';
import { choose, lineAtHand } from './navigation';

export function toggleBookmark(tab: Tab, position?: number): void {
  tab.inTurn(async () => {
    await tab.pane.settled();
    const line = position ?? lineAtHand(tab);
    if (line !== undefined) await ask('toggleBookmark', { tabId: tab.id, position: line });
  });
}

export function goToBookmark(tab: Tab, position: number): void {
  tab.store.setState({ activePane: 'lines', showsMatchesOnly: false });
  void choose(tab, position);
}

export function stepToBookmark(tab: Tab, step: 1 | -1): void {
  tab.inTurn(async () => {
    await tab.pane.settled();
    const from = lineAtHand(tab) ?? 0;
    const inOrder = step > 0 ? tab.state.status.bookmarks : tab.state.status.bookmarks.toReversed();
    const next = inOrder.find((position) => step * (position - from) > 0) ?? inOrder[0];
    if (next === undefined) showToast('No bookmarks yet. Press m on a line to add one.');
    else goToBookmark(tab, next);
  });
}
