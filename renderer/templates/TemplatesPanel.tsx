import './templates.css';
import { ArrowLeft, Eye, X } from 'lucide-react';
import { useEffect, useMemo, type ReactElement, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { formatCount, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { templatesIn } from '../../shared/query/template-terms';
import type { TemplateList, TemplatesStatus } from '../../shared/templates';
import { focusTemplates, leaveTemplate, showHiddenTemplates } from '../actions/templates';
import { CommandButton } from '../commands/CommandButton';
import { useAnswer, type Question } from '../hooks/use-answer';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';
import { PartValues } from './PartValues';
import { TemplateOptions } from './TemplateOptions';

const RANKINGS: Record<TabState['templateRanking'], string> = {
  commonest: 'Commonest',
  rarest: 'Rarest',
  level: 'Worst level',
};

/** The last list stays in view until the next has its first rows. */
function listQuestion(): Question<TemplateList> {
  let last: TemplateList | undefined;
  return {
    stamp: ({ status: { templates } }) => [templates?.version, templates?.state],
    ask: async ({ id: tabId, state }) => {
      const list = await ask('templates', { tabId });
      return (last = list ?? (state.status.templates?.state === 'running' ? last : undefined));
    },
    delay: 0,
  };
}

function describe({ ranking, distinct, total, templates }: TemplateList, { state }: TemplatesStatus): string {
  const counted =
    ranking === 'change'
      ? plural(distinct, 'change')
      : `${plural(distinct, 'template')} in ${plural(total, 'entry', 'entries')}`;
  return [
    state === 'stale' && 'Out of date',
    counted + (state === 'running' || state === 'cancelled' ? ' so far' : ''),
    templates.length < distinct && `the first ${formatCount(templates.length)} shown`,
  ]
    .filter(Boolean)
    .join(' · ');
}

function whyEmpty(list: TemplateList | undefined, { state }: TemplatesStatus, hasChosen: boolean): string {
  if (state === 'running') return 'Counting…';
  if (state === 'cancelled') return 'Counting has been cancelled.';
  if (!list) return '';
  if (list.ranking === 'change')
    return 'Nothing is different inside this range, beyond what chance would explain.';
  return hasChosen
    ? 'No match has this template. If the file has grown, it may now be part of another.'
    : 'There is nothing to count.';
}

function Controls({ tab }: { tab: Tab }): ReactElement {
  const ranking = useStore(tab.store, (state) => state.templateRanking);
  const showsChanges = useStore(tab.store, (state) => state.showsChanges);
  const hasTime = useStore(tab.store, ({ status }) => status.time !== undefined);
  return (
    <div className="template-controls">
      <div className="modes" role="radiogroup" aria-label="Rank by">
        {Object.entries(RANKINGS).map(([value, label]) => (
          <label key={value}>
            <input
              type="radio"
              name="template-ranking"
              checked={value === ranking && !showsChanges}
              onChange={() =>
                tab.store.setState({ templateRanking: value as typeof ranking, showsChanges: false })
              }
            />
            {label}
          </label>
        ))}
      </div>
      {hasTime && (
        <button
          type="button"
          className="button"
          aria-pressed={showsChanges}
          onClick={() => tab.store.setState({ showsChanges: !showsChanges })}
        >
          What changed
        </button>
      )}
    </div>
  );
}

/** Undoes the choice of a template, and then the hiding of others. */
function WayBack({ tab, hasChosen }: { tab: Tab; hasChosen: boolean }): ReactNode {
  const hidden = useStore(tab.store, ({ filter }) => templatesIn(filter, 'hidden').length);
  const goBack = (): void => {
    (hasChosen ? leaveTemplate : showHiddenTemplates)(tab);
    focusTemplates();
  };
  return (
    (hasChosen || hidden > 0) && (
      <button type="button" className="text-button inline" onClick={goBack}>
        {hasChosen ? <ArrowLeft size={13} /> : <Eye size={13} />}
        {hasChosen ? 'All templates' : `Show ${formatCount(hidden)} hidden`}
      </button>
    )
  );
}

const STARTING: TemplatesStatus = { version: 0, state: 'running', hasList: false, messages: [] };

export function TemplatesPanel({ tab }: { tab: Tab }): ReactElement {
  const ranking = useStore(tab.store, (state) => (state.showsChanges ? 'change' : state.templateRanking));
  const lacksRange = useStore(
    tab.store,
    ({ filter, showsChanges }) => showsChanges && (filter.since ?? filter.until) === undefined,
  );
  const chosen = useStore(tab.store, ({ filter }) => templatesIn(filter, 'chosen')[0]);
  const part = useStore(tab.store, (state) => state.templatePart);
  const status = useStore(tab.store, (state) => state.status.templates) ?? STARTING;
  useEffect(() => void ask('listTemplates', { tabId: tab.id, ranking }), [tab, ranking]);
  useEffect(() => () => void ask('listTemplates', { tabId: tab.id }), [tab]);
  const list = useAnswer(
    tab,
    useMemo(() => listQuestion(), []),
  );
  const refresh = (): void => {
    void ask('listTemplates', { tabId: tab.id, ranking, anew: true });
    focusTemplates();
  };
  const isEmpty = !list?.templates.length;
  return (
    <section className="region templates" aria-label="Templates" aria-busy={status.state === 'running'}>
      <div className="panel-header">
        <h2>Templates</h2>
        <span className="spacer" />
        <WayBack tab={tab} hasChosen={chosen !== undefined} />
        <CommandButton command="toggleTemplates" label="Close the templates" icon={X} />
      </div>
      <Controls tab={tab} />
      {lacksRange && (
        <p className="template-note is-prompt">Drag across the timeline to see what is different there.</p>
      )}
      <div className="template-room" data-is-outdated={!status.hasList || undefined}>
        <TemplateOptions key={ranking} tab={tab} list={list} chosen={chosen} />
        {isEmpty && <p className="empty">{whyEmpty(list, status, chosen !== undefined)}</p>}
      </div>
      {chosen !== undefined && part !== undefined && <PartValues tab={tab} part={part} />}
      {status.messages.map((message) => (
        <p key={message} className="template-note" role="alert">
          {showControls(message)}
        </p>
      ))}
      {list && (
        <footer className="template-foot inline hint">
          <span className="spacer">{status.hasList ? describe(list, status) : 'Counting…'}</span>
          {status.state === 'stale' && (
            <button type="button" className="button small" title="The file has changed" onClick={refresh}>
              Refresh
            </button>
          )}
        </footer>
      )}
    </section>
  );
}
