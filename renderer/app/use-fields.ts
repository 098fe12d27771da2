import { useEffect } from 'react';
import type { FieldsDescription } from '../../shared/fields';
import { useAnswer, type Question } from '../hooks/use-answer';
import type { Tab } from '../state/tab';

/** Past this many lines, the start of the file that the fields are judged by no longer changes. */
const SETTLED_LINES = 1000;

const FIELDS: Question<FieldsDescription> = {
  stamp: ({ status, filter }) => [status.contentId, Math.min(status.lineCount, SETTLED_LINES), filter.fields],
  ask: async (tab) => {
    await tab.panes.lines.settled();
    return (await window.trawl.request('describeFields', { tabId: tab.id })).answer;
  },
  delay: 50,
};

/** Keeps the tab told of how its lines are split. */
export function useFields(tab: Tab): void {
  const fields = useAnswer(tab, FIELDS);
  useEffect(() => fields && tab.store.setState({ fields }), [tab, fields]);
}
