import * as fs from 'node:fs';
import { join } from 'node:path';
import { setImmediate as tick } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import * as any from '../testing/arbitraries';
import { showControls } from '../../../shared/placeholders';
import { parseQuery } from '../../../shared/query/parse';
import { NO_FILTER } from '../../../shared/view-spec';
import { inWindow, newFolder } from '../testing/fronts';
import { scratchFolder } from '../testing/harness';
import { naiveDocument, naiveLines, naiveWords } from '../testing/naive';
import { ShuffledThreads } from '../testing/shuffled-threads';

// Random steps on a real session. After any of them, every answer must be the naive engine's on the same bytes.

const WORDS = [...any.ASCII_WORDS, 'é', '上'];
const text = fc.oneof(
  any.content(WORDS),
  any.content(any.ASCII_WORDS, ['\r']),
  fc.constantFrom('a\n', 'b', ''),
);
// A range from the end is placed once, and does not slide as the naive one would.
const filter = fc.tuple(any.filter(WORDS), fc.nat(3)).map(([{ range, ...rest }, unique]) => ({
  ...rest,
  range: range && { from: range.from && Math.abs(range.from), to: range.to && Math.abs(range.to) },
  unique: unique === 0 ? {} : undefined,
}));
const kinds = (...names) => fc.constantFrom(...names);
const step = fc.record({
  kind: fc.oneof(
    kinds('append', 'append', 'rotate', 'truncate'),
    kinds('filter', 'filter', 'find', 'find', 'cancel', 'resume', 'reload', 'show summary'),
    kinds('look', 'save', 'copy', 'summarise'),
  ),
  /** Happens while a job is under way. */
  meanwhile: kinds('nothing', 'filter', 'cancel', 'append', 'rotate', 'truncate', 'reload'),
  text,
  filter,
  numbers: fc.array(fc.nat(999), { minLength: 3, maxLength: 3 }),
  ticks: fc.nat(25),
});
const WORD_COUNT = { words: true, aggregates: [] };
const controls = { signal: new AbortController().signal };

/** The files on the disk, oldest first, and what they contain. */
class Disk {
  folder = newFolder();
  files = [];
  rotations = 0;
  hasReplaced = false;

  constructor(isSet, texts) {
    this.isSet = isSet;
    for (const [index, name] of (isSet ? ['a.log', 'b.log.gz', 'c.log'] : ['a.log']).entries()) {
      const [path, bytes] = [join(this.folder, name), Buffer.from(texts[index])];
      fs.writeFileSync(path, name.endsWith('.gz') ? gzipSync(bytes) : bytes);
      this.files.push({ path, bytes });
    }
  }

  get contents() {
    return this.files.map(({ bytes }) => bytes.toString());
  }

  change({ text, numbers: [which, cut] }, kind) {
    const live = this.files.filter(({ path }) => path.endsWith('.log'));
    const file = live[which % live.length];
    // Cut anywhere, also within a character.
    const bytes = Buffer.from(text).subarray(0, cut % 2 ? undefined : cut % 200);
    this.hasReplaced ||= kind !== 'append';
    if (kind === 'rotate') {
      const path = `${file.path}-20260101${String(++this.rotations).padStart(3, '0')}`;
      fs.renameSync(file.path, path);
      if (this.isSet) this.files.splice(this.files.indexOf(file), 0, { ...file, path });
    }
    fs[kind === 'append' ? 'appendFileSync' : 'writeFileSync'](file.path, bytes);
    file.bytes = kind === 'append' ? Buffer.concat([file.bytes, bytes]) : bytes;
  }
}

const finds = new WeakMap();

/** Find has those of the rows, or of all lines, that its own query would keep. */
async function checkFound(browser, disk, rows) {
  const { mode } = browser.screen.filter;
  const { isEverywhere, ...find } = finds.get(browser) ?? {};
  const { found } = browser.status();
  if (!find.query || find.mode !== mode) return;
  const expected = naiveDocument(disk.contents, { ...NO_FILTER, ...find }).filter(
    ({ file, line }) => isEverywhere || rows.some((row) => row.file === file && row.line === line),
  );
  if (!found) return expect(parseQuery({ ...NO_FILTER, ...find }).clauses).toEqual([]);
  expect([found.isFinal, found.count]).toEqual([true, expected.length]);
  const refs = await Promise.all(expected.map((_, at) => browser.screen.lineAt(found.viewId, 'matches', at)));
  expect(refs.map(({ line }) => line + 1)).toEqual(expected.map(({ line }) => line));
}

async function act(kind, step, { browser }, disk) {
  if (kind === 'filter') browser.setFilter(step.filter);
  else if (kind === 'find') {
    const { query, caseSensitive, wholeWord, mode } = step.filter;
    browser.setFilter({ ...browser.screen.filter, ...(mode !== browser.screen.filter.mode && step.filter) });
    finds.set(browser, { query, caseSensitive, wholeWord, isEverywhere: step.ticks % 4 === 0, mode });
    browser.setFind(finds.get(browser));
  } else if (kind === 'cancel' || kind === 'resume' || kind === 'reload') await browser[kind]();
  else if (kind === 'show summary') browser.panels.summarise(WORD_COUNT);
  else if (kind !== 'nothing') disk.change(step, kind);
}

/** Waits for the window to come to rest on the right rows, and returns them. */
async function look({ browser }, disk) {
  const { filter } = browser.screen;
  const expected = naiveDocument(disk.contents, filter);
  browser.resume();
  const readRows = async () => {
    const { matches, isIndexed, lineCount, notices } = browser.status();
    expect([isIndexed, matches?.isFinal ?? true]).toEqual([true, true]);
    expect(lineCount).toBe(disk.contents.flatMap((each) => naiveLines(each)).length);
    expect(matches?.count ?? lineCount).toBe(expected.filter(({ isMatch }) => isMatch).length);
    expect(notices.filter(({ isError }) => isError)).toEqual([]);
    const { rows } = await browser.screen.rows({ viewId: matches?.viewId, first: 0, count: 1000, column: 0 });
    expect(rows.map(({ path, ref, text }) => [path, ref.line + 1, text])).toEqual(
      expected.map(({ file, line, text }) => [disk.isSet ? disk.files[file].path : undefined, line, text]),
    );
    await checkFound(browser, disk, expected);
    return rows;
  };
  return vi.waitFor(readRows, { timeout: 10_000, interval: 3 });
}

/** A line with no end gets its file's before another follows. */
function savedFrom(rows, contents) {
  const endOf = (content) =>
    !content.includes('\n') && content.includes('\r')
      ? '\r'
      : content.includes('\r\n') && !/(?<!\r)\n/.test(content)
        ? '\r\n'
        : '\n';
  const isOpen = ({ original, file }) => !original.endsWith(endOf(contents[file]).at(-1));
  return rows
    .map((row, at) => row.original + (at < rows.length - 1 && isOpen(row) ? endOf(contents[row.file]) : ''))
    .join('');
}

/** Starts a job, and says what it must give for any contents. */
async function startJob(step, session, disk) {
  const { jobs, browser } = session;
  const { filter } = browser.screen;
  const target = { path: join(scratchFolder, 'target'), existing: 'replace' };
  const written = () => fs.readFileSync(target.path, 'utf8');
  if (step.kind === 'save')
    return [
      jobs.save({ filter }, { target }, controls).then(written),
      (all) => savedFrom(naiveDocument(all, filter), all),
    ];
  if (step.kind === 'summarise') {
    const job = jobs.summarise({ filter, spec: WORD_COUNT }, { target, format: 'json' }, controls);
    const counts = () => JSON.parse(written()).map(({ value, count }) => [value, count]);
    return [job.then(counts), (all) => naiveWords(naiveDocument(all, filter), filter)];
  }
  const rows = step.numbers[2] % 2 ? await look(session, disk) : [];
  const ends = step.numbers.slice(0, 2).map((number) => number % rows.length);
  const between = rows.length > 0 ? ends.map((at) => ({ ref: rows[at].ref })) : undefined;
  const job = jobs.copy({ filter, between }, { lineNumbers: false, limit: 1e6 }, controls);
  const copied = (some) => some.map((row) => showControls(row.text)).join('\n');
  // The selected lines stay the same ones, wherever they move.
  const selected =
    between && naiveDocument(disk.contents, filter).slice(Math.min(...ends), Math.max(...ends) + 1);
  return [job.then(({ text }) => text), (all) => copied(selected ?? naiveDocument(all, filter)), between];
}

async function run(step, session, disk) {
  const ticks = async () => {
    for (let left = step.ticks; left > 0; left--) await tick();
  };
  if (step.kind === 'look') return look(session, disk);
  if (!['save', 'copy', 'summarise'].includes(step.kind))
    return act(step.kind, step, session, disk).then(ticks);
  const [job, expectedOf, isSelection] = await startJob(step, session, disk);
  const settled = job.then(
    (answer) => ({ answer }),
    (error) => ({ error }),
  );
  const before = disk.contents;
  await ticks();
  await act(step.meanwhile, step, session, disk);
  const { answer, error } = await settled;
  // A file that changes under a job gives it the old bytes, the new ones or an error, and never a mixture.
  // A selection may also be of a file that has been replaced by one that looks the same.
  if (
    error &&
    (!['nothing', 'filter', 'cancel', 'reload'].includes(step.meanwhile) || (isSelection && disk.hasReplaced))
  )
    return expect(error.message).toMatch(/changed while it was being read|no longer there/);
  expect(error).toBeUndefined();
  // An append may also just complete the last of the old lines.
  const completed = (old, at) => old + /^[^\r\n]*(\r?\n|\r)?/.exec(disk.contents[at].slice(old.length))[0];
  const states = [before, disk.contents, ...(step.meanwhile === 'append' ? [before.map(completed)] : [])];
  expect(states.map(expectedOf)).toContainEqual(answer);
}

test.each([
  ['one file', false],
  ['a folder', true],
])('the window agrees with the naive engine on %s, whatever happens', (_, isSet) =>
  fc.assert(
    fc.asyncProperty(
      fc.tuple(text, text, text),
      fc.array(step, { maxLength: 10, size: 'max' }),
      any.tinyLayout,
      fc.nat(),
      async (texts, steps, layout, seed) => {
        const disk = new Disk(isSet, texts);
        const spec = { paths: [isSet ? disk.folder : disk.files[0].path], read: { encoding: 'utf-8' } };
        await inWindow(spec, { threads: new ShuffledThreads(seed), layout }, async (session) => {
          for (const each of steps) await run(each, session, disk);
          await look(session, disk);
        });
        fs.rmSync(disk.folder, { recursive: true });
      },
    ),
    any.runs(80),
  ),
);
