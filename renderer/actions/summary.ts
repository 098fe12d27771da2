import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { showPanel } from './panel';

/** Gives the summary something to count, unless the user is quicker. */
export async function chooseFirstSummary(tab: Tab): Promise<void> {
  if (tab.state.summarySpec) return;
  const first = await ask('firstSummary', { tabId: tab.id });
  tab.store.setState({ summarySpec: tab.state.summarySpec ?? first ?? { aggregates: [] } });
}

/** Opens the summary on a field's values. The statistics that it had stay. */
export function countBy(tab: Tab, groupBy: string): void {
  const { summarySpec = { aggregates: [] } } = tab.state;
  tab.store.setState({ summarySpec: { ...summarySpec, groupBy, words: undefined } });
  showPanel(tab, 'summary');
}
