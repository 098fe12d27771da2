import { useState, type ReactElement, type SyntheticEvent } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { goToLine, goToLineOfFile } from '../actions/navigation';
import { goToTime, timeAtHand } from '../actions/time';
import { titleOf } from '../commands/shortcuts';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { isAtRest } from '../state/tab-state';
import { Modal } from '../ui/Modal';

/** Reads "4,000,001" or "50%". */
function lineFrom(typed: string, lineCount: number): number | undefined {
  const percent = /^\s*(\d+(?:\.\d+)?)\s*%\s*$/.exec(typed);
  if (percent) return Math.max(1, Math.round((Math.min(100, Number(percent[1])) / 100) * lineCount));
  const digits = /^\d{1,3}(\.\d{3})+$/.test(typed.trim())
    ? typed.replaceAll('.', '').trim()
    : typed.replace(/[\s,_']/g, '');
  return /^\d+$/.test(digits) ? Math.max(1, Number(digits)) : undefined;
}

export function GoToLine({ tab }: { tab: Tab }): ReactElement {
  const [typed, setTyped] = useState('');
  const [isRefused, setRefused] = useState(false);
  const { lineCount, isIndexed, set, time } = useStore(tab.store, (state) => state.status);
  const goToTyped = async (): Promise<void> => {
    // Whether there is any time may not be known yet.
    await tab.until(({ status }) => status.time?.span !== undefined || isAtRest(status));
    if (!tab.state.status.time) return setRefused(true);
    const { answer } = await window.trawl.request('readTime', {
      tabId: tab.id,
      text: typed,
      near: timeAtHand(tab),
    });
    if (!answer) return setRefused(true);
    showDialog(undefined);
    void goToTime(tab, answer.time, { saysIfOutside: true });
    tab.focusLater('lines');
  };
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    const line = lineFrom(typed, tab.state.status.lineCount);
    // A long number past the last line is an epoch.
    const isEpoch = /^\d{10,}$/.test(typed.trim()) && line! > tab.state.status.lineCount;
    if (line === undefined || (time && isEpoch)) return void goToTyped();
    showDialog(undefined);
    if (set && !typed.includes('%')) goToLineOfFile(tab, line);
    else void goToLine(tab, line);
    tab.focusLater('lines');
  };
  return (
    <Modal title={titleOf('goToLine')}>
      <form className="stack" onSubmit={submit}>
        <div className="inline">
          <input
            className="field"
            aria-label={time ? 'Go to line or time' : 'Go to line'}
            placeholder={
              time
                ? 'A line, 50%, or a time such as 14:05 or end-1h'
                : 'Line number, or a percentage such as 50%'
            }
            data-first
            value={typed}
            onChange={(event) => setTyped(event.target.value)}
          />
          <button className="button primary">Go</button>
        </div>
        <p className="hint" role={isRefused ? 'alert' : undefined}>
          {isRefused
            ? `Type a line number${time ? ', a percentage or a time' : ' or a percentage'}.`
            : set
              ? 'A line of the file in view, or a percentage of all files'
              : `Lines 1 to ${formatCount(lineCount)}${isIndexed ? '' : ' so far'}`}
        </p>
      </form>
    </Modal>
  );
}
