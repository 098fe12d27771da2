import { useEffect, useState } from 'react';
import type { Tab } from '../state/tab';
import type { TabState } from '../state/tab-state';

export interface Question<Answer> {
  /** The answer is asked for again when this changes. */
  stamp: (state: TabState) => unknown;
  ask: (tab: Tab) => Promise<Answer | undefined>;
  /** Between a change and the asking, so that this never stands between a key press and its rows. */
  delay: number;
}

/** An answer from the main process that is kept up to date. `question` has to be a constant. */
export function useAnswer<Answer>(tab: Tab, question: Question<Answer>): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    let isWanted = true;
    const stamp = (): string => JSON.stringify(question.stamp(tab.state));
    void (async () => {
      while (isWanted) {
        const asked = stamp();
        const latest = await question.ask(tab);
        if (isWanted) setAnswer(latest);
        await tab.until(() => !isWanted || stamp() !== asked);
        await new Promise((resolve) => setTimeout(resolve, question.delay));
      }
    })();
    return () => void (isWanted = false);
  }, [tab, question]);
  return answer;
}
