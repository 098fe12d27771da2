import type { Tab } from '../state/tab';

/** Opens the summary on a field's values. The statistics that it had stay. */
export function countBy({ store, state }: Tab, groupBy: string): void {
  store.setState({
    showsSummary: true,
    summarySpec: { ...(state.summarySpec ?? { aggregates: [] }), groupBy, words: undefined },
  });
}
