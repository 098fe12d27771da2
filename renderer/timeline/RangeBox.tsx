import { useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { MAX_NAME_LENGTH } from '../../shared/limits';
import { formatWall, SECOND, UTC } from '../../shared/time/zone';
import { describeTyped, typeEnd } from '../actions/time';
import type { Tab } from '../state/tab';
import type { TimeRange } from '../state/tab-state';

/** One end of the range. While it is open, the log's own end stands in it faintly. */
export function RangeBox({
  tab,
  end,
  label,
}: {
  tab: Tab;
  end: keyof TimeRange;
  label: string;
}): ReactElement {
  const value = useStore(tab.store, ({ filter, status }) =>
    describeTyped(filter[end] ?? '', status.time?.clock ?? UTC),
  );
  const placeholder = useStore(tab.store, ({ status: { time } }) => {
    const edge = time?.span?.[end === 'since' ? 'start' : 'end'];
    return edge === undefined ? '' : formatWall(Math.floor(edge / SECOND) * SECOND, time!.clock);
  });
  const [draft, setDraft] = useState<{ text: string; problem?: string }>();
  const commit = async (): Promise<void> => {
    if (!draft || draft.problem) return;
    const problem = draft.text.trim() === value ? undefined : await typeEnd(tab, end, draft.text.trim());
    setDraft((latest) => (latest === draft ? (problem ? { ...draft, problem } : undefined) : latest));
  };
  return (
    <div className="range-box">
      <span aria-hidden>{label}</span>
      <input
        aria-label={label}
        className="field figures"
        aria-invalid={draft?.problem !== undefined}
        maxLength={MAX_NAME_LENGTH}
        placeholder={placeholder}
        value={draft?.text ?? value}
        onChange={(event) => setDraft({ text: event.target.value })}
        onBlur={() => (draft?.problem ? setDraft(undefined) : void commit())}
        onKeyDown={(event) => {
          if (event.key === 'Enter') void commit();
          if (event.key !== 'Escape' || !draft) return;
          event.preventDefault();
          setDraft(undefined);
        }}
      />
      {draft?.problem && (
        <span className="range-problem" role="alert">
          {draft.problem}
        </span>
      )}
    </div>
  );
}
