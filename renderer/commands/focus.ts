// Copy and Select All act on what has the focus, whether they come by key, menu or palette.
import { copySelection } from '../actions/selected-text';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { FILTER_ID } from './filter-id';

export function isTextBox(element: Element | null): element is HTMLInputElement | HTMLTextAreaElement {
  return element?.matches('input:not([type=radio], [type=checkbox]), textarea') ?? false;
}

/** Rows can be chosen from the filter box, so while it is empty they are what it copies. */
function holdsTextToCopy(focused: Element | null): boolean {
  const isTyping = isTextBox(focused) && (focused.id !== FILTER_ID || focused.value !== '');
  return isTyping || getSelection()?.isCollapsed === false;
}

export function copyFocused(tab?: Tab): Promise<void> | undefined {
  const focused = document.activeElement;
  // The page may copy only in answer to a key or a click of its own.
  if (holdsTextToCopy(focused)) return ask('copyText', {});
  return tab && !focused?.closest('[role=dialog]') ? copySelection(tab, false) : undefined;
}

export function selectAllFocused(tab?: Tab): void {
  const focused = document.activeElement;
  const selected = getSelection()?.isCollapsed ? undefined : getSelection()?.anchorNode?.parentElement;
  const text = focused?.closest('[data-selectable], [role=dialog]') ?? selected?.closest('p, dl');
  if (isTextBox(focused)) focused.select();
  else if (text) getSelection()?.selectAllChildren(text);
  else tab?.store.setState({ selection: { pane: tab.pane.kind } });
}
