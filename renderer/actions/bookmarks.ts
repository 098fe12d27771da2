import { formatCount } from '../../shared/format';
import { isSameLine, type LineRef } from '../../shared/rows';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import type { Tab } from '../state/tab';
import { noteJump } from './jumps';
import { lineAtHand, rankOf } from './lines';
import { choose } from './navigation';
import { showPanel } from './panel';

export function toggleBookmark(tab: Tab, line?: LineRef): void {
  tab.inTurn(async () => {
    await tab.pane.settled();
    const ref = line ?? lineAtHand(tab);
    if (!ref) return;
    if (tab.state.status.bookmarks.some((bookmark) => bookmark.note && isSameLine(bookmark.ref, ref)))
      showToast(`Removed the bookmark. Press m on line ${formatCount(ref.line + 1)} to get its note back.`);
    await ask('toggleBookmark', { tabId: tab.id, ref });
  });
}

/** Bookmarks the current row if need be, and puts the focus in its note. */
export function editNote(tab: Tab): void {
  tab.inTurn(async () => {
    await tab.pane.settled();
    const ref = lineAtHand(tab);
    if (!ref) return;
    showPanel(tab, 'bookmarks');
    await ask('toggleBookmark', { tabId: tab.id, ref, onlyAdds: true });
    tab.store.setState({ noting: ref });
  });
}

export function goToBookmark(tab: Tab, ref: LineRef): Promise<void> {
  noteJump(tab);
  tab.store.setState({ activePane: 'lines', showsMatchesOnly: false });
  return choose(tab, ref);
}

export function stepToBookmark(tab: Tab, step: 1 | -1): void {
  tab.inTurn(async () => {
    await tab.pane.settled();
    const line = lineAtHand(tab);
    const rank = line && (await rankOf(tab, line));
    const { bookmarks } = tab.state.status;
    // A bookmark's own row is of the same moment as the others'.
    const from = bookmarks.find(({ ref }) => isSameLine(ref, line))?.row ?? rank?.rowsBefore ?? 0;
    const inOrder = step > 0 ? bookmarks : bookmarks.toReversed();
    const next = inOrder.find(({ row }) => step * (row - from) > 0) ?? inOrder[0];
    if (next) await goToBookmark(tab, next.ref);
    else showToast('No bookmarks yet. Press m on a line to add one.');
  });
}
