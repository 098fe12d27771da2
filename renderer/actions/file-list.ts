import { appStore } from '../state/store';
import type { Tab } from '../state/tab';
import { hasStatistics, isRefused, type TabState } from '../state/tab-state';

/** Below this, the list of files and a side panel would leave the rows less than half. */
export const NARROW: MediaQueryList = matchMedia('(width < 1000px)');

/** Until the user has chosen, the list gives way wherever the rows need the room. */
export function listsFiles(state: TabState, isNarrow: boolean, isSplit: boolean): boolean {
  const { status, panel, showsFiles } = state;
  const isCrowded = isSplit || (panel !== undefined && isNarrow) || hasStatistics(state);
  return status.set !== undefined && !isRefused(status) && (showsFiles ?? !isCrowded);
}

export function toggleFiles(tab: Tab): void {
  tab.store.setState({
    showsFiles: !listsFiles(tab.state, NARROW.matches, appStore.getState().sides.length > 1),
  });
}
