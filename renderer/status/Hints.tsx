import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import type { Tab } from '../state/tab';
import { sentenceOf } from './wording';

/** Why nothing matches, and a way on. */
export function Hints({ tab }: { tab: Tab }): ReactElement {
  const notices = useStore(tab.store, ({ status }) => status.notices);
  const isCurrent = useStore(tab.store, ({ filterProblem }) => !filterProblem && tab.isAnswered);
  const hint = isCurrent ? notices.find(({ kind }) => kind === 'hint') : undefined;
  const offer = hint?.offer;
  return (
    <div className="hints" aria-live="polite">
      {hint && <p>{showControls(sentenceOf(offer?.cause ?? hint.message))}</p>}
      {offer && (
        <button
          type="button"
          className="button"
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => tab.replaceFilter(offer.filter)}
        >
          {offer.isQuery ? (
            <>
              Try <code className="clipped">{showControls(offer.label)}</code>
            </>
          ) : (
            offer.label
          )}
        </button>
      )}
    </div>
  );
}
