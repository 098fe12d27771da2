import { X } from 'lucide-react';
import { useEffect, type CSSProperties, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { partField } from '../../shared/query/template-terms';
import { closePartValues, keepPartValue } from '../actions/templates';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

/** The commonest values of a varying part of the chosen template. */
export function PartValues({ tab, part }: { tab: Tab; part: number }): ReactElement {
  const values = useStore(tab.store, ({ status: { partValues } }) =>
    partValues?.spec.groupBy === partField(part) ? partValues : undefined,
  );
  const countsLines = useStore(tab.store, ({ status }) => status.matches?.countsEntries === false);
  useEffect(() => {
    void ask('countPartValues', { tabId: tab.id, part });
    return () => void ask('countPartValues', { tabId: tab.id });
  }, [tab, part]);
  const { groups = [], distinct = 0, skipped = 0, state = 'running', messages = [] } = values ?? {};
  const remarks = [
    state === 'stale' && 'Out of date',
    plural(distinct, 'value') + (state === 'running' || state === 'cancelled' ? ' so far' : ''),
    countsLines && 'by lines',
    skipped > 0 && `${formatCount(skipped)} spelled otherwise`,
  ];
  return (
    <section className="part-values" aria-label="Values" aria-busy={state === 'running'}>
      <div className="panel-header">
        <h2>Values</h2>
        <span className="soft clipped spacer">{remarks.filter(Boolean).join(' · ')}</span>
        <IconButton icon={X} label="Close the values" onClick={() => closePartValues(tab)} />
      </div>
      {state === 'failed' && (
        <p className="hint template-note" role="alert">
          {showControls(messages.join(' '))}
        </p>
      )}
      <ul>
        {groups.map((group) => (
          <li key={group.value}>
            <button
              type="button"
              className="bar"
              style={{ '--share': group.count / groups[0]!.count } as CSSProperties}
              title={`Keep only ${showControls(group.value) || 'the empty ones'}`}
              onClick={() => keepPartValue(tab, part, group)}
            >
              <code className="clipped">{showControls(group.value) || '""'}</code>
            </button>
            <span className="figures">{formatCount(group.count)}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
