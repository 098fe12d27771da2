import { createElement, Fragment, useEffect, type ReactElement } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import { useStore } from 'zustand';
import { enterPanel, PANEL_ID } from '../actions/panel';
import { FileList } from '../files/FileList';
import { FilterBar } from '../filter/FilterBar';
import { FindBar } from '../find/FindBar';
import { useApp, useSettings } from '../hooks/stores';
import { useListsFiles } from '../hooks/use-lists-files';
import type { Tab } from '../state/tab';
import { hasStatistics, type PanelName } from '../state/tab-state';
import { Alerts, Notices } from '../status/Notices';
import { Offers } from '../status/Offers';
import { StatusBar } from '../status/StatusBar';
import { TimelineView } from '../timeline/TimelineView';
import { Side } from './Side';
import { useLater } from './use-later';

/** The percentage of the window that a summary takes once it has columns of statistics. */
const WIDE_SUMMARY = 48;

const PANELS = {
  detail: 'DetailPane',
  templates: 'TemplatesPanel',
  summary: 'SummaryPanel',
  bookmarks: 'BookmarksPanel',
} as const satisfies Record<PanelName, string>;

function Sides({ sides }: { sides: Tab[] }): ReactElement {
  return (
    <Group className="split">
      {sides.map((side, at) => (
        <Fragment key={side.id}>
          {at > 0 && <Separator className="divider" aria-label="Width of the sides" />}
          <Panel id={`side-${side.id}`} minSize={150} defaultSize={`${100 / sides.length}%`}>
            <Side tab={side} other={sides[1 - at]} />
          </Panel>
        </Fragment>
      ))}
    </Group>
  );
}

/** All but the rows is about the active tab alone, also in a split. */
export function TabView({ tab }: { tab: Tab }): ReactElement {
  const sides = useApp((state) => state.sides);
  const wasBeside = useApp((state) => state.wasBeside);
  const showsTimeline = useSettings((settings) => settings.showsTimeline);
  const hasTime = useStore(tab.store, ({ status }) => status.time !== undefined);
  const showsFind = useStore(tab.store, (state) => state.showsFind);
  const panel = useStore(tab.store, (state) => state.panel);
  const later = useLater();
  // A panel may have been opened before its code was there.
  useEffect(() => later && enterPanel(), [later]);
  const listsFiles = useListsFiles(tab);
  const needsWidth = useStore(tab.store, hasStatistics);
  const sidePanel = usePanelRef();
  useEffect(() => {
    // The list of files gives way first.
    const frame = requestAnimationFrame(() => {
      const { current } = sidePanel;
      if (needsWidth && current && current.getSize().asPercentage < WIDE_SUMMARY)
        current.resize(`${WIDE_SUMMARY}%`);
    });
    return () => cancelAnimationFrame(frame);
  }, [needsWidth, sidePanel]);
  return (
    <main className="tab-view">
      <Fragment key={`above ${tab.id}`}>
        <FilterBar tab={tab} takesFocus={sides.length === 1 && !wasBeside} />
        {showsFind && <FindBar tab={tab} />}
        <Alerts />
        <Notices tab={tab} />
        <Offers tab={tab} />
        {showsTimeline && hasTime && <TimelineView tab={tab} />}
      </Fragment>
      <Group className="split">
        {listsFiles && (
          <Panel id="files" minSize={150} defaultSize="16%">
            <FileList key={tab.id} tab={tab} />
          </Panel>
        )}
        {listsFiles && <Separator className="divider" aria-label="Width of the list of files" />}
        <Panel id="rows" minSize={300}>
          <Sides sides={sides} />
        </Panel>
        {panel && <Separator className="divider" aria-label="Width of the side panel" />}
        {panel && (
          <Panel id={PANEL_ID} minSize={290} defaultSize="32%" panelRef={sidePanel}>
            {later && createElement(later[PANELS[panel]], { key: tab.id, tab })}
          </Panel>
        )}
      </Group>
      <Fragment key={`below ${tab.id}`}>
        <Notices tab={tab} areRemarks />
        <StatusBar tab={tab} />
      </Fragment>
    </main>
  );
}
