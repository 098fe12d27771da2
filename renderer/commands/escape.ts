import { closeFind, FIND_ID } from '../actions/find';
import { isInPanel, showPanel } from '../actions/panel';
import { ask } from '../state/bridge';
import { showProblem } from '../state/messages';
import { isExtended } from '../state/selection';
import { appStore } from '../state/store';
import type { Tab } from '../state/tab';
import { isTextBox } from './focus';

/** Returns whether there was anything to cancel. */
export function cancel(tab?: Tab): boolean {
  if (appStore.getState().workspace?.task) void ask('cancelTask', {});
  else if (tab && (tab.state.status.progress || !tab.isAnswered)) void ask('cancel', { tabId: tab.id });
  else return false;
  return true;
}

/** One thing at a time. In a text box it only ever leaves, so that reaching the rows cannot stop a search. */
export function escape(tab?: Tab): void {
  const focused = document.activeElement;
  if (tab && focused?.id === FIND_ID) return closeFind(tab);
  if (tab && isTextBox(focused)) return tab.pane.element?.focus();
  if (cancel(tab)) return;
  const { selection, showsFind } = tab?.state ?? {};
  if (tab && isInPanel(focused)) showPanel(tab, undefined);
  else if (tab && selection && isExtended(selection)) tab.store.setState({ selection: undefined });
  else if (tab && showsFind) closeFind(tab);
  else showProblem(undefined);
}
