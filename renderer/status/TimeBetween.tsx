import type { ReactNode } from 'react';
import { describeLength } from '../../shared/time/steps';
import { useAnswer, type Question } from '../hooks/use-answer';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';

const BETWEEN: Question<number> = {
  stamp: ({ selection, status }) => [
    selection?.ends?.map(({ ref }) => ref),
    selection !== undefined,
    status.time?.id,
    status.time?.isFinal,
  ],
  ask: async ({ id: tabId, state: { selection, status, matches } }) => {
    const viewId = selection?.pane === 'matches' ? matches?.viewId : undefined;
    const rows = viewId === undefined ? status.lineCount : matches!.rows;
    if (!selection || !status.time || rows === 0) return undefined;
    const ends =
      selection.ends?.map(({ ref }) => ref) ??
      (await Promise.all(
        [0, rows - 1].map((index) => ask('lineAt', { tabId, viewId, kind: 'rows', index })),
      ));
    if (JSON.stringify(ends[0]) === JSON.stringify(ends[1])) return undefined;
    const [a, b] = await Promise.all(
      ends.map(async (ref) => ref && (await ask('entryOf', { tabId, ref }))?.time),
    );
    return a === undefined || b === undefined ? undefined : Math.abs(b - a);
  },
  delay: 30,
};

/** From the first of the selected rows to the last. */
export function TimeBetween({ tab }: { tab: Tab }): ReactNode {
  const length = useAnswer(tab, BETWEEN);
  return (
    length !== undefined && (
      <span className="between figures" role="status" aria-label="Time between the selected rows">
        {describeLength(length)} apart
      </span>
    )
  );
}
