import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { spellTemplate } from '../../../shared/query/template-terms';
import { LEVELS } from '../../../shared/time/levels';
import { formatTime, UTC } from '../../../shared/time/zone';
import { NO_FILTER } from '../../../shared/view-spec';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { logLayout, runs } from '../testing/arbitraries';
import { folderOf, following, inTerminal, inWindow, newFolder, TEXT_STYLE, until } from '../testing/fronts';
import { linesOfLog, LOG_WORDS, logs } from '../testing/logs';
import { naiveRows } from '../testing/naive-time';
import { ShuffledThreads } from '../testing/shuffled-threads';

const textOf = (lines) => lines.map((line) => `${line}\n`).join('');
const read = { time: { zone: UTC, year: 2024 } };
const ENCODERS = {
  plain: (text) => text,
  wide: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  packed: (text) => gzipSync(text),
};

const answer = (paths, bench, job) =>
  inTerminal({ paths, read }, bench, ({ jobs }, terminal) =>
    job(jobs, terminal.controls).then((outcome) => ({ ...outcome, text: terminal.text })),
  );
const listed = async (paths, bench, filter = NO_FILTER) =>
  JSON.parse(
    (await answer(paths, bench, (jobs, controls) => jobs.templates({ filter }, { format: 'json' }, controls)))
      .text,
  );
const counted = async (paths, bench, filter) =>
  (await answer(paths, bench, (jobs, controls) => jobs.count({ filter }, controls))).files.reduce(
    (sum, { matches }) => sum + matches,
    0,
  );

test('under any filter, blocks and threads, the list and a term agree with what one block gives each entry', async () => {
  const property = fc.asyncProperty(
    fc.record({
      made: fc.array(logs(['iso', 'bare', 'json', 'table', 'none']), { minLength: 1, maxLength: 2 }),
      terms: fc.array(fc.record({ word: fc.constantFrom(...LOG_WORDS), negated: fc.boolean() }), {
        maxLength: 2,
      }),
      level: fc.constantFrom(0, 0, 4),
      entries: fc.boolean(),
      layout: logLayout,
      seed: fc.nat(),
      encoder: fc.constantFrom('plain', 'plain', 'wide', 'packed'),
    }),
    async ({ made, terms, level, entries, layout, seed, encoder }) => {
      const folder = newFolder();
      const paths = made.map((log, at) => join(folder, `${at}.${log.style === 'table' ? 'csv' : 'log'}`));
      for (const [at, log] of made.entries())
        writeFileSync(paths[at], ENCODERS[encoder](textOf(linesOfLog(log))));
      const style = { ...TEXT_STYLE, columns: { names: ['_template'], format: 'tsv' } };
      const column = await answer(paths, {}, (jobs, controls) =>
        jobs.print({ filter: { ...NO_FILTER, asRecords: true } }, style, controls),
      );
      const texts = column.text.split('\n');
      const all = made.map((log) => log.entries.map((entry) => ({ ...entry, template: texts.shift() })));
      expect(texts).toEqual(['']);

      // A table is read by records here, as it is under any field.
      const matching = made.flatMap((log, file) => {
        const wish = {
          terms,
          level,
          entries: entries || log.style === 'table',
          from: -Infinity,
          to: Infinity,
          before: 0,
          after: 0,
        };
        const places = naiveRows([log], wish).flatMap(({ isMatch, entry }) =>
          isMatch && entry >= 0 ? entry : [],
        );
        return [...new Set(places)].map((entry) => all[file][entry]);
      });
      const expected = [...new Set(matching.map(({ template }) => template))].map((value) => {
        const own = matching.filter(({ template }) => template === value);
        const times = own.map(({ time }) => time).filter(Number.isFinite);
        const [first, last] = [Math.min(...times), Math.max(...times)].map((time) =>
          times.length > 0 ? formatTime(time, UTC) : null,
        );
        const earliest = own.filter(({ time }) => times.length === 0 || time === Math.min(...times));
        const [example] = earliest.map(({ lines }) => lines[0]).sort();
        return {
          value,
          count: own.length,
          level: LEVELS[Math.max(...own.map((entry) => entry.level))],
          first,
          last,
          example,
        };
      });
      expected.sort((a, b) => b.count - a.count || (a.value < b.value ? -1 : 1));

      const bench = { layout, threads: new ShuffledThreads(seed) };
      const query = terms.map(({ word, negated }) => (negated ? '-' : '') + word).join(' ');
      expect(
        await listed(paths, bench, {
          ...NO_FILTER,
          query,
          entries,
          level: level ? LEVELS[level] : undefined,
        }),
      ).toEqual(expected);
      const { template } = all.flat()[seed % all.flat().length];
      const own = all.flatMap((some, file) =>
        some.flatMap((entry) =>
          entry.template === template
            ? entries || made[file].style === 'table'
              ? 1
              : entry.lines.length
            : [],
        ),
      );
      expect(await counted(paths, bench, { ...NO_FILTER, query: spellTemplate(template), entries })).toBe(
        own.reduce((sum, count) => sum + count),
      );
    },
  );
  await fc.assert(property, { ...runs(80), endOnFailure: true });
});

const iso = (second) => new Date(Date.UTC(2026, 2, 14, 10, 0, second)).toISOString();
const wordOf = (number) =>
  `${[...(Math.imul(number + 1, 0x9e3779b1) >>> 8).toString(20)].map((digit) => 'bchjklmnpqrstvwxzaou'[parseInt(digit, 20)]).join('')}y`;

test('past the limit, names still fold into one template, common lines keep theirs, and the rest are other, in any order', async () => {
  const lines = Array.from({ length: 3000 }, (_, line) => {
    const noise = Array.from({ length: 1 + (line % 7) }, (_, at) => wordOf(9 * line + at)).join(' ');
    return `${iso(line)} INFO ${[`user ${wordOf(line)} logged in`, noise, `job ${line} ${line % 2 ? 'done' : 'failed'}`][line % 3]}`;
  });
  const layout = { ...STANDARD_LAYOUT, blockBytes: 1024, chunkBytes: 4096, skeletonLimit: 60 };
  const lists = [];
  for (const step of [1, 7, 2999]) {
    const paths = [
      join(folderOf({ a: textOf(lines.map((_, line) => lines[(line * step) % lines.length])) }), 'a'),
    ];
    const bench = { layout, threads: new ShuffledThreads(step) };
    lists.push(await listed(paths, bench));
    for (const { value, count } of lists[0].slice(0, 5))
      expect(await counted(paths, bench, { ...NO_FILTER, query: spellTemplate(value) })).toBe(count);
    const { notices } = await answer(paths, bench, (jobs, controls) =>
      jobs.templates({ filter: NO_FILTER }, { format: 'tsv' }, controls),
    );
    expect(notices).toMatchObject([{ message: expect.stringContaining('counted as "other"') }]);
  }
  expect(lists[0].slice(0, 4)).toMatchObject([
    { value: 'user <*> logged in', count: 1000 },
    { value: 'other' },
    { value: 'job <*> done', count: 500 },
    { value: 'job <*> failed', count: 500 },
  ]);
  expect(lists[0].length).toBeLessThanOrEqual(62);
  expect(lists[0].reduce((sum, { count }) => sum + count, 0)).toBe(3000);
  expect(lists).toEqual([lists[0], lists[0], lists[0]]);
});

const logins = (names, from = 0) =>
  textOf(names.map((name, at) => `${iso(from + at)} INFO user ${name} logged in`));

test('in the window, the list fills in while the templates are still being learnt', async () => {
  const path = join(folderOf({ a: logins(Array.from({ length: 20_000 }, (_, at) => `u${at}`)) }), 'a');
  const layout = { ...STANDARD_LAYOUT, blockBytes: 256, chunkBytes: 256 };
  await inWindow({ paths: [path] }, { threads: new ShuffledThreads(1), layout }, async ({ browser }) => {
    await until(() => browser.status().time?.isFinal);
    browser.listTemplates('commonest');
    const totals = new Set();
    await until(
      () => totals.add(browser.panels.templateList?.total) && browser.status().templates.state === 'done',
    );
    expect([...totals].filter((total) => total > 0 && total < 20_000)).not.toEqual([]);
  });
});

test('in the window, templates stay as they are while the file grows, until they are asked for anew', async () => {
  const path = join(folderOf({ a: logins(['ann', 'bob', 'cy']) }), 'a');
  await inWindow({ paths: [path] }, { threads: new ShuffledThreads(1) }, async ({ browser, jobs }) => {
    const rows = async (state) => {
      await until(() => browser.status().templates.state === state);
      return browser.panels.templateList.templates.map(({ count, text }) => `${count} ${text}`);
    };
    const matches = async () => {
      await until(() => browser.status().matches.isFinal);
      return browser.status().matches.count;
    };
    browser.listTemplates('commonest');
    expect(await rows('done')).toEqual([
      '1 user ann logged in',
      '1 user bob logged in',
      '1 user cy logged in',
    ]);
    browser.setFilter({ ...NO_FILTER, query: spellTemplate('user ann logged in') });
    expect([await matches(), await rows('done')]).toEqual([1, ['1 user ann logged in']]);

    appendFileSync(path, logins(['dee', 'ann'], 3));
    await rows('stale');
    await until(() => browser.status().matches.count === 2);
    browser.listTemplates('commonest', true);
    expect([await rows('done'), await matches()]).toEqual([[], 0]);
    browser.setFilter(NO_FILTER);
    expect(await rows('done')).toEqual(['5 user <*> logged in']);
    expect(browser.panels.templateList.templates[0].bars.reduce((sum, count) => sum + count)).toBe(5);

    writeFileSync(path, `${iso(0)} INFO all is new\n  and more\n`);
    await until(() => browser.panels.templateList?.templates[0]?.text === 'all is new');
    const ref = { fileId: browser.status().fileId, line: 1 };
    expect(await jobs.templateOf(ref, undefined, { signal: new AbortController().signal })).toBe(
      'all is new',
    );
  });
});

test('following goes by the templates that the file had at the start, and fits later lines to them', async () => {
  const first = logins(['ann', 'bob', 'cy', 'dee']);
  const path = join(folderOf({ a: first }), 'a');
  const filter = { ...NO_FILTER, query: spellTemplate('user <*> logged in') };
  await following(
    { paths: [path] },
    {},
    async (terminal) => {
      await until(() => terminal.text === first);
      appendFileSync(path, `${iso(4)} INFO user eve logged out\n${logins(['eve'], 5)}`);
      await until(() => terminal.text !== first);
      expect(terminal.text).toBe(first + logins(['eve'], 5));
    },
    filter,
  );
});
