import './ui.css';
import './overlays.css';
import './query-box.css';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';

interface Props extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  /** Shown in the tooltip. */
  shortcut?: string;
}

export function IconButton({ icon: Icon, label, shortcut, className = '', ...rest }: Props): ReactElement {
  return (
    <button
      type="button"
      className={`icon-button ${className}`}
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      {...rest}
    >
      <Icon size={16} strokeWidth={1.75} />
    </button>
  );
}
