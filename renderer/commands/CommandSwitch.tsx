import type { LucideIcon } from 'lucide-react';
import type { ReactElement } from 'react';
import type { CommandId } from '../../shared/commands';
import { runCommand } from './run';
import { shortcutOf } from './shortcuts';

interface Props {
  command: CommandId;
  icon?: LucideIcon;
  label: string;
  hint: string;
  /** Absent for a plain button. */
  isOn?: boolean;
}

/** A switch with its name on it. A click leaves the focus where it was. */
export function CommandSwitch({ command, icon: Icon, label, hint, isOn }: Props): ReactElement {
  return (
    <button
      type="button"
      className="switch"
      aria-label={label}
      aria-pressed={isOn}
      title={shortcutOf(command) ? `${hint} (${shortcutOf(command)})` : hint}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => runCommand(command)}
    >
      {Icon && <Icon size={15} strokeWidth={1.75} />}
      <span>{label}</span>
    </button>
  );
}
