import type { LucideIcon } from 'lucide-react';
import { memo, type ComponentProps, type ReactElement } from 'react';
import type { CommandId } from '../../shared/commands';
import { IconButton } from '../ui/IconButton';
import { runCommand } from './run';
import { shortcutOf, titleOf } from './shortcuts';

interface Props extends ComponentProps<'button'> {
  command: CommandId;
  icon: LucideIcon;
  /** In place of the command's own. */
  label?: string;
}

/** A click leaves the focus where it was, so that typing can go on. */
export const CommandButton = memo(function CommandButton({ command, label, ...rest }: Props): ReactElement {
  const name = titleOf(command);
  return (
    <IconButton
      label={label ?? name.charAt(0) + name.slice(1).toLowerCase()}
      shortcut={shortcutOf(command)}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => runCommand(command)}
      {...rest}
    />
  );
});
