import type { ComponentType, ReactElement, ReactNode } from 'react';
import { labelOf, type CommandId } from '../../shared/commands';
import { runCommand } from './run';
import { shortcutOf } from './shortcuts';

interface Props {
  /** The item of whichever kind of menu this is in. */
  as: ComponentType<{ className: string; onSelect: () => void; children: ReactNode }>;
  command: CommandId;
}

export function CommandItem({ as: Item, command }: Props): ReactElement {
  const shortcut = shortcutOf(command);
  return (
    <Item className="item" onSelect={() => runCommand(command)}>
      {labelOf(command)}
      {shortcut && <kbd>{shortcut}</kbd>}
    </Item>
  );
}
