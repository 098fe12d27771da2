import type { RequestOf } from '../../shared/ipc';
import { ask } from '../state/bridge';
import { showProblem, showToast } from '../state/messages';
import { inOrder, LAST_POSITION, type Selection } from '../state/selection';
import type { Tab } from '../state/tab';

export type SaveRequest = Omit<RequestOf<'save'>, 'tabId'>;

export function linesOf(selection: Selection): Pick<SaveRequest, 'lines' | 'positions'> {
  const [first, last] = inOrder(selection);
  const isAll = first.position === 0 && last.position === LAST_POSITION;
  return {
    lines: selection.pane === 'matches' ? 'matches' : 'all',
    positions: isAll ? undefined : { from: first.position, to: last.position + 1 },
  };
}

export async function save(tab: Tab, request: SaveRequest = { lines: 'matches' }): Promise<void> {
  showProblem(undefined);
  const path = await ask('save', { tabId: tab.id, ...request });
  if (path) showToast(`Saved to ${path}`);
}

export function saveSelection(tab: Tab): void {
  const { selection } = tab.state;
  if (selection) void save(tab, linesOf(selection));
  else showToast('First select some lines.');
}
