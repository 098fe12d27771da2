import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import type { CommandId } from '../../shared/commands';
import { runCommand } from './run';
import { shortcutOf } from './shortcuts';

interface Props {
  command: CommandId;
  icon: LucideIcon;
  label: string;
  hint: string;
  isOn: boolean;
}

/** A switch with its name on it, for as long as there is room. A click leaves the focus where it was. */
export function CommandSwitch({ command, icon: Icon, label, hint, isOn }: Props): ReactElement {
  return (
    <button
      type="button"
      className="switch"
      aria-label={label}
      aria-pressed={isOn}
      title={`${hint} (${shortcutOf(command)})`}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => runCommand(command)}
    >
      <Icon size={15} strokeWidth={1.75} />
      <span>{label}</span>
    </button>
  );
}
