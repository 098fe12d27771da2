import type { ComponentType, ReactElement, ReactNode } from 'react';
import { labelOf, type CommandId } from '../../shared/commands';
import { runCommand } from './run';
import { shortcutOf } from './shortcuts';

interface Props {
  /** The item of whichever kind of menu this is in. */
  as: ComponentType<{ className: string; onSelect: () => void; checked?: boolean; children: ReactNode }>;
  command: CommandId;
  /** For an item with a tick. */
  checked?: boolean;
}

export function CommandItem({ as: Item, command, ...rest }: Props): ReactElement {
  const shortcut = shortcutOf(command);
  return (
    <Item {...rest} className="item" onSelect={() => runCommand(command)}>
      {labelOf(command)}
      {shortcut && <kbd>{shortcut}</kbd>}
    </Item>
  );
}
