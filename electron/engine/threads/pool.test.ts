import { afterAll, expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { inline, viewOf, withDocument } from '../testing/harness';
import { scan } from '../view/scan';
import { Pool } from './pool';

const executor = new Pool(2);
const lanes = { scan: executor, expect: () => undefined };
afterAll(() => executor.close());

const layout = { blockBytes: 64, chunkBytes: 256, longLineBytes: 128, regexLimit: 1000 };
const content = Array.from({ length: 50_000 }, (_, line) => `${line} ${line % 7 ? 'skip' : 'PICK'}\n`).join(
  '',
);

test('workers count what one thread counts', () =>
  withDocument(content, { layout }, async (document) => {
    const view = viewOf(document, { ...NO_FILTER, query: 'pick' }, {}, { lanes });
    await scan(view, inline.signal);
    expect([document.totals().lines, view.totals().matches]).toEqual([50_000, 7143]);
  }));

test('a runaway regex is stopped, and the pool goes on', () =>
  withDocument(`${'a'.repeat(60)}!\n`.repeat(1000), { layout }, async (document) => {
    const runaway = viewOf(document, { ...NO_FILTER, query: '^(a+)+$', mode: 'regex' }, {}, { lanes });
    await expect(scan(runaway, AbortSignal.timeout(300))).rejects.toThrow('timeout');
    const next = viewOf(document, { ...NO_FILTER, query: 'a!' }, {}, { lanes });
    await scan(next, inline.signal);
    expect(next.totals().matches).toBe(1000);
  }));
