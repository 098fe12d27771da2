import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { FirstMatchesReader } from './first-matches';
import { StatusSender } from './status-sender';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** One tab, whose first rows take `rowsTake` milliseconds to read. */
function start(rowsTake = 5) {
  let tab = { id: 1, filterId: 0, lineCount: 1000, notices: [], bookmarks: [] };
  const rows = ({ viewId }) => new Promise((resolve) => setTimeout(resolve, rowsTake, `rows of ${viewId}`));
  const reader = new FirstMatchesReader();
  const sent = [];
  const sender = new StatusSender({
    read: () => ({ tabs: [tab], activeId: 1 }),
    readFirstMatches: (status) => reader.read({ id: 1, browser: { screen: { rows } } }, status),
    send: ({ tabs: [{ filterId, matches }] }, first) => sent.push([filterId, matches?.rows, first?.answer]),
  });
  sender.flush();
  sent.length = 0;
  const filter = (id, count, isFinal = false) => {
    tab = { ...tab, filterId: id, matches: { viewId: id, rows: count, isFinal } };
    sender.changed();
  };
  return { sender, sent, filter };
}

test('a new filter is announced once, with its first rows', async () => {
  const { sent, filter } = start();
  filter(1, 0);
  filter(1, 30);
  await vi.advanceTimersByTimeAsync(1000);
  expect(sent).toEqual([[1, 30, 'rows of 1']]);
});

test('rows that are slow to come do not keep the count waiting', async () => {
  const { sent, filter } = start(5000);
  filter(1, 30);
  await vi.advanceTimersByTimeAsync(25);
  expect(sent).toEqual([[1, 30, undefined]]);
});

test('what changes while the rows are read is told after them', async () => {
  const { sent, filter } = start();
  filter(1, 30);
  filter(1, 70, true);
  await vi.advanceTimersByTimeAsync(1000);
  expect(sent).toEqual([
    [1, 30, 'rows of 1'],
    [1, 70, undefined],
  ]);
});

test('a status that waits for its rows never comes after a newer one', async () => {
  const { sender, sent, filter } = start();
  filter(1, 30);
  sender.asOne(() => filter(2, 0, true));
  await vi.advanceTimersByTimeAsync(1000);
  expect(sent).toEqual([[2, 0, undefined]]);
});

test('a count that rises every millisecond is told at a steady pace, and to its end', async () => {
  const { sent, filter } = start();
  for (let count = 200; count < 1000; count++) {
    filter(1, count);
    await vi.advanceTimersByTimeAsync(1);
  }
  await vi.advanceTimersByTimeAsync(1000);
  expect(sent.length).toBeGreaterThan(8);
  expect(sent.length).toBeLessThan(13);
  expect(sent.at(-1)).toEqual([1, 999, undefined]);
});
