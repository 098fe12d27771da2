import { partField, spellTemplate, withoutTemplates } from '../../shared/query/template-terms';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import type { Tab, TabState } from '../state/tab';
import { lineAtHand } from './lines';
import { narrow } from './narrow';
import { filterByValue } from './table';

export const TEMPLATE_LIST_ID = 'template-list';

export function toggleTemplates(tab: Tab): void {
  const showsTemplates = !tab.state.showsTemplates;
  const hadFocus = document.activeElement?.closest('.templates');
  tab.store.setState({ showsTemplates });
  if (showsTemplates) requestAnimationFrame(() => document.getElementById(TEMPLATE_LIST_ID)?.focus());
  else if (hadFocus) tab.pane.element?.focus();
}

function hasLongEntries({ status: { time, lineCount }, fields }: TabState): boolean {
  return (
    time !== undefined &&
    !fields?.isTable &&
    (!time.isFinal || time.levels.reduce((sum, count) => sum + count) < lineCount)
  );
}

/** Where an entry may have several lines, the matches are counted as the list counts them. */
export function chooseTemplate(tab: Tab, text: string, templatePart?: number): void {
  const filter = withoutTemplates(tab.state.filter, 'chosen');
  const lends = hasLongEntries(tab.state) && !filter.entries && !filter.range && !filter.unique;
  narrow(tab, spellTemplate(text), lends ? { ...filter, entries: true } : filter);
  tab.store.setState({ templatePart, ...(lends && !filter.invert && { lentEntries: true }) });
}

export function hideTemplate(tab: Tab, text: string): void {
  narrow(tab, `-${spellTemplate(text)}`, withoutTemplates(tab.state.filter, 'chosen'));
}

export function leaveTemplate(tab: Tab): void {
  tab.replaceFilter(withoutTemplates(tab.state.filter, 'chosen'));
}

export function showHiddenTemplates(tab: Tab): void {
  tab.replaceFilter(withoutTemplates(tab.state.filter, 'hidden'));
}

export function keepPartValue(tab: Tab, part: number, value: { value: string; isCut?: boolean }): void {
  tab.store.setState({ templatePart: undefined });
  filterByValue(tab, partField(part), value);
}

/** That of the chosen line. In a large file it may take a while, the first time. */
export async function withTemplateAtHand(tab: Tab, act: (tab: Tab, text: string) => void): Promise<void> {
  const ref = tab.state.current ?? lineAtHand(tab);
  const text = ref && (await ask('templateOf', { tabId: tab.id, ref }));
  if (text === null) showToast('This line belongs to no entry, so it has no template.');
  else if (text !== undefined) act(tab, text);
}
