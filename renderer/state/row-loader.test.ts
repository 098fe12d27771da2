import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Pane } from './pane';

const ROW = { ref: { fileId: 1, line: 0 }, length: 1 };
const feedOf = (viewId, rowCount) => ({
  viewId,
  rowCount,
  isFinal: true,
  slides: false,
  identity: `${viewId}`,
  freshness: '',
});

test.each([true, false])(
  'a view that comes back has its rows, though its last request was dropped (at once: %s)',
  async (isAtOnce) => {
    const requests = [];
    const pane = new Pane('matches', () => new Promise((resolve) => requests.push(resolve)));
    pane.setFeed(feedOf(7, 1));
    if (isAtOnce) requests[0](undefined);
    await nextTurn();
    pane.setFeed(feedOf(undefined, 0));
    pane.setFeed(feedOf(7, 1));
    requests[0](undefined);
    requests[1]({ first: 0, rows: [ROW], rowCount: 1, located: [] });
    await nextTurn();
    expect(pane.rowAt(0)).toBe(ROW);
  },
);
