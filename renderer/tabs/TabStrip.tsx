import './tabs.css';
import {
  ArrowDownToLine,
  Bookmark,
  ChartBarDecreasing,
  ChartColumn,
  Files,
  FileText,
  Folder,
  Hourglass,
  PanelRight,
  Plus,
  Shapes,
  Table2,
  WrapText,
  X,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { WAITING } from '../../shared/status';
import { CommandButton } from '../commands/CommandButton';
import { useApp, useSettings } from '../hooks/stores';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';

export function TabStrip({ active }: { active: Tab }): ReactElement {
  const { follows, showsFiles, showsSummary, showsTemplates, filter, status } = useStore(active.store);
  const isSet = status.set !== undefined;
  const { tabs, activeId } = useApp((state) => state.workspace)!;
  const { wraps, showsDetail, showsTimeline } = useSettings((settings) => settings);
  return (
    <nav className="tab-strip" aria-label="Open files">
      <div role="tablist">
        {tabs.map(({ id: tabId, title, location, set, isWaiting }) => (
          <button
            key={tabId}
            type="button"
            className="tab"
            role="tab"
            aria-selected={tabId === activeId}
            title={isWaiting ? `${location}\n${WAITING}` : location}
            ref={tabId === activeId ? keepInView : undefined}
            onClick={() => void ask('activateTab', { tabId })}
            onAuxClick={(event) => event.button === 1 && void ask('closeTab', { tabId })}
            onKeyDown={(event) => event.key === 'Delete' && void ask('closeTab', { tabId })}
          >
            {isWaiting ? (
              <Hourglass
                className="tab-waiting"
                size={14}
                strokeWidth={1.75}
                role="img"
                aria-label="Waiting"
              />
            ) : set ? (
              <Folder size={14} strokeWidth={1.75} />
            ) : (
              <FileText size={14} strokeWidth={1.75} />
            )}
            <span className="clipped">{showControls(title)}</span>
            {/* A tab may contain no other control. The keyboard has Delete and the Close Tab command. */}
            <span
              className="tab-close"
              aria-hidden
              title="Close"
              onClick={(event) => {
                event.stopPropagation();
                void ask('closeTab', { tabId });
              }}
            >
              <X size={13} />
            </span>
          </button>
        ))}
      </div>
      <CommandButton command="open" icon={Plus} />
      <span className="spacer" />
      {isSet && <CommandButton command="toggleFiles" icon={Files} aria-pressed={showsFiles} />}
      {status.time && !showsTimeline && (
        <CommandButton command="toggleTimeline" label="Show the timeline" icon={ChartColumn} />
      )}
      <CommandButton command="toggleFollow" icon={ArrowDownToLine} aria-pressed={follows} />
      <CommandButton command="toggleWrap" icon={WrapText} aria-pressed={wraps} />
      <CommandButton command="toggleTable" icon={Table2} aria-pressed={filter.asRecords === true} />
      <CommandButton command="toggleTemplates" icon={Shapes} aria-pressed={showsTemplates} />
      <CommandButton command="toggleSummary" icon={ChartBarDecreasing} aria-pressed={showsSummary} />
      <CommandButton command="toggleDetail" icon={PanelRight} aria-pressed={showsDetail} />
      <CommandButton command="bookmarks" icon={Bookmark} />
    </nav>
  );
}

function keepInView(element: HTMLElement | null): (() => void) | undefined {
  if (!element) return undefined;
  const observer = new ResizeObserver(() => element.scrollIntoView({ inline: 'nearest', block: 'nearest' }));
  observer.observe(element.parentElement!);
  return () => observer.disconnect();
}
