import './toolbar.css';
import { ChevronDown, CircleHelp, Radio, Table2 } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import type { CommandId } from '../../shared/commands';
import { CommandButton } from '../commands/CommandButton';
import { CommandItem } from '../commands/CommandItem';
import { CommandSwitch } from '../commands/CommandSwitch';
import { useApp, useSettings } from '../hooks/stores';
import { useListsFiles } from '../hooks/use-lists-files';
import type { Tab } from '../state/tab';
import type { PanelName } from '../state/tab-state';
import { Menu } from '../ui/Menu';

const PANELS: [name: PanelName, command: CommandId, label: string, hint: string][] = [
  ['detail', 'toggleDetail', 'Detail', 'All of the chosen entry'],
  ['templates', 'toggleTemplates', 'Templates', 'What the log says, and what changed'],
  ['summary', 'toggleSummary', 'Summary', 'Counts and statistics of the matches'],
  ['bookmarks', 'bookmarks', 'Bookmarks', 'The lines that you have marked, with your notes'],
];

function Trigger({ label, ...rest }: { label: string; className: string }): ReactElement {
  return (
    <button type="button" {...rest}>
      {label}
      <ChevronDown size={13} />
    </button>
  );
}

/** What changes how a tab is shown. In a narrow window, more of it is in the menus. */
export function Toolbar({ tab }: { tab: Tab }): ReactElement {
  const follows = useStore(tab.store, (state) => state.follows);
  const panel = useStore(tab.store, (state) => state.panel);
  const isSet = useStore(tab.store, ({ status }) => status.set !== undefined);
  const listsFiles = useListsFiles(tab);
  const isTable = useStore(tab.store, ({ filter }) => filter.asRecords === true);
  const hasTime = useStore(tab.store, ({ status }) => status.time !== undefined);
  const isSplit = useApp(({ sides }) => sides.length > 1);
  const wraps = useSettings((settings) => settings.wraps);
  const showsTimeline = useSettings((settings) => settings.showsTimeline);
  const ticked = (command: CommandId, isOn?: boolean): ReactElement | false =>
    isOn !== undefined && (
      <CommandItem key={command} as={DropdownMenu.CheckboxItem} command={command} checked={isOn} />
    );
  const toRows = (): void => tab.pane.element?.focus();
  return (
    <div className="toolbar">
      <CommandSwitch
        command="toggleFollow"
        icon={Radio}
        label="Follow"
        hint="Stay at the end as the file grows"
        isOn={follows}
      />
      <div className="when-wide">
        <CommandSwitch
          command="toggleTable"
          icon={Table2}
          label="Table"
          hint="Show the fields as columns"
          isOn={isTable}
        />
      </div>
      <Menu trigger={<Trigger className="switch" label="View" />} onClosed={toRows}>
        {ticked('toggleTable', isTable)}
        {ticked('toggleWrap', wraps)}
        {ticked('toggleTimeline', hasTime ? showsTimeline : undefined)}
        {ticked('toggleFiles', isSet ? listsFiles : undefined)}
        {ticked('toggleSplit', isSplit)}
        <DropdownMenu.Separator />
        {(['share', 'copyCommand', 'save'] as const).map((command) => (
          <CommandItem key={command} as={DropdownMenu.Item} command={command} />
        ))}
      </Menu>
      <div className="panel-switches when-wide" role="group" aria-label="Side panel">
        {PANELS.map(([name, command, label, hint]) => (
          <CommandSwitch key={name} command={command} label={label} hint={hint} isOn={panel === name} />
        ))}
      </div>
      <Menu trigger={<Trigger className="switch when-narrow" label="Panel" />} onClosed={toRows}>
        {PANELS.map(([name, command]) => ticked(command, panel === name))}
      </Menu>
      <CommandButton command="help" icon={CircleHelp} />
    </div>
  );
}
