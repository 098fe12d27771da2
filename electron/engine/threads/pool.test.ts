import { afterAll, expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { inline, withDocument } from '../testing/harness';
import { scan } from '../view/scan';
import { View } from '../view/view';
import { Pool } from './pool';

const executor = new Pool(2);
afterAll(() => executor.close());

const layout = { blockBytes: 64, chunkBytes: 256, longLineBytes: 128, regexLimit: 1000 };
const content = Array.from({ length: 50_000 }, (_, line) => `${line} ${line % 7 ? 'skip' : 'PICK'}\n`).join(
  '',
);

test('workers count what one thread counts', () =>
  withDocument(content, { layout }, async (document) => {
    const view = new View(document, { ...NO_FILTER, query: 'pick' });
    await scan(view, { ...inline, executor });
    expect([document.lineCount, view.matchCount]).toEqual([50_000, 7143]);
  }));

test('a runaway regex is stopped, and the pool goes on', () =>
  withDocument(`${'a'.repeat(60)}!\n`.repeat(1000), { layout }, async (document) => {
    const runaway = new View(document, { ...NO_FILTER, query: '^(a+)+$', mode: 'regex' });
    await expect(scan(runaway, { executor, signal: AbortSignal.timeout(300) })).rejects.toThrow('timeout');
    const next = new View(document, { ...NO_FILTER, query: 'a!' });
    await scan(next, { ...inline, executor });
    expect(next.matchCount).toBe(1000);
  }));
