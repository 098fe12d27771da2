import { CircleAlert, Info, X } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { useMessages } from '../hooks/stores';
import { showProblem } from '../state/messages';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

interface BannerProps {
  message: string;
  isError: boolean;
  onDismiss: () => void;
  children?: ReactNode;
}

function Banner({ message, isError, onDismiss, children }: BannerProps): ReactElement {
  const Icon = isError ? CircleAlert : Info;
  return (
    <div className={isError ? 'banner is-error' : 'banner'} role="alert">
      <Icon size={15} />
      <p>{showControls(message)}</p>
      {children}
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

/** The last thing that went wrong outside any one document. */
export function Problem(): ReactNode {
  const problem = useMessages((state) => state.problem);
  return problem && <Banner message={problem} isError onDismiss={() => showProblem(undefined)} />;
}

export function Notices({ tab }: { tab: Tab }): ReactNode {
  const notices = useStore(tab.store, ({ status }) => status.notices);
  const [dismissed, setDismissed] = useState<string[]>([]);
  return notices
    .filter(({ message }) => !dismissed.includes(message))
    .map(({ kind, message, isError }) => (
      <Banner
        key={message}
        message={message}
        isError={isError}
        onDismiss={() => setDismissed([...dismissed, message])}
      >
        {(kind === 'field' || kind === 'number') && (
          <button type="button" className="button small" onClick={() => showDialog('fieldOptions')}>
            Change the format
          </button>
        )}
        {(kind === 'encoding' || kind === 'binary') && (
          <button type="button" className="button small" onClick={() => showDialog('readOptions')}>
            Choose an encoding
          </button>
        )}
      </Banner>
    ));
}
