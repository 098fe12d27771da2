import type { RequestOf } from '../../shared/ipc';
import { ask } from '../state/bridge';
import { showOutcome, showProblem, showToast } from '../state/messages';
import type { Selection } from '../state/selection';
import type { Tab } from '../state/tab';

export type SaveRequest = Omit<RequestOf<'save'>, 'tabId'>;

export function linesOf({ pane, ends }: Selection): Pick<SaveRequest, 'lines' | 'between'> {
  return { lines: pane === 'matches' ? 'matches' : 'all', between: ends };
}

export async function save(tab: Tab, request: SaveRequest = { lines: 'matches' }): Promise<void> {
  showProblem(undefined);
  const saved = await ask('save', { tabId: tab.id, ...request });
  if (saved) showOutcome(`Saved to ${saved.path}`, saved.caveat);
}

export function saveSelection(tab: Tab): void {
  const { selection } = tab.state;
  if (selection) void save(tab, linesOf(selection));
  else showToast('First select some lines.');
}
