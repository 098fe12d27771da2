import './summary.css';
import { Download, X } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useEffect, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { isGrouped, type SummarySpec, type SummaryStatus } from '../../shared/summary';
import { chooseFirstSummary } from '../actions/summary';
import { CommandButton } from '../commands/CommandButton';
import { ask } from '../state/bridge';
import { showOutcome } from '../state/messages';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { Menu } from '../ui/Menu';
import { Groups } from './Groups';
import { Overall } from './Overall';
import { SummaryControls } from './SummaryControls';

async function save(tab: Tab, format: 'csv' | 'json'): Promise<void> {
  const saved = await ask('saveSummary', { tabId: tab.id, format });
  if (saved) showOutcome(`Saved to ${saved.path}`, saved.caveat);
}

function describe(
  { spec, distinct, total, skipped, groups, state }: SummaryStatus,
  byEntries: boolean,
): string {
  const values =
    isGrouped(spec) &&
    `${plural(distinct, spec.words ? 'distinct word' : 'value')}${groups.length < distinct ? `, the top ${groups.length} shown` : ''}`;
  // The timeline counts a level's entries, and this its lines, which has to be said where they differ.
  const counted =
    plural(total, spec.words ? 'word' : spec.groupBy === '_level' && !byEntries ? 'line' : 'record') +
    (state === 'running' || state === 'cancelled' ? ' so far' : '');
  return [
    state === 'stale' && 'Out of date',
    counted,
    values,
    skipped > 0 && `${formatCount(skipped)} skipped`,
  ]
    .filter(Boolean)
    .join(' · ');
}

const NOT_CHOSEN: SummarySpec = { aggregates: [] };

function Results({ tab, summary }: { tab: Tab; summary: SummaryStatus }): ReactElement {
  if (summary.groups.length === 0)
    return <p className="empty">{summary.state === 'done' && 'There is nothing to count.'}</p>;
  return (
    <div className="groups" tabIndex={0} data-selectable>
      {isGrouped(summary.spec) ? <Groups tab={tab} summary={summary} /> : <Overall summary={summary} />}
    </div>
  );
}

export function SummaryPanel({ tab }: { tab: Tab }): ReactElement {
  const summary = useStore(tab.store, ({ status }) => status.summary);
  const spec = useStore(tab.store, (state) => state.summarySpec ?? NOT_CHOSEN);
  const byEntries = useStore(
    tab.store,
    ({ filter, fields }) => filter.entries === true || fields?.isTable === true,
  );
  const location = useStore(tab.store, ({ status }) => status.location);
  const hasQuestion = isGrouped(spec) || spec.aggregates.length > 0;
  useEffect(() => void chooseFirstSummary(tab), [tab]);
  useEffect(
    () => void ask('summarise', { tabId: tab.id, spec: hasQuestion ? spec : undefined }),
    [tab, spec, hasQuestion],
  );
  useEffect(() => () => void ask('summarise', { tabId: tab.id }), [tab]);

  const isComplete = summary?.state === 'done' || summary?.state === 'stale';
  return (
    <section className="region summary" aria-label="Summary">
      <div className="panel-header">
        <h2>Summary</h2>
        <span className="spacer" />
        <Menu trigger={<IconButton icon={Download} label="Save the summary" disabled={!isComplete} />}>
          {(['csv', 'json'] as const).map((format) => (
            <DropdownMenu.Item key={format} className="item" onSelect={() => void save(tab, format)}>
              Save as {format.toUpperCase()}…
            </DropdownMenu.Item>
          ))}
        </Menu>
        <CommandButton command="toggleSummary" label="Close the summary" icon={X} />
      </div>
      <SummaryControls tab={tab} spec={spec} lookupName={summary?.lookupName} />
      {summary ? (
        <Results tab={tab} summary={summary} />
      ) : (
        <p className="empty">
          {spec !== NOT_CHOSEN && !hasQuestion && 'Choose a field to count by, or one to get statistics of.'}
        </p>
      )}
      {summary?.messages.map((message) => (
        <p
          key={message}
          className={summary.total > 0 ? 'summary-note' : 'summary-note is-error'}
          role="alert"
        >
          {showControls(message.startsWith(`${location}: `) ? message.slice(location.length + 2) : message)}
        </p>
      ))}
      {summary && summary.state !== 'failed' && (
        <footer className="summary-foot inline hint" aria-busy={summary.state === 'running'}>
          <span className="spacer">{describe(summary, byEntries)}</span>
          {summary.state === 'stale' && (
            <button
              type="button"
              className="button small"
              title="The file has changed"
              onClick={() => void ask('summarise', { tabId: tab.id, spec })}
            >
              Refresh
            </button>
          )}
        </footer>
      )}
    </section>
  );
}
