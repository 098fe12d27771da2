import { History } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import { CommandItem } from '../commands/CommandItem';
import { runCommand } from '../commands/run';
import { useSettings } from '../hooks/stores';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { Menu } from '../ui/Menu';

const SHOWN_QUERIES = 15;

export function HistoryMenu({ tab }: { tab: Tab }): ReactElement {
  const history = useSettings((settings) => settings.history);
  const savedFilters = useSettings((settings) => settings.savedFilters);
  return (
    <Menu trigger={<IconButton icon={History} label="History" />} onClosed={() => runCommand('focusFilter')}>
      <DropdownMenu.Label className="menu-label">
        {history.length > 0 ? 'Recent' : 'Queries that you use will be listed here'}
      </DropdownMenu.Label>
      {history.slice(0, SHOWN_QUERIES).map((entry) => (
        <DropdownMenu.Item
          key={entry.mode + entry.query}
          className="item"
          onSelect={() => tab.setFilter(entry)}
        >
          <code className="clipped">{showControls(entry.query)}</code>
          {entry.mode !== 'keywords' && <span className="hint trailing">{entry.mode}</span>}
        </DropdownMenu.Item>
      ))}
      <DropdownMenu.Separator />
      {savedFilters.map(({ name, filter }) => (
        <DropdownMenu.Item key={name} className="item" onSelect={() => tab.replaceFilter(filter)}>
          <span className="clipped">{showControls(name)}</span>
        </DropdownMenu.Item>
      ))}
      <CommandItem as={DropdownMenu.Item} command="savedFilters" />
    </Menu>
  );
}
