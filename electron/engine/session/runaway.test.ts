import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { inTerminal, TEXT_STYLE } from '../testing/fronts';
import { writeScratch } from '../testing/harness';
import { guarded } from '../threads/guarded';
import { TerminalThreads } from '../threads/terminal-threads';
import { Pool } from '../threads/pool';

const layout = { ...STANDARD_LAYOUT, blockBytes: 256, chunkBytes: 256, longLineBytes: 256 };
const BAD = `${'a'.repeat(60)}!`;
const LOG = `${'aa\n'.repeat(4999)}${BAD}\naa\n`;
const count = ({ jobs }, filter, controls) => jobs.count({ filter }, controls);
const print = ({ jobs }, filter, controls) =>
  jobs.print({ filter }, { ...TEXT_STYLE, inColour: true }, controls);

function answer(
  content,
  filter,
  job,
  threads = new TerminalThreads({ lineMilliseconds: 150, ...filter.fields }),
) {
  return inTerminal({ paths: [writeScratch(content)] }, { threads, layout }, (session, { controls }) =>
    job(session, { ...NO_FILTER, ...filter }, controls).catch(
      async (error) => (await session.explain(error)).message,
    ),
  );
}

test.each([
  ['a count', LOG, { query: '^(a+)+$', mode: 'regex' }, count, 5000],
  ['an archive', gzipSync(LOG), { query: 'a re:^(a+)+$' }, print, 5000],
  ['the colours alone', `b\nb${BAD}\n`, { query: 're:b|(a+)+$' }, print, 2],
  ['the colours of a streamed line', `b\nb${'a'.repeat(900)}!\n`, { query: 're:b|(a+)+$' }, print, 2],
  ['a streamed line', `b\n${'a'.repeat(900)}!\n`, { query: 're:^(a+)+$' }, count, 2],
  [
    'a record',
    `id,note\n1,x\n2,"y\n${BAD}"\n`,
    { query: 're:y\\s(a+)+$', asRecords: true, fields: { format: 'csv' } },
    count,
    3,
  ],
  ['a pattern', LOG, { query: '@x=b OR @x>a', fields: { pattern: '^(?<x>a+)+$' } }, count, 5000],
])('a runaway in %s is named with its line', async (_, content, filter, job, line) => {
  expect(await answer(content, filter, job)).toMatch(
    new RegExp(`^\\S+file-\\d+: the regular .* on line ${line}: it backtracks`),
  );
});

test('and on workers', async () => {
  const pool = new Pool(2);
  const threads = {
    lanes: () => ({ ...new TerminalThreads().lanes(), scan: guarded(pool, { lineMilliseconds: 300 }) }),
  };
  const message = await answer(LOG, { query: 're:^(a+)+$' }, count, threads).finally(() => pool.close());
  expect(message).toContain('/^(a+)+$/ takes too long on line 5000');
});

test('a task that is interrupted for being slow still gives its answer', async () => {
  const lines = `${'a'.repeat(17)}!\naa\n`.repeat(400);
  const threads = new TerminalThreads({ lineMilliseconds: 450 });
  const { files } = await inTerminal({ paths: [writeScratch(lines)] }, { threads }, (session, { controls }) =>
    count(session, { ...NO_FILTER, query: 're:^(a+)+$' }, controls),
  );
  expect(files[0].matches).toBe(400);
});
