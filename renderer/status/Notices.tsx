import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { useMessages } from '../hooks/stores';
import { messageStore, showProblem } from '../state/messages';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

interface BannerProps {
  /** A warning that comes first, in bold, where a long message cannot push it out of sight. */
  lead?: string;
  message: string;
  isError: boolean;
  onDismiss: () => void;
  children?: ReactNode;
}

function Banner({ lead, message, isError, onDismiss, children }: BannerProps): ReactElement {
  const Icon = isError ? CircleAlert : lead ? TriangleAlert : Info;
  return (
    <div className={isError ? 'banner is-error' : 'banner'} role="alert">
      <Icon size={15} />
      <p>
        {lead && <strong>{showControls(lead)} </strong>}
        {showControls(message)}
      </p>
      {children}
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

/** What belongs to no one document: the last thing that went wrong, and a save or copy that fell short. */
export function Alerts(): ReactElement {
  const problem = useMessages((state) => state.problem);
  const shortfall = useMessages((state) => state.shortfall);
  return (
    <>
      {problem && <Banner message={problem} isError onDismiss={() => showProblem(undefined)} />}
      {shortfall && (
        <Banner
          lead={shortfall.caveat}
          message={`${shortfall.outcome}.`}
          isError={false}
          onDismiss={() => messageStore.setState({ shortfall: undefined })}
        />
      )}
    </>
  );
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
        {(kind === 'zone' || kind === 'date order' || kind === 'no time') && (
          <button type="button" className="button small" onClick={() => showDialog('timeOptions')}>
            Change how time is read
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
