import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { answerOf, printedOf } from '../testing/answers';
import { runs, tinyLayout } from '../testing/arbitraries';
import { folderOf, inWindow, TEXT_STYLE, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';
import { ShuffledThreads, threadsWith } from '../testing/shuffled-threads';

const linesOf = (lines) => lines.map((line) => `${line}\n`).join('');

/** Each spelling, with its kind and what it is sorted by. */
const VALUES = [
  ...[
    ['3', 3],
    ['-2.5', -2.5],
    ['10', 10],
    ['10.0', 10],
    ['1e2', 100],
  ].map(([text, key]) => ({ text, kind: 0, key })),
  ...['9007199254740993', '9007199254740992'].map((text) => ({ text, kind: 0, key: BigInt(text) })),
  ...[
    ['7ms', 0.007],
    ['2s', 2],
    ['1m', 60],
  ].map(([text, key]) => ({ text, kind: 1, key })),
  ...['b', 'B', 'a', 'sameStartOne', 'samestartone', 'sameStart', 'É', 'é1'].map((text) => ({
    text,
    kind: 2,
  })),
  { text: '' },
];
const STAMP = '2026-03-14T14:03:20Z';
const FORMATS = {
  csv: {
    line: (id, text) => `${id},${text}`,
    head: ['id,v'],
    by: 'v',
    fields: { format: 'csv', header: true },
  },
  json: {
    line: (id, text) => JSON.stringify({ ts: STAMP, id, v: text }),
    by: 'v',
    fields: { format: 'jsonl' },
    hasTraces: true,
  },
  text: {
    line: (id, text) => `${STAMP} ${id} ${text}`,
    by: '3',
    fields: { format: 'text' },
    hasTraces: true,
  },
};

const entry = fc.record({
  value: fc.nat(VALUES.length - 1),
  tag: fc.constantFrom('kept', 'kept', 'other'),
  trace: fc.constantFrom(0, 0, 1, 3),
});
const scene = fc.record({
  format: fc.constantFrom(...Object.keys(FORMATS)),
  files: fc.array(fc.array(entry, { minLength: 1, maxLength: 25, size: 'max' }), {
    minLength: 1,
    maxLength: 3,
  }),
  lean: fc.constantFrom([0, 99], [0, 9], [5, 12], [9, 99]),
  descending: fc.boolean(),
  query: fc.constantFrom('', '', 'kept'),
  entries: fc.boolean(),
  layout: tinyLayout,
});

/** The files, the filter, and the matches in order, each as its lines. */
function staged({ format, files, lean: [least, most], descending, query, entries }) {
  const { line, head = [], by, fields, hasTraces } = FORMATS[format];
  const choices = VALUES.slice(least, most);
  const all = files.map((own, file) =>
    own.map(({ value: at, tag, trace }, index) => {
      const value = choices[at % choices.length];
      const rest = Array.from(
        { length: hasTraces ? trace : 0 },
        (_, each) => `\tat ${each ? 'kept' : 'x'} f${file}e${index}`,
      );
      return { value, lines: [line(`${tag}f${file}e${index}`, value.text), ...rest] };
    }),
  );
  const matching = all.flat().flatMap(({ value, lines }) => {
    const own = lines.filter((text) => text.includes(query));
    return own.length === 0 ? [] : { value, units: entries ? [lines] : own.map((text) => [text]) };
  });
  const counts = [0, 1, 2].map((kind) => matching.filter(({ value }) => value.kind === kind).length);
  const kind = counts.indexOf(Math.max(...counts));
  const keyOf = ({ value }) =>
    kind === 2 ? value.text.toLowerCase() || undefined : value.kind === kind ? value.key : undefined;
  const compare = (a, b) => (keyOf(a) < keyOf(b) ? -1 : keyOf(a) > keyOf(b) ? 1 : 0) * (descending ? -1 : 1);
  const valued = matching.filter((each) => keyOf(each) !== undefined).sort(compare);
  return {
    // An entry has no vote on the kind if only lines in a later block than its first match.
    isClear: query === '' || !hasTraces || entries || (counts.filter(Boolean).length === 1 && kind === 0),
    contents: Object.fromEntries(
      all.map((own, file) => [
        `${'xyz'[file]}.log`,
        linesOf([...head, ...own.flatMap(({ lines }) => lines)]),
      ]),
    ),
    filter: { ...NO_FILTER, query, entries, fields, sort: { by, descending } },
    units: [...valued, ...matching.filter((each) => keyOf(each) === undefined)].flatMap(({ units }) => units),
    head,
  };
}

test('sorted lines are printed and saved as a naive sort has them', () =>
  fc.assert(
    fc.asyncProperty(
      scene,
      fc.option(fc.nat(12), { nil: undefined, freq: 2 }),
      fc.constantFrom('print', 'save', 'join'),
      fc.nat(),
      async (chosen, maxMatches, job, seed) => {
        const { contents, filter, units, head, isClear } = staged(chosen);
        fc.pre(isClear);
        // A last line with no end gets one, since others may follow it.
        if (seed % 2 === 0) contents['x.log'] = contents['x.log'].slice(0, -1);
        const setup = {
          layout: chosen.layout,
          maxMatches,
          threads: new ShuffledThreads(seed),
          read: { encoding: 'utf-8' },
        };
        const lines = units.slice(0, maxMatches).flat();
        const separator = job === 'join' ? '|' : undefined;
        const { text } = await answerOf(contents, filter, setup, (jobs, wanted, controls) =>
          job === 'print'
            ? jobs.print(wanted, TEXT_STYLE, controls)
            : jobs.save(wanted, { separator }, controls),
        );
        const all = job === 'print' ? lines : [...head, ...lines];
        expect(text).toBe(separator ? all.join(separator) : linesOf(all));
      },
    ),
    runs(200),
  ));

const isSorted = ({ browser }) => {
  const { matches, hasWork } = browser.status();
  return matches.isFinal && !hasWork && !browser.hasWork && matches.sorted.rows === matches.rows;
};
const rowsIn = async ({ browser }) =>
  (await browser.screen.rows({ viewId: browser.status().matches.viewId, first: 0, count: 1000, column: 0 }))
    .rows;

test('a window shows, locates and copies sorted rows, also once a file has grown', () =>
  fc.assert(
    fc.asyncProperty(scene, fc.nat(), fc.nat(), async (chosen, one, other) => {
      const { contents, filter, units, isClear } = staged(chosen);
      fc.pre(isClear && units.length > 0);
      const whole = contents['x.log'];
      const cut = whole.indexOf('\n', Math.max(6, one % whole.length)) + 1 || whole.length;
      const folder = folderOf({ ...contents, 'x.log': whole.slice(0, cut) });
      const bytes = Buffer.byteLength(Object.values(contents).join(''));
      await inWindow(
        { paths: [folder], read: { encoding: 'utf-8' } },
        { layout: chosen.layout },
        async (session) => {
          const { browser, jobs } = session;
          browser.setFilter(filter);
          await until(() => isSorted(session));
          appendFileSync(join(folder, 'x.log'), whole.slice(cut));
          await until(() => browser.status().bytes === bytes && isSorted(session));
          const rows = await rowsIn(session);
          const lines = units.flat();
          expect(rows.map(({ text }) => text)).toEqual(lines);

          const ends = [one % rows.length, other % rows.length];
          const rank = await browser.screen.rankOf(browser.status().matches.viewId, rows[ends[0]].ref);
          expect(rank).toMatchObject({ rowsBefore: ends[0], isMatch: true });
          const between = ends.map((at) => ({ ref: rows[at].ref }));
          const controls = { signal: new AbortController().signal };
          const { text } = await jobs.copy({ filter, between }, { lineNumbers: false, limit: 1e6 }, controls);
          expect(text).toBe(lines.slice(Math.min(...ends), Math.max(...ends) + 1).join('\n'));
        },
      );
    }),
    runs(25),
  ));

test('a sort shows progress, can be cancelled and resumed, and starts again on a replaced file', async () => {
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const threads = threadsWith((name) => (name === 'sortRows' ? gate : undefined));
  const path = writeScratch('n,x\n2,a\n1,b\n');
  await inWindow({ paths: [path] }, { threads }, async (session) => {
    const { browser } = session;
    const texts = async () => (await rowsIn(session)).map(({ text }) => text);
    browser.setFilter({ ...NO_FILTER, sort: { by: 'n' } });
    await until(() => browser.status().progress?.label === 'Sorting' && browser.status().matches.isFinal);
    browser.cancel();
    expect(browser.status()).toMatchObject({
      isPaused: true,
      progress: undefined,
      matches: { sorted: { rows: 0 } },
    });
    expect(await texts()).toEqual(['2,a', '1,b']);
    release();
    browser.resume();
    await until(() => isSorted(session));
    expect(await texts()).toEqual(['1,b', '2,a']);
    writeFileSync(path, 'n,x\n9,c\n8,d\n7,e\n');
    await until(() => browser.status().matches.rows === 3 && isSorted(session));
    expect(await texts()).toEqual(['7,e', '8,d', '9,c']);
  });
});

test.each([
  ['a,v\n1,15/03/2024\n2,02/04/2024\n3,01/01/2025\n4,04/02/2024\n', 'v', '4123', 0],
  ['a=1 v=1GB\na=2 v=900MiB\na=3 v=big\na=4 w=0\na=5 v=2kB\n', 'v', '52134', 1],
  ['{"a":1,"v":2}\nx=2\n{"a":3,"v":1}\n{"a":4}\n', 'v', '3124', 1],
  [
    `a,v\n${['7', '03', '', '001'].map((tail, at) => `${at + 1},2026-01-01T00:00:00.000000${tail}Z\n`).join('')}`,
    'v',
    '3421',
    0,
  ],
  ['{"a":2,"v":2}\n{"a":1,"v":1}\n', 'w', '21', 1],
  ['a,v\n1,"y\nz"\n2,x\n', 'v', '21', 0],
  [`{"a":1,"level":"error"}\n{"a":2,"level":"debug"}\n{"a":3,"level":"warn"}\n`, '_level', '231', 0],
])('%j by %s', async (content, by, order, count) => {
  const { text, notices } = await printedOf(content, { sort: { by } });
  expect(text.match(/(?<=^|^\w=|"a":)\d/gm).join('')).toBe(order);
  expect(notices).toHaveLength(count);
});

test.each([
  ['{"ts":"2026-03-14T14:03:20Z","v":#}', 'v'],
  ['2026-03-14T14:03:20Z #', '2'],
])('the top of %s has a row of columns for each entry', async (line, by) => {
  const content = linesOf([3, 1, 2].flatMap((v) => [line.replace('#', v), '\tat a', '']));
  const style = { ...TEXT_STYLE, columns: { names: [by], format: 'tsv' } };
  expect((await printedOf(content, { sort: { by } }, { maxMatches: 2 }, style)).text).toBe('1\n2\n');
});

test('tables whose columns differ are not saved under one header', async () => {
  const files = { 'a.csv': 'id,price\n1,5\n2,70\n', 'b.csv': 'price,id\n500,3\n1,4\n' };
  const save = (query) =>
    answerOf(files, { query, sort: { by: 'price' } }, {}, (jobs, lines, controls) =>
      jobs.save(lines, {}, controls),
    );
  await expect(save('')).rejects.toThrow('different columns');
  expect((await save('@id>2')).text).toBe('price,id\n1,4\n500,3\n');
});

test('a packed file is sorted, though its commonest kind is not its first', async () => {
  const lines = ['a=0 v=5', ...Array.from({ length: 400 }, (_, at) => `a=1 v=${400 - at}ms`)];
  const layout = fc.sample(tinyLayout, { seed: 1, numRuns: 1 })[0];
  const { text } = await printedOf({ 'a.gz': gzipSync(linesOf(lines)) }, { sort: { by: 'v' } }, { layout });
  expect(text).toBe(linesOf(lines.toReversed()));
});
