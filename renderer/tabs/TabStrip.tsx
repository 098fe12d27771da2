import './tabs.css';
import { ArrowLeft, ArrowRight, ChevronDown, Plus } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { showControls } from '../../shared/placeholders';
import { CommandButton } from '../commands/CommandButton';
import { CommandItem } from '../commands/CommandItem';
import { useApp } from '../hooks/stores';
import { ask } from '../state/bridge';
import { listedIdOf, listedTabs } from '../state/store';
import type { Tab } from '../state/tab';
import { Menu } from '../ui/Menu';
import { TabButton } from './TabButton';

/** Reaches the tabs that the strip has no room for, and makes one view of them all. */
function AllTabs(): ReactElement {
  const workspace = useApp((state) => state.workspace)!;
  const tabs = listedTabs(workspace);
  const trigger = (
    <button type="button" className="switch" title="List the tabs, or join them">
      {tabs.length} tabs
      <ChevronDown size={13} />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      <CommandItem as={DropdownMenu.Item} command="joinTabs" />
      <CommandItem as={DropdownMenu.Item} command="mergeTabs" />
      <DropdownMenu.Separator />
      {tabs.map(({ id: tabId, title, location }) => (
        <DropdownMenu.CheckboxItem
          key={tabId}
          className="item"
          checked={tabId === listedIdOf(workspace, workspace.activeId!)}
          title={location}
          onSelect={() => void ask('activateTab', { tabId })}
        >
          <span className="clipped">{showControls(title)}</span>
        </DropdownMenu.CheckboxItem>
      ))}
    </Menu>
  );
}

/** `children` stand at its far end. */
export function TabStrip({ active, children }: { active: Tab; children: ReactNode }): ReactElement {
  const ids = useApp(useShallow(({ workspace }) => listedTabs(workspace!).map(({ id }) => id)));
  const canGoBack = useStore(active.store, ({ behind }) => behind.length > 0);
  const canGoForward = useStore(active.store, ({ ahead }) => ahead.length > 0);
  return (
    <nav className="tab-strip" aria-label="Open files">
      <CommandButton command="back" icon={ArrowLeft} disabled={!canGoBack} />
      <CommandButton command="forward" icon={ArrowRight} disabled={!canGoForward} />
      <div role="tablist" onWheel={({ currentTarget, deltaY }) => currentTarget.scrollBy(deltaY, 0)}>
        {ids.map((id) => (
          <TabButton key={id} tabId={id} />
        ))}
      </div>
      <CommandButton command="open" icon={Plus} />
      {ids.length > 1 && <AllTabs />}
      <span className="spacer" />
      {children}
    </nav>
  );
}
