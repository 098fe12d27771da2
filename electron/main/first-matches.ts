import type { FirstMatches } from '../../shared/ipc';
import { FIRST_ROWS } from '../../shared/limits';
import type { WorkspaceStatus } from '../../shared/status';
import type { Tab } from './tab';

/** Rows that take longer, as those of a slow regex do, must not keep the count waiting. */
const PATIENCE_MILLISECONDS = 20;

/** Reads a new filter's first rows for the status that announces them, so that the page draws both at once. */
export class FirstMatchesReader {
  private lastViewId?: number;

  /** Nothing, and at once, unless the status is such a one. */
  read(tab: Tab | undefined, { tabs }: WorkspaceStatus): Promise<FirstMatches | undefined> | undefined {
    const { matches, set } = tabs.find(({ id }) => id === tab?.id) ?? {};
    if (!matches) this.lastViewId = undefined;
    // In a set, rows may slide between the reading and the asking.
    if (!tab || !matches?.rows || set || matches.viewId === this.lastViewId) return undefined;
    const { viewId } = matches;
    this.lastViewId = viewId;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, PATIENCE_MILLISECONDS);
      void tab.browser.screen
        .rows({ viewId, first: 0, count: Math.min(FIRST_ROWS, matches.rows), column: 0 })
        .then(
          (answer) => resolve({ viewId, answer }),
          () => resolve(undefined),
        )
        .finally(() => clearTimeout(timer));
    });
  }
}
