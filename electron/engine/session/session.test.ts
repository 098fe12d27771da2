import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { isCancellation } from '../base/errors';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { folderOf, inTerminal, inWindow, newFolder, TEXT_STYLE, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';
import { ShuffledThreads, threadsWith } from '../testing/shuffled-threads';

const controls = { signal: new AbortController().signal };
const numbered = (count, textOf = (line) => `line ${line}`) =>
  Array.from({ length: count }, (_, at) => `${textOf(at)}\n`).join('');
const isLinux = process.platform === 'linux';

/** Threads that note every task, with its input and its output. */
function watchedThreads() {
  const threads = new ShuffledThreads(1);
  const tasks = [];
  const lanes = threads.lanes();
  const run = (name, input, signal) =>
    lanes.scan.run(name, input, signal).then((output) => (tasks.push({ name, input, output }), output));
  const lane = { threads: 2, run };
  const blocksCounted = (isWanted = () => true) =>
    tasks
      .filter(({ name, input }) => name === 'count' && isWanted(input))
      .flatMap(({ input }) => input.slices)
      .reduce((sum, { count }) => sum + count, 0);
  return {
    tasks,
    blocksCounted,
    threads: { lanes: () => ({ ...lanes, scan: lane, rows: lane, folders: lane }) },
  };
}

const slowToProbe = () => threadsWith((name) => name === 'probe' && sleep(300));

const layout = { ...STANDARD_LAYOUT, blockBytes: 64, chunkBytes: 256 };
const savedBy = async (job) => {
  const target = { path: writeScratch(''), existing: 'replace' };
  return { ...(await job(target)), text: fs.readFileSync(target.path, 'utf8') };
};

test('a save awaits the scan that the window has begun, and outlives its filter', () => {
  const text = numbered(4096, (line) => `${line % 100} a line to save`.padEnd(31));
  const { threads, blocksCounted } = watchedThreads();
  return inWindow(
    { paths: [folderOf({ a: text, b: text })] },
    { threads, layout },
    async ({ browser, jobs }) => {
      const filter = { ...NO_FILTER, unique: { by: '1' } };
      browser.setFilter(filter);
      await until(() => browser.status().matches.count > 0);
      const saving = savedBy((target) => jobs.save({ filter }, { target }, controls));
      await sleep(1);
      browser.setFilter({ ...NO_FILTER, query: 'other' });
      expect((await saving).text).toBe(text.slice(0, 3200));
      // The tasks that were under way when the window left may be run again.
      expect(blocksCounted((input) => input.filter?.unique)).toBeLessThan((1.5 * 2 * text.length) / 64);
    },
  );
});

test('unique lines come to an end where a range leaves a file empty', () =>
  inWindow({ paths: [folderOf({ a: 'only\n', b: 'x\ny\ny\nz\n' })] }, {}, async ({ browser }) => {
    browser.setFilter({ ...NO_FILTER, unique: {}, range: { from: 2, to: -2 } });
    await until(() => browser.status().matches.isFinal);
    expect(browser.status().matches.count).toBe(1);
  }));

test('a save of unique lines ends while an earlier file keeps growing', () => {
  const folder = folderOf({ a: 'first\n', b: numbered(20_000) });
  return inWindow({ paths: [folder] }, { threads: new ShuffledThreads(1), layout }, async ({ jobs }) => {
    const writer = setInterval(() => fs.appendFileSync(join(folder, 'a'), 'first\n'), 1);
    const saving = savedBy((target) =>
      jobs.save({ filter: { ...NO_FILTER, unique: {} } }, { target }, controls),
    );
    expect((await saving.finally(() => clearInterval(writer))).text).toBe(`first\n${numbered(20_000)}`);
  });
});

test('a save of a cut archive says that it is not whole', () =>
  inWindow({ paths: [writeScratch(gzipSync(numbered(5000)).subarray(0, 5000))] }, {}, async ({ jobs }) => {
    const { caveat } = await savedBy((target) => jobs.save({ filter: NO_FILTER }, { target }, controls));
    expect(caveat).toContain('cut or damaged');
  }));

test('rows of a file that has just been cut give no error, and only the notice shows', () => {
  const path = writeScratch(numbered(100));
  return inWindow({ paths: [path] }, {}, async ({ browser }) => {
    await until(() => browser.status().isIndexed);
    fs.writeFileSync(path, 'fresh\n');
    browser.setFilter({ ...NO_FILTER, query: 'fresh' });
    await expect(browser.screen.rows({ first: 0, count: 50, column: 0 })).rejects.toSatisfy(isCancellation);
    await until(() => browser.status().matches.isFinal);
    expect(browser.status()).toMatchObject({ matches: { count: 1 }, notices: [{ kind: 'change' }] });
  });
});

test('a narrower filter still reads a long last line again when it grows', () => {
  const path = writeScratch('x'.repeat(500));
  return inWindow({ paths: [path] }, { layout }, async ({ browser }) => {
    for (const query of ['ne', 'needle']) {
      browser.setFilter({ ...NO_FILTER, query });
      await until(() => browser.status().matches.isFinal);
    }
    fs.appendFileSync(path, 'needle\n');
    await until(() => browser.status().matches.count === 1);
  });
});

test.skipIf(!isLinux)('Reload gives back the room of an archive', () => {
  const text = numbered(50_000);
  const spoolFolder = newFolder();
  const spooled = () =>
    fs
      .readdirSync('/proc/self/fd')
      .map((fd) => `/proc/self/fd/${fd}`)
      .filter((link) => fs.existsSync(link) && fs.readlinkSync(link).startsWith(spoolFolder))
      .reduce((sum, link) => sum + fs.statSync(link).size, 0);
  return inWindow({ paths: [writeScratch(gzipSync(text))], spoolFolder }, {}, async ({ browser }) => {
    for (let times = 0; times < 2; times++)
      await browser.reload().then(() => until(() => browser.status().isIndexed));
    // It is kept once, and compressed.
    expect(spooled() / text.length).toSatisfy((share) => share > 0.1 && share < 0.6);
  });
});

test('a limit on matches stops early in every file', async () => {
  const { threads, blocksCounted } = watchedThreads();
  const folder = folderOf({ a: numbered(100_000), b: numbered(100_000), c: 'line\n' });
  const lines = { filter: { ...NO_FILTER, query: 'line' }, maxMatches: 1 };
  const { files } = await inTerminal({ paths: [folder] }, { threads, layout }, ({ jobs }) =>
    jobs.count(lines, controls),
  );
  expect(files.map(({ matches }) => matches)).toEqual([1, 1, 1]);
  expect(blocksCounted()).toBeLessThan(files[0].bytes / 64 / 5);
});

test('of a large folder, only the file that has grown is heard of and inspected', () => {
  const folder = folderOf(Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`${at}.log`, 'a\n'])));
  const { threads, tasks } = watchedThreads();
  return inWindow({ paths: [folder] }, { threads }, async ({ browser }) => {
    await until(
      () =>
        browser.status().isIndexed && tasks.findLast(({ name }) => name === 'list').output?.news.length === 0,
    );
    tasks.length = 0;
    fs.appendFileSync(join(folder, '7.log'), 'b\n');
    await until(() => browser.status().lineCount === 301);
    const heard = tasks.flatMap(({ name, input, output }) =>
      name === 'list' ? output.news : name === 'inspect' ? input : [],
    );
    expect(new Set(heard.map(({ path }) => path))).toEqual(new Set([join(folder, '7.log')]));
  });
});

test.skipIf(!isLinux)('names that are not UTF-8 are read, and printed as they are', async () => {
  const folder = newFolder();
  const inner = Buffer.concat([Buffer.from(folder), Buffer.from('/d\xfc', 'latin1')]);
  const path = Buffer.concat([inner, Buffer.from('/caf\xe9.log', 'latin1')]);
  fs.mkdirSync(inner);
  fs.writeFileSync(path, 'a\n');
  fs.writeFileSync(Buffer.concat([path, Buffer.from('.gz')]), gzipSync('b\n'));
  const printed = async (paths) => {
    const pieces = [];
    const onOutput = async (bytes) => void pieces.push(Buffer.from(bytes));
    await inTerminal({ paths }, {}, ({ jobs }) =>
      jobs.print({ filter: NO_FILTER }, { ...TEXT_STYLE, withPaths: true }, { ...controls, onOutput }),
    );
    return Buffer.concat(pieces).toString('latin1');
  };
  expect(await printed([folder])).toBe(`${path.toString('latin1')}.gz:b\n${path.toString('latin1')}:a\n`);
  // As it comes from the command line.
  expect(await printed([path.toString()])).toBe('a\n');
});

test('a selection is saved whole across an archive that is still unpacking, even after Cancel', () => {
  const text = numbered(300_000);
  const folder = folderOf({ a: 'a\n', c: 'c\n' });
  return inWindow({ paths: [folder] }, {}, async (session) => {
    const { browser, jobs } = session;
    await until(() => browser.status().isIndexed);
    const between = session.files().map(({ id }) => ({ ref: { fileId: id, line: 0 } }));
    fs.writeFileSync(join(folder, 'b.gz'), gzipSync(text));
    fs.utimesSync(join(folder, 'b.gz'), 1000, 1000);
    await until(() => session.files().length === 3);
    browser.cancel();
    const saved = await savedBy((target) => jobs.save({ filter: NO_FILTER, between }, { target }, controls));
    expect(saved.text).toBe(`a\n${text}c\n`);
    await until(() => !browser.status().isPaused);
  });
});

test('a save just after a rotated file was packed has its lines', () => {
  const folder = folderOf({ 'app.log': 'old\n' });
  return inWindow({ paths: [folder] }, {}, async ({ jobs }) => {
    fs.writeFileSync(join(folder, 'app.log.1.gz'), gzipSync('old\n'));
    fs.writeFileSync(join(folder, 'app.log'), 'new\n');
    const saved = await savedBy((target) => jobs.save({ filter: NO_FILTER }, { target }, controls));
    expect([saved.text, saved.caveat]).toEqual(['old\nnew\n', undefined]);
  });
});

test('a summary that waited for an archive is out of date only if another file grew meanwhile', async () => {
  for (const [added, state] of [
    ['', 'done'],
    ['late\n', 'stale'],
  ]) {
    const folder = folderOf({ a: 'early\n', 'b.gz': gzipSync('word\n'.repeat(3_000_000)) });
    await inWindow({ paths: [folder] }, { threads: new ShuffledThreads(1) }, async ({ browser }) => {
      browser.cancel();
      browser.panels.summarise({ words: true, aggregates: [] });
      await until(() => browser.status().summary.total > 0);
      fs.appendFileSync(join(folder, 'a'), added);
      await until(() => browser.status().summary.state !== 'running');
      expect(browser.status().summary.state).toBe(state);
    });
  }
});

test('unique lines that start again are not called final meanwhile', () => {
  const folder = folderOf({ a: 'first\n', b: numbered(3000) });
  return inWindow({ paths: [folder] }, { threads: new ShuffledThreads(1), layout }, async ({ browser }) => {
    browser.setFilter({ ...NO_FILTER, unique: {} });
    await until(() => browser.status().matches.isFinal);
    fs.appendFileSync(join(folder, 'a'), 'second\n');
    const finals = new Set();
    while (!finals.has(3002)) {
      const { count, isFinal } = browser.status().matches;
      if (isFinal) finals.add(count);
      await new Promise(setImmediate);
    }
    expect([...finals]).toEqual([3001, 3002]);
  });
});

test('a range is not handed out by a line end that an append has just changed', async () => {
  const path = writeScratch('a\r'.repeat(200));
  const filter = { ...NO_FILTER, range: { to: 1 } };
  await inWindow({ paths: [path] }, { layout, threads: slowToProbe() }, async ({ browser, jobs }) => {
    browser.setFilter(filter);
    await until(() => browser.status().matches.isFinal);
    fs.appendFileSync(path, '\nb\n');
    const { text } = await savedBy((target) => jobs.save({ filter }, { target }, controls));
    expect(text).toBe(`${'a\r'.repeat(200)}\n`);
  });
});

test('unique lines are not summarised without those that a new file has taken first', async () => {
  const folder = folderOf({ 'a.log': 'one\n', 'b.log': 'two\n' });
  let isRotated = false;
  const threads = threadsWith((name, input) => {
    if (name === 'count' && input.filter && !isRotated) {
      isRotated = true;
      fs.renameSync(join(folder, 'a.log'), join(folder, 'a.log.1'));
      fs.writeFileSync(join(folder, 'a.log'), 'two\n');
    }
  });
  await inWindow({ paths: [folder] }, { threads }, async ({ jobs }) => {
    const saving = savedBy((target) =>
      jobs.summarise(
        { filter: { ...NO_FILTER, unique: {} }, spec: { words: true, aggregates: [] } },
        { target, format: 'tsv' },
        controls,
      ),
    );
    await expect(saving.then(({ text }) => text).catch(({ message }) => message)).resolves.toMatch(
      /^1\tone\n1\ttwo\n$|changed while it was being read/,
    );
  });
});

test('a selection is not copied as other lines when an append changes the line end', async () => {
  const path = writeScratch('a\rb\rc\r');
  await inWindow({ paths: [path] }, { threads: slowToProbe() }, async (session) => {
    const { browser, jobs } = session;
    await until(() => browser.status().isIndexed && browser.status().lineCount === 3);
    fs.appendFileSync(path, '\nd\n');
    await until(() => browser.status().bytes === 9);
    const point = { ref: { fileId: session.files()[0].id, line: 1 } };
    const wish = { lineNumbers: false, limit: 100 };
    await expect(jobs.copy({ filter: NO_FILTER, between: [point, point] }, wish, controls)).rejects.toThrow(
      'changed while it was being read',
    );
  });
});
