import { useEffect, type ReactElement } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import { useStore } from 'zustand';
import { WAITING } from '../../shared/status';
import { DetailPane } from '../detail/DetailPane';
import { FileList } from '../files/FileList';
import { FilterBar } from '../filter/FilterBar';
import { MatchesHeader } from '../filter/MatchesHeader';
import { useSettings } from '../hooks/stores';
import { PaneView } from '../pane/PaneView';
import { hidesLines, isAtRest, isRefused, type Tab, type TabState } from '../state/tab';
import { Alerts, Notices } from '../status/Notices';
import { Offers } from '../status/Offers';
import { StatusBar } from '../status/StatusBar';
import { SummaryPanel } from '../summary/SummaryPanel';
import { TemplatesPanel } from '../templates/TemplatesPanel';
import { TimelineView } from '../timeline/TimelineView';
import { useFields } from './use-fields';

/** The percentage of the window that a summary takes once it has columns of statistics. */
const WIDE_SUMMARY = 58;

function whyNoLines({ status, records }: TabState): string {
  if (status.isWaiting) return WAITING;
  if (records?.isFinal && status.lineCount > 0) return 'This table has no records.';
  // The notice says why, and nothing more should.
  if (isRefused(status)) return '';
  if (status.isIndexed && isAtRest(status))
    return status.set ? 'There is no text in these files.' : 'This file is empty.';
  if (status.isPaused && status.isMerged) return 'Merging has been cancelled.';
  return status.isPaused || status.notices.some(({ isError }) => isError)
    ? 'Nothing has been read.'
    : 'Reading…';
}

function whyNoMatches({ matches, status }: TabState): string {
  if (status.isWaiting) return WAITING;
  if (matches?.isFinal) return 'No line matches.';
  return status.hasWork ? 'Searching…' : 'No line matches in the part that has been read.';
}

function Panes({ tab }: { tab: Tab }): ReactElement {
  const hasMatches = useStore(tab.store, ({ matches }) => matches !== undefined);
  const showsLines = useStore(tab.store, (state) => !hidesLines(state));
  const hasAllRows = useStore(tab.store, ({ sorting }) => sorting?.isAlone);
  const noLines = useStore(tab.store, whyNoLines);
  const noMatches = useStore(tab.store, whyNoMatches);
  return (
    <Group orientation="vertical" className="split">
      {showsLines && (
        <Panel id="lines" minSize={60} defaultSize={hasMatches ? '50%' : '100%'}>
          <section className="region" aria-label="Lines">
            <PaneView tab={tab} pane={tab.panes.lines} placeholder={noLines} />
          </section>
        </Panel>
      )}
      {showsLines && hasMatches && <Separator className="divider" aria-label="Height of the matches" />}
      {hasMatches && (
        <Panel id="matches" minSize={90} defaultSize={showsLines ? '50%' : '100%'}>
          <div className={hasAllRows ? 'region has-all-rows' : 'region'}>
            <MatchesHeader tab={tab} />
            <section className="region" aria-label="Matches">
              <PaneView tab={tab} pane={tab.panes.matches} placeholder={noMatches} />
            </section>
          </div>
        </Panel>
      )}
    </Group>
  );
}

export function TabView({ tab }: { tab: Tab }): ReactElement {
  const showsDetail = useSettings((settings) => settings.showsDetail);
  const showsTimeline = useSettings((settings) => settings.showsTimeline);
  const hasTime = useStore(tab.store, ({ status }) => status.time !== undefined);
  useFields(tab);
  const showsSummary = useStore(tab.store, (state) => state.showsSummary);
  const showsTemplates = useStore(tab.store, (state) => state.showsTemplates);
  const showsFiles = useStore(
    tab.store,
    (state) => state.showsFiles && state.status.set !== undefined && !isRefused(state.status),
  );
  const hasStatistics = useStore(
    tab.store,
    ({ summarySpec: spec }) => spec?.groupBy !== undefined && spec.aggregates.length > 0,
  );
  const summaryPanel = usePanelRef();
  useEffect(() => {
    const panel = summaryPanel.current;
    if (hasStatistics && panel && panel.getSize().asPercentage < WIDE_SUMMARY)
      panel.resize(`${WIDE_SUMMARY}%`);
  }, [hasStatistics, summaryPanel]);
  return (
    <main className="tab-view">
      <FilterBar tab={tab} />
      <Alerts />
      <Notices tab={tab} />
      <Offers tab={tab} />
      {showsTimeline && hasTime && <TimelineView tab={tab} />}
      <Group className="split">
        {showsFiles && (
          <Panel id="files" minSize={150} defaultSize="22%">
            <FileList tab={tab} />
          </Panel>
        )}
        {showsFiles && <Separator className="divider" aria-label="Width of the list of files" />}
        <Panel id="rows" minSize={160}>
          <Panes tab={tab} />
        </Panel>
        {showsDetail && <Separator className="divider" aria-label="Width of the detail" />}
        {showsDetail && (
          <Panel id="detail" minSize={180} defaultSize="30%">
            <DetailPane tab={tab} />
          </Panel>
        )}
        {showsTemplates && <Separator className="divider" aria-label="Width of the templates" />}
        {showsTemplates && (
          <Panel id="templates" minSize={340} defaultSize="40%">
            <TemplatesPanel tab={tab} />
          </Panel>
        )}
        {showsSummary && <Separator className="divider" aria-label="Width of the summary" />}
        {showsSummary && (
          <Panel id="summary" minSize={250} defaultSize="32%" panelRef={summaryPanel}>
            <SummaryPanel tab={tab} />
          </Panel>
        )}
      </Group>
      <Notices tab={tab} areRemarks />
      <StatusBar tab={tab} />
    </main>
  );
}
