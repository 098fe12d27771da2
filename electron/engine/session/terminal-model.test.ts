import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { NO_FILTER } from '../../../shared/view-spec';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { following, inTerminal, newFolder, TEXT_STYLE, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';
import { naiveDocument, naiveWords } from '../testing/naive';
import { ShuffledThreads } from '../testing/shuffled-threads';

/** No spool can be made here, so an answer that needs one fails. */
const NO_SPOOL = join(import.meta.filename, 'spool');
const NUMBERED = { ...TEXT_STYLE, lineNumbers: true };

const JOBS = {
  print: [
    (jobs, lines, { controls }) => jobs.print(lines, NUMBERED, controls),
    (rows) => rows.map((row) => `${row.line}${row.isMatch ? ':' : '-'}${row.text}\n`).join(''),
  ],
  count: [
    async (jobs, lines, { controls }) => {
      const outcome = await jobs.count(lines, controls);
      await controls.onOutput(
        Buffer.from(String(outcome.files.reduce((sum, { matches }) => sum + matches, 0))),
      );
      return outcome;
    },
    (rows) => String(rows.filter(({ isMatch }) => isMatch).length),
  ],
  summarise: [
    (jobs, lines, { controls }) =>
      jobs.summarise({ ...lines, spec: { words: true, aggregates: [] } }, { format: 'tsv' }, controls),
    (rows, filter) =>
      naiveWords(rows, filter)
        .map(([word, count]) => `${count}\t${word}\n`)
        .join(''),
  ],
};

/** Runs `use` on a named pipe, to which `feed` writes. */
async function withPipe(feed, use) {
  const path = join(newFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  const feeding = open(path, 'w').then((pipe) =>
    feed((bytes) => pipe.writeFile(bytes))
      // An answer that has had enough closes the pipe.
      .catch((error) => expect(error.code ?? error).toBe('EPIPE'))
      .finally(() => pipe.close()),
  );
  const [answer] = await Promise.all([use(path), feeding]);
  return answer;
}

const inPieces = (bytes, sizes) => async (write) => {
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    await write(bytes.subarray(at, (at += sizes[turn] ?? 4096)));
    if (turn < sizes.length) await sleep(turn % 3 ? 1 : 12);
  }
};

const answerOf = (job, spec, bench, lines) =>
  inTerminal(spec, bench, async ({ jobs }, terminal) => {
    const { notices } = await job(jobs, lines, terminal);
    expect(notices.filter(({ isError }) => isError)).toEqual([]);
    return terminal.text;
  });

describe.skipIf(process.platform === 'win32')('a pipe', () => {
  const layout = any.tinyLayout.filter(({ blockBytes }) => blockBytes >= 16);
  const filter = fc
    .tuple(any.filter(any.ASCII_WORDS), fc.nat(5))
    .map(([rest, unique]) => ({ ...rest, unique: unique ? undefined : {} }));
  const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 9000 })), {
    maxLength: 12,
  });

  test('and archives give the naive answer in one pass, and spool only for a range from the end', () =>
    fc.assert(
      fc.asyncProperty(
        fc.record({
          text: any.content(any.ASCII_WORDS),
          filter,
          layout,
          sizes,
          seed: fc.nat(),
          job: fc.constantFrom(...Object.keys(JOBS)),
          isSet: fc.boolean(),
          maxMatches: fc.option(fc.integer({ min: 1, max: 40 }), { nil: undefined, freq: 2 }),
        }),
        async ({ text, filter, layout, sizes, seed, job, isSet, maxMatches }) => {
          if (maxMatches) filter = { ...filter, before: 0, after: 0 };
          // Twice what the ring takes, which in turn takes the 16 KiB that settle the reading.
          const long = `${text}\n`.repeat(Math.ceil(48_000 / (text.length + 1))) + text;
          const bench = { threads: new ShuffledThreads(seed), layout: { ...layout, ringBytes: 24_000 } };
          const looksBack = Object.values(filter.range ?? {}).some((end) => end < 0);
          const others = isSet ? [text, long] : [];
          const packed = others.map((each) => writeScratch(gzipSync(each)));
          const answer = await withPipe(inPieces(Buffer.from(long), sizes), (path) =>
            answerOf(
              JOBS[job][0],
              { paths: [path, ...packed], ...(!looksBack && { spoolFolder: NO_SPOOL }) },
              bench,
              { filter, maxMatches },
            ),
          );
          const rows = naiveDocument([long, ...others], filter);
          const kept = [0, 1, 2].flatMap((at) => rows.filter(({ file }) => file === at).slice(0, maxMatches));
          expect(answer).toBe(JOBS[job][1](kept, filter));
        },
      ),
      any.runs(40),
    ));

  test('gives what the same bytes give from a file, however they arrive', () => {
    const cell = fc.constantFrom('a', 'k', '1', '2.5', 'é', '"x\ny"', '');
    const table = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 150, size: 'max' });
    const text = fc.oneof(
      table.map((rows) =>
        rows
          .map((cells) => `${cells}\n`)
          .join('')
          .repeat(3),
      ),
      any.content([...any.ASCII_WORDS, 'é', '\r']),
    );
    const encoding = fc.constantFrom('utf-8', 'utf-8', 'windows-1252', 'utf-16le');
    const job = fc.constantFrom(
      (jobs, _, { controls }) => jobs.print({ filter: { ...NO_FILTER, query: 'a' } }, NUMBERED, controls),
      (jobs, _, { controls }) =>
        jobs.print({ filter: { ...NO_FILTER, query: '@1!=k', after: 1 } }, NUMBERED, controls),
      (jobs, _, { controls }) => jobs.save({ filter: { ...NO_FILTER, query: '@1!=k' } }, {}, controls),
      (jobs, _, { controls }) =>
        jobs.summarise({ filter: NO_FILTER, spec: { aggregates: ['2'] } }, { format: 'tsv' }, controls),
    );
    return fc.assert(
      fc.asyncProperty(
        text,
        encoding,
        job,
        any.tinyLayout,
        sizes,
        fc.nat(),
        async (text, encoding, job, layout, sizes, seed) => {
          const bytes = iconv.encode(text, encoding);
          const answer = (path) =>
            answerOf(job, { paths: [path] }, { threads: new ShuffledThreads(seed), layout });
          expect(await withPipe(inPieces(bytes, sizes), answer)).toBe(await answer(writeScratch(bytes)));
        },
      ),
      any.runs(60),
    );
  });

  test.each([
    ['plain lines', 'x one\n', 'x', 'x one\n'],
    ['UTF-8', 'x é\nx hal', 'x', 'x é\n'],
    ['control characters', 'x\x01a\x01\n', 'x', 'x\x01a\x01\n'],
    ['text with a NUL', 'x\0b\n', 'x', 'x\0b\n'],
    ['JSON', '{"a":1}\n{"a":2}\n', '@a=2', '{"a":2}\n'],
  ])('of %s is printed while it is still open', async (_, written, query, expected) => {
    let terminal;
    const feed = async (write) => {
      await write(written);
      await until(() => terminal?.text);
      expect(terminal.text).toBe(expected);
    };
    await withPipe(feed, (path) =>
      inTerminal({ paths: [path] }, {}, ({ jobs }, own) =>
        jobs.print({ filter: { ...NO_FILTER, query } }, TEXT_STYLE, (terminal = own).controls),
      ),
    );
  });

  test.each([
    ['a stray byte', Buffer.from('a\nb caf\xe9\n', 'latin1'), 'b', 'b café\n'],
    ['a short table', 'k,v\na,1\n', '@v=1', 'a,1\n'],
  ])(
    'that falls quiet after %s is printed in the end, with a notice',
    async (_, written, query, expected) => {
      let terminal;
      const feed = async (write) => {
        await write(written);
        await until(() => terminal?.text);
      };
      const { notices } = await withPipe(feed, (path) =>
        inTerminal({ paths: [path] }, {}, ({ jobs }, own) =>
          jobs.print({ filter: { ...NO_FILTER, query } }, TEXT_STYLE, (terminal = own).controls),
        ),
      );
      expect([terminal.text, notices[0].kind]).toEqual([expected, 'undecided']);
    },
  );

  test.each([
    ['a count with a limit', (jobs, controls) => jobs.count({ filter: NO_FILTER, maxMatches: 1 }, controls)],
    ['a save to the output', (jobs, controls) => jobs.save({ filter: NO_FILTER }, {}, controls)],
  ])('gives %s without waiting for its end', async (_, job) => {
    let terminal, outcome;
    const feed = async (write) => {
      await write('one\ntwo\n');
      await until(() => outcome ?? terminal?.text);
      expect(outcome?.files[0].matches ?? terminal.text).toBe(outcome ? 1 : 'one\ntwo\n');
    };
    await withPipe(feed, (path) =>
      inTerminal(
        { paths: [path] },
        {},
        async ({ jobs }, own) => (outcome = await job(jobs, (terminal = own).controls)),
      ),
    );
  });
});

test('an encoding that shows only after the ring has gone round is still found', async () => {
  const tail = 'Ошибка подключения к базе данных\n'.repeat(2000);
  const bytes = iconv.encode(
    `id,note\n${'1,plain\n'.repeat(500_000)}${tail.replaceAll('О', '2,О')}`,
    'windows-1251',
  );
  const bench = { layout: { ...STANDARD_LAYOUT, ringBytes: 2 ** 21 } };
  for (const query of ['ошибка', '@note~ошибка']) {
    const spec = { paths: [writeScratch(gzipSync(bytes))], spoolFolder: NO_SPOOL };
    expect(await answerOf(JOBS.count[0], spec, bench, { filter: { ...NO_FILTER, query } })).toBe('2000');
  }
});

test('a line that is longer than the ring is spooled', async () => {
  const text = `a\n${'long '.repeat(30_000)}a\nb\na\n`;
  const bench = { layout: { ...STANDARD_LAYOUT, blockBytes: 256, ringBytes: 30_000 } };
  const filter = { ...NO_FILTER, query: 'a' };
  const answer = await answerOf(JOBS.print[0], { paths: [writeScratch(gzipSync(text))] }, bench, { filter });
  expect(answer).toBe(JOBS.print[1](naiveDocument([text], filter)));
});

test.each([[undefined], [['*.log']]])(
  'a followed folder has every line printed once, with the globs %s',
  (globs) =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.tuple(fc.constantFrom('append', 'append', 'rotate', 'pack', 'copy and truncate'), fc.boolean()),
          { maxLength: 8, size: 'max' },
        ),
        any.tinyLayout,
        fc.nat(),
        // A longer file is told from a rewritten one by its times too.
        fc.constantFrom(0, 0, 70_000),
        async (steps, layout, seed, padding) => {
          const folder = newFolder();
          const live = join(folder, 'app.log');
          const lines = [];
          const append = () =>
            fs.appendFileSync(live, (lines[lines.length] = `line ${lines.length}${'.'.repeat(padding)}\n`));
          const rotated = () => fs.readdirSync(folder).filter((name) => name !== 'app.log');
          const shift = () => {
            for (const name of rotated().sort().reverse())
              fs.renameSync(
                join(folder, name),
                join(
                  folder,
                  name.replace(/\d+/, (number) => Number(number) + 1),
                ),
              );
          };
          append();
          await following(
            { paths: [folder], globs },
            { threads: new ShuffledThreads(seed), layout: padding ? STANDARD_LAYOUT : layout },
            async (terminal) => {
              const printed = () => terminal.text.match(/.*\n/g) ?? [];
              const caughtUp = () => until(() => lines.every((line) => printed().includes(line)));
              for (const [kind, waits] of steps) {
                // What is cut away, or comes and goes under a name that is left out, can only be seen in time.
                if (waits || kind === 'copy and truncate' || (globs && kind === 'rotate')) await caughtUp();
                if (kind === 'rotate') {
                  append();
                  shift();
                  fs.renameSync(live, `${live}.1`);
                } else if (kind === 'copy and truncate') {
                  if (!globs) append();
                  shift();
                  fs.copyFileSync(live, `${live}.1`);
                  fs.truncateSync(live);
                } else if (kind === 'pack') {
                  for (const path of rotated()
                    .filter((name) => !name.endsWith('.gz'))
                    .map((name) => join(folder, name))) {
                    fs.writeFileSync(`${path}.gz`, gzipSync(fs.readFileSync(path)));
                    fs.utimesSync(`${path}.gz`, 1000, 1000);
                    fs.rmSync(path);
                  }
                }
                append();
              }
              await caughtUp();
              // Long enough for a repeat to show.
              await sleep(globs ? 0 : 300);
              expect(printed().sort()).toEqual(lines.toSorted());
            },
          );
        },
      ),
      any.runs(20),
    ),
);
