import { appendFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LEVELS } from '../../../shared/time/levels';
import { DAY, formatTime, MINUTE, UTC } from '../../../shared/time/zone';
import { NO_FILTER } from '../../../shared/view-spec';
import { logLayout, runs } from '../testing/arbitraries';
import { following, inTerminal, inWindow, newFolder, TEXT_STYLE, until } from '../testing/fronts';
import { linesOfLog, LOG_WORDS, logs } from '../testing/logs';
import { naiveRows } from '../testing/naive-time';
import { ShuffledThreads } from '../testing/shuffled-threads';

const seldom = (arbitrary, usual) => fc.oneof(fc.constant(usual), arbitrary);
const wishes = fc.record({
  ends: fc.tuple(seldom(fc.nat(), undefined), seldom(fc.nat(), undefined)),
  level: seldom(fc.integer({ min: 1, max: 6 }), 0),
  terms: fc.array(
    fc.record({ word: fc.constantFrom(...LOG_WORDS), negated: fc.constantFrom(false, false, true) }),
    { maxLength: 2 },
  ),
  before: fc.constantFrom(0, 0, 0, 1, 3),
  after: fc.constantFrom(0, 0, 0, 1, 3),
  entries: fc.boolean(),
  merge: fc.boolean(),
});
const someLogs = (styles?) => fc.array(logs(styles), { minLength: 1, maxLength: 3 });
const read = { time: { zone: UTC } };

/** The ends of the range are times that the logs have. */
function filtersFor(made, { ends, ...wish }) {
  const times = made.flatMap(({ entries }) => entries.map(({ time }) => time)).filter(Number.isFinite);
  const [from = -Infinity, to = Infinity] = ends.map((end) => times[end % times.length]);
  const typed = (time) => (Number.isFinite(time) ? formatTime(time, '+01:00') : undefined);
  const { terms, level, ...rest } = wish;
  const query = terms.map(({ word, negated }) => (negated ? '-' : '') + word).join(' ');
  const filter = {
    ...NO_FILTER,
    ...rest,
    query,
    since: typed(from),
    until: typed(to),
    level: level ? LEVELS[level] : undefined,
  };
  return { filter, naive: { ...wish, from, to } };
}

const textOf = (lines, ending = '\n') => lines.map((line) => line + ending).join('');

/** Each was last written at the time of its last entry. */
function write(made, encode = (text) => text, ending = '\n') {
  const folder = newFolder();
  return made.map((log, at) => {
    const path = join(folder, `${at}.${log.style === 'table' ? 'csv' : 'log'}`);
    writeFileSync(path, encode(textOf(linesOfLog(log), ending)));
    const modified = new Date((log.entries.at(-1).time || 0) + DAY / 2);
    utimesSync(path, modified, modified);
    return path;
  });
}

const ENCODERS = {
  plain: (text) => text,
  wide: (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  packed: (text) => gzipSync(text),
};

test('the terminal keeps, counts, merges and sums up entries as a naive reading does', async () => {
  const property = fc.asyncProperty(
    fc.record({
      made: someLogs(),
      wish: wishes,
      maxMatches: seldom(fc.nat(4), undefined),
      layout: logLayout,
      seed: fc.nat(),
      encoder: fc.constantFrom('plain', 'plain', 'wide', 'packed'),
    }),
    async ({ made, wish, maxMatches, layout, seed, encoder }) => {
      const { filter, naive } = filtersFor(made, wish);
      const rows = naiveRows(made, { ...naive, maxMatches });
      const paths = write(made, ENCODERS[encoder]);
      const answer = (job) =>
        inTerminal({ paths, read }, { layout, threads: new ShuffledThreads(seed) }, ({ jobs }, terminal) =>
          job(jobs, terminal.controls).then((outcome) => ({ ...outcome, text: terminal.text })),
        );
      const lines = { filter, maxMatches };

      const { text } = await answer((jobs, controls) =>
        jobs.print(lines, { ...TEXT_STYLE, lineNumbers: true }, controls),
      );
      expect(text).toBe(
        textOf(rows.map(({ line, isMatch, text }) => `${line + 1}${isMatch ? ':' : '-'}${text}`)),
      );
      const saved = await answer((jobs, controls) => jobs.save(lines, {}, controls));
      const { files, found } = await answer((jobs, controls) => jobs.count(lines, controls));
      expect([found, saved.found]).toEqual([rows.length > 0, rows.length > 0]);
      expect(files.map(({ hasMatch }) => hasMatch)).toEqual(
        paths.map((_, at) => rows.some(({ file }) => file === at)),
      );
      const counted = rows.filter(({ counts }) => counts);
      expect(files.map(({ matches }) => matches)).toEqual(
        paths.map((_, at) => counted.filter(({ file }) => file === at).length),
      );

      const overview = await answer((jobs, controls) => jobs.overview(lines, controls));
      for (const [at, { entries, earliest, latest, levels }] of overview.files.entries()) {
        const own = [
          ...new Map(
            counted.filter(({ file, entry }) => file === at && entry >= 0).map((row) => [row.entry, row]),
          ).values(),
        ];
        const times = own.map(({ time }) => time).filter(Number.isFinite);
        const ends = [Math.min(...times), Math.max(...times)].map((time) =>
          times.length > 0 ? formatTime(time, UTC) : null,
        );
        expect([entries, earliest, latest]).toEqual([own.length, ...ends]);
        expect(Object.values(levels)).toEqual(
          LEVELS.map((_, level) => own.filter((row) => row.level === level).length),
        );
      }
      if (made.every(({ style }) => style === 'none')) return;
      const step = 720 * MINUTE;
      const { bars } = await answer((jobs, controls) => jobs.histogram(lines, step, controls));
      const starts = counted
        .filter(({ time, startsEntry }) => time && (startsEntry || wish.terms.length > 0))
        .map(({ time }) => time - (time % step));
      expect(bars.flatMap(({ start, count }) => Array(count).fill(Date.parse(start)))).toEqual(
        starts.sort((a, b) => a - b),
      );
    },
  );
  await fc.assert(property, { ...runs(120), endOnFailure: true });
});

async function settled({ browser }, lineCount) {
  await until(() => {
    const status = browser.status();
    return status.isIndexed && !status.hasWork && !browser.hasWork && status.lineCount === lineCount;
  });
  return browser.status();
}

test('the window shows, finds and copies the same rows, also after appends', async () => {
  const property = fc.asyncProperty(
    fc.record({
      made: someLogs(),
      wish: wishes,
      layout: logLayout,
      seed: fc.nat(),
      cuts: fc.array(fc.double({ min: 0.3, max: 1, noNaN: true }), { maxLength: 2 }),
      picks: fc.tuple(fc.nat(), fc.nat()),
    }),
    async ({ made, wish, layout, seed, cuts, picks }) => {
      const { filter, naive } = filtersFor(made, wish);
      const paths = write(made);
      const first = Buffer.from(textOf(linesOfLog(made[0])));
      // A log with no years would take them from the time of the append.
      const sizes = [
        ...(made[0].style === 'syslog'
          ? []
          : cuts.map((cut) => Math.floor(cut * first.length)).sort((a, b) => a - b)),
        first.length,
      ];
      if (sizes.length > 1) writeFileSync(paths[0], first.subarray(0, sizes[0]));
      await inWindow({ paths, read }, { layout, threads: new ShuffledThreads(seed) }, async (session) => {
        const { browser, jobs } = session;
        const { screen } = browser;
        const word = LOG_WORDS[seed % LOG_WORDS.length];
        browser.setFilter(filter);
        browser.setFind({ query: word, caseSensitive: true, wholeWord: false, isEverywhere: false });
        for (const [at, size] of sizes.slice(1).entries()) {
          await until(() => !browser.hasWork);
          appendFileSync(paths[0], first.subarray(sizes[at], size));
          await until(() => browser.status().bytes >= size);
        }
        const bytes = made.reduce((sum, log) => sum + Buffer.byteLength(textOf(linesOfLog(log))), 0);
        await until(() => browser.status().bytes === bytes);
        const everything = naiveRows(made, {
          ...naive,
          from: -Infinity,
          to: Infinity,
          level: 0,
          terms: [],
          entries: false,
        });
        const status = await settled(session, everything.length);
        const fileOf = ({ fileId }) =>
          Number(basename(session.files().find(({ id }) => id === fileId).path)[0]);
        const refOf = ({ file, line }) => ({ fileId: session.files()[file].id, line });

        await until(() => browser.status().found.isFinal);
        const { found } = browser.status();
        const shown = status.matches ? naiveRows(made, naive) : everything;
        const withWord = shown.filter(({ text }) => text.includes(word));
        expect(found.count).toBe(withWord.length);
        for (const [at, row] of withWord.slice(0, 8).entries()) {
          expect(await screen.lineAt(found.viewId, 'matches', at)).toEqual(refOf(row));
          expect(await screen.rankOf(found.viewId, refOf(row))).toMatchObject({
            matchesBefore: at,
            isMatch: true,
          });
        }
        const bins = await screen.matchMap(found.viewId, true);
        expect(bins.reduce((sum, count) => sum + count)).toBeCloseTo(withWord.length);

        for (const [viewId, rows] of [
          [undefined, everything],
          ...(status.matches ? [[status.matches.viewId, naiveRows(made, naive)]] : []),
        ]) {
          const [from, to] = picks.map((pick) => pick % Math.max(1, rows.length)).sort((a, b) => a - b);
          const answer = await screen.rows({ viewId, first: from, count: 1000, column: 0 });
          expect(answer.rowCount).toBe(rows.length);
          const facts = (file, line, isContext, time, level) => [
            file,
            line,
            isContext,
            ...(made[file].style === 'none' ? [] : [time || undefined, level]),
          ];
          expect(
            answer.rows.map(({ ref, isContext, entry }) =>
              facts(fileOf(ref), ref.line, isContext, entry?.time, entry?.level),
            ),
          ).toEqual(
            rows
              .slice(from)
              .map(({ file, line, isMatch, time, level }) => facts(file, line, !isMatch, time, level)),
          );
          if (rows.length === 0) continue;
          expect(await screen.lineAt(viewId, 'rows', to)).toEqual(refOf(rows[to]));
          const errors = rows.filter(
            ({ file, entry, level }, at) =>
              level >= 5 && !rows.slice(0, at).some((row) => row.file === file && row.entry === entry),
          );
          const visited = [];
          for (let ref = refOf(rows[0]); ref; visited.push(ref))
            ref = await screen.nextError(viewId, { from: ref, step: 1, isIncluded: visited.length === 0 });
          expect(visited).toEqual([...errors.map(refOf), undefined]);
          const anyLine = everything[picks[0] % everything.length];
          const placeOf = (row) =>
            everything.findIndex(({ file, line }) => file === row.file && line === row.line);
          const earlier = rows.filter((row) => placeOf(row) < placeOf(anyLine));
          expect(await screen.rankOf(viewId, refOf(anyLine))).toMatchObject({
            rowsBefore: earlier.length,
            matchesBefore: earlier.filter(({ counts }) => counts).length,
          });
          const between = [{ ref: refOf(rows[to]) }, { ref: refOf(rows[from]) }];
          const lines = {
            filter: viewId === undefined ? { ...NO_FILTER, merge: wish.merge } : filter,
            between,
          };
          const { text } = await jobs.copy(
            lines,
            { lineNumbers: false, limit: 1e6 },
            { signal: new AbortController().signal },
          );
          expect(text).toBe(
            rows
              .slice(from, to + 1)
              .map((row) => row.text)
              .join('\n'),
          );
        }

        const timed = everything.filter(({ startsEntry, time }) => startsEntry && time);
        if (timed.length === 0) return;
        const { bars, isExact, from, to } = await screen.timeline({ bars: 40 });
        const inBars = (rows) =>
          bars.map(({ start, end }) =>
            rows.filter(({ time }) => time >= Math.max(from, start) && time < Math.min(to, end)),
          );
        expect(isExact).toBe(true);
        expect(bars.map(({ levels }) => levels)).toEqual(
          inBars(timed).map((rows) =>
            LEVELS.map((_, level) => rows.filter((row) => row.level === level).length),
          ),
        );
        const wanted = timed[picks[1] % timed.length].time;
        expect(await screen.entryAtTime(wanted)).toEqual(
          refOf(timed.filter(({ time }) => time === wanted).sort((a, b) => a.file - b.file)[0]),
        );
        const at = picks[0] % everything.length;
        const isError = ({ startsEntry, level, file }) =>
          startsEntry && level >= 5 && (wish.merge || made[file].style !== 'none');
        if (made.some(({ style }) => style === 'none')) return;
        for (const [step, found] of [
          [1, everything.slice(at + 1).find(isError)],
          [-1, everything.slice(0, at).findLast(isError)],
        ])
          expect(
            await screen.nextError(undefined, { from: refOf(everything[at]), step, isIncluded: false }),
          ).toEqual(found && refOf(found));
      });
    },
  );
  await fc.assert(property, { ...runs(80), endOnFailure: true });
});

test('following prints each line once, however the entries arrive', async () => {
  const property = fc.asyncProperty(
    fc.record({
      log: logs(['iso', 'bare', 'json']),
      wish: wishes,
      layout: logLayout,
      cuts: fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { maxLength: 3 }),
    }),
    async ({ log, wish, layout, cuts }) => {
      // One more entry shows that the last has ended.
      const closing = { time: NaN, level: 0, lines: [log.entries[0].lines[0]] };
      const made = [{ ...log, entries: [...log.entries, { ...log.entries[0], lines: closing.lines }] }];
      const { filter, naive } = filtersFor(made, { ...wish, before: 0 });
      const bytes = Buffer.from(textOf(linesOfLog(made[0])));
      const start = Buffer.byteLength(textOf(linesOfLog({ ...log, entries: log.entries.slice(0, 4) })));
      const sizes = [
        start,
        ...cuts.map((cut) => start + Math.floor(cut * (bytes.length - start))).sort((a, b) => a - b),
        bytes.length,
      ];
      const path = join(newFolder(), 'a.log');
      writeFileSync(path, bytes.subarray(0, start));
      const rows = naiveRows(made, naive);
      const [sure, all] = [rows.filter(({ entry }) => entry < log.entries.length), rows].map((some) =>
        textOf(some.map(({ text }) => text)),
      );
      await following(
        { paths: [path], read },
        { layout },
        async (terminal) => {
          for (const [at, size] of sizes.slice(1).entries()) {
            await new Promise((resolve) => setTimeout(resolve, 25));
            appendFileSync(path, bytes.subarray(sizes[at], size));
          }
          await until(() => terminal.text.length >= sure.length);
          expect(all.slice(0, terminal.text.length)).toBe(terminal.text);
        },
        filter,
      );
    },
  );
  await fc.assert(property, { ...runs(40), endOnFailure: true });
});

test.each([
  [{ entries: true, query: 'ERROR cause' }, 1],
  [{ level: 'error' }, 1],
  [{ since: 'start+1s', until: '10:00:07' }, 1],
  [{ since: '10:00:06', until: 'start+2s' }, 0],
  [{ since: '2026-03-14 10:00:06', until: '2026-03-14 10:00:07' }, 12],
])('a followed log that starts with a banner alone is a log all the same: %j', async (filter, banner) => {
  const path = join(newFolder(), 'a.log');
  writeFileSync(path, 'Starting up\n'.repeat(banner));
  const entry = '2026-03-14 10:00:06 ERROR d\n  cause z\n';
  const use = async (terminal) => {
    await new Promise((resolve) => setTimeout(resolve, 300));
    appendFileSync(path, `2026-03-14 10:00:05 INFO c\n${entry}2026-03-14 10:00:07 INFO e\n`);
    await until(() => terminal.text.length >= entry.length);
    expect(terminal.text).toBe(entry);
  };
  await following({ paths: [path] }, {}, use, { ...NO_FILTER, ...filter });
});
