import {
  partField,
  spansLines,
  spellTemplate,
  templatesIn,
  withoutTemplates,
} from '../../shared/query/template-terms';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';
import { lineAtHand } from './lines';
import { narrow } from './narrow';
import { filterByValue } from './table';

export const TEMPLATE_LIST_ID = 'template-list';

export function focusTemplates(): void {
  document.getElementById(TEMPLATE_LIST_ID)?.focus();
}

function hasLongEntries({ status: { time, lineCount }, fields }: TabState): boolean {
  return (
    time !== undefined &&
    !fields?.isTable &&
    (!time.isFinal || time.levels.reduce((sum, count) => sum + count) < lineCount)
  );
}

/** Where an entry may have several lines, whole entries are counted, as in the list; unless that would change the filter's meaning. */
export function chooseTemplate(tab: Tab, text: string, templatePart?: number): void {
  const filter = withoutTemplates(withoutTemplates(tab.state.filter, 'chosen'), 'hidden', text);
  const mayHaveEntries = !filter.range && !filter.unique && !tab.state.filterProblem && !spansLines(filter);
  const lends = hasLongEntries(tab.state) && !filter.entries && mayHaveEntries;
  narrow(tab, spellTemplate(text), lends ? { ...filter, entries: true } : filter);
  tab.store.setState({ templatePart, ...(lends && { lentEntries: true }) });
}

export function hideTemplate(tab: Tab, text: string): void {
  const filter = withoutTemplates(tab.state.filter, 'chosen');
  if (!templatesIn(filter, 'hidden').includes(text)) narrow(tab, `-${spellTemplate(text)}`, filter);
}

export function leaveTemplate(tab: Tab): void {
  tab.replaceFilter(withoutTemplates(tab.state.filter, 'chosen'));
}

export function showHiddenTemplates(tab: Tab): void {
  tab.replaceFilter(withoutTemplates(tab.state.filter, 'hidden'));
}

export function closePartValues(tab: Tab): void {
  tab.store.setState({ templatePart: undefined });
  focusTemplates();
}

export function keepPartValue(tab: Tab, part: number, value: { value: string; isCut?: boolean }): void {
  closePartValues(tab);
  filterByValue(tab, partField(part), value);
}

/** That of the chosen line. In a large file it may take a while, the first time. */
export async function withTemplateAtHand(tab: Tab, act: (tab: Tab, text: string) => void): Promise<void> {
  const ref = tab.state.current ?? lineAtHand(tab);
  const text = ref && (await ask('templateOf', { tabId: tab.id, ref }));
  if (text === null) showToast('This line belongs to no entry, so it has no template.');
  else if (text !== undefined) act(tab, text);
}
