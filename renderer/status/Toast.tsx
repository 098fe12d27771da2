import type { ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import { useMessages } from '../hooks/stores';

/** It has a place of its own in the status bar, and so covers nothing. */
export function Toast(): ReactElement {
  const toast = useMessages((state) => state.toast);
  return (
    <div className="toasts" aria-live="polite">
      {toast && (
        <p className="clipped" title={toast}>
          {showControls(toast)}
        </p>
      )}
    </div>
  );
}
