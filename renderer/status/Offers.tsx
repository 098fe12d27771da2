import { Lightbulb, X } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { shortcutOf } from '../commands/shortcuts';
import { useApp } from '../hooks/stores';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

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
  const [isDismissed, setDismissed] = useState(false);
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
      <Offer onDismiss={() => setDismissed(true)}>
        <p>
          Checkouts failed just after 14:00. Drag across the red bars and click Errors to see why. Then press{' '}
          <kbd>{shortcutOf('clearFilter')}</kbd> and type <code>revision</code> to see what changed, or a
          request’s id to follow it.
        </p>
      </Offer>
    )
  );
}
