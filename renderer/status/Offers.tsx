import { Lightbulb, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useStore } from 'zustand';
import { showPanel } from '../actions/panel';
import { useApp } from '../hooks/stores';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

const SAMPLE = 'sample';

function Offer({ onDismiss, children }: { onDismiss: () => void; children: ReactNode }): ReactElement {
  return (
    <aside className="banner is-offer" aria-label="Suggestion">
      <Lightbulb size={15} />
      {children}
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </aside>
  );
}

/** What the user may want to do next. */
export function Offers({ tab }: { tab: Tab }): ReactNode {
  const mergeable = useApp((state) => state.workspace?.mergeable);
  const isSample = useStore(tab.store, ({ status }) => status.isSample);
  const isDismissed = useStore(tab.store, ({ dismissed }) => dismissed.includes(SAMPLE));
  if (mergeable)
    return (
      <Offer onDismiss={() => void ask('mergeOpened', { isWanted: false })}>
        <p>{mergeable} logs were opened together. They can be read as one.</p>
        <button
          type="button"
          className="button small"
          onClick={() => void ask('mergeOpened', { isWanted: true })}
        >
          Merge by time
        </button>
      </Offer>
    );
  return (
    isSample &&
    !isDismissed && (
      <Offer onDismiss={() => tab.store.setState({ dismissed: [...tab.state.dismissed, SAMPLE] })}>
        <p>
          Checkouts failed just after 14:00. Drag across the red bars, and see what changed there. Or type{' '}
          <code>revision</code>, or a request’s id.
        </p>
        <button
          type="button"
          className="button small"
          onClick={() => {
            tab.store.setState({ showsChanges: true });
            showPanel(tab, 'templates');
          }}
        >
          Show the changes
        </button>
      </Offer>
    )
  );
}
