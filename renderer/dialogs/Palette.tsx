import { Command } from 'cmdk';
import { useState, type ReactElement } from 'react';
import { COMMANDS } from '../../shared/commands';
import { showControls } from '../../shared/placeholders';
import { applySavedFilter } from '../actions/table';
import { runCommand } from '../commands/run';
import { shortcutOf, titleOf } from '../commands/shortcuts';
import { useSettings } from '../hooks/stores';
import { ask } from '../state/bridge';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { Modal } from '../ui/Modal';

/** Every typed word has to be there. Entries that start with the typed text come first. */
function score(value: string, typed: string): number {
  const [text, wanted] = [value.toLowerCase(), typed.toLowerCase()];
  return wanted.split(/\s+/).every((word) => text.includes(word)) ? (text.startsWith(wanted) ? 1 : 0.5) : 0;
}

export function Palette({ tab }: { tab?: Tab }): ReactElement {
  const { recent, savedFilters } = useSettings((settings) => settings);
  const [chosen] = useState<(() => unknown)[]>([]);
  // Run once the palette has closed, so that the command finds the focus where it was.
  const choosing = (action: () => unknown) => (): void => {
    chosen.push(action);
    showDialog(undefined);
  };
  const commands = COMMANDS.filter(
    ({ id, keyOnly, standsAlone }) => id !== 'palette' && !keyOnly && (tab ?? standsAlone),
  );
  return (
    <Modal title={titleOf('palette')} width={520} onClosed={() => void chosen.pop()?.()}>
      <Command className="palette" label="Command" filter={score} loop>
        <Command.Input
          className="field"
          placeholder="Type a command, a saved filter or a recent file"
          data-first
        />
        <Command.List className="listing">
          {commands.map(({ id, label }) => (
            <Command.Item key={id} className="item" value={label} onSelect={choosing(() => runCommand(id))}>
              {label}
              {shortcutOf(id) && <kbd>{shortcutOf(id)}</kbd>}
            </Command.Item>
          ))}
          {tab &&
            savedFilters.map(({ name, filter }) => (
              <Command.Item
                key={name}
                className="item"
                value={`Filter: ${name}`}
                onSelect={choosing(() => applySavedFilter(tab, filter))}
              >
                <span className="clipped">Filter: {showControls(name)}</span>
              </Command.Item>
            ))}
          {recent.map((path, index) => (
            <Command.Item
              key={path}
              className="item"
              value={`Recent: ${path}`}
              onSelect={choosing(() => ask('openRecent', { index }))}
            >
              <span className="clipped">Recent: {showControls(path)}</span>
            </Command.Item>
          ))}
        </Command.List>
        <Command.Empty className="empty">Nothing has that name.</Command.Empty>
      </Command>
    </Modal>
  );
}
