import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { tarOf, zipOf } from '../testing/archives';
import { folderOf, inTerminal, inWindow, newFolder, Terminal, TEXT_STYLE } from '../testing/fronts';
import { ShuffledThreads } from '../testing/shuffled-threads';

const STYLE = { ...TEXT_STYLE, lineNumbers: true, withPaths: true };
const NAMES = [
  'app.log',
  'app.log.1',
  'app.log.2',
  'app.log.10',
  'web/a',
  'web/b',
  `${'d/'.repeat(60)}e`,
  'é',
];

const WRAPPERS = {
  tar: tarOf,
  'tar.gz': (entries) => gzipSync(tarOf(entries)),
  zip: zipOf,
  'stored zip': (entries) => zipOf(entries, true),
  'zip.gz': (entries) => gzipSync(zipOf(entries)),
  'a tar in a zip': (entries) => zipOf([['x', tarOf(entries)]], true),
};
const PACKERS = [(text) => text, (text) => text, gzipSync, (text) => zipOf([['x', gzipSync(text)]])];

const member = fc
  .tuple(
    fc.constantFrom(...NAMES),
    any.content(any.ASCII_WORDS),
    fc.constantFrom(1, 1, 30),
    fc.constantFrom(...PACKERS),
  )
  .map(([name, text, times, pack]) => ({ name, text: text.repeat(times), pack }));

test('an archive reads as the folder that it was made of, from a file or a pipe, in both fronts', () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(member, { selector: ({ name }) => name, minLength: 2 }),
      fc.constantFrom(...Object.keys(WRAPPERS)),
      fc.constantFrom('terminal', 'terminal', 'window', ...(process.platform === 'win32' ? [] : ['pipe'])),
      fc.record({
        filter: any.filter(any.ASCII_WORDS),
        maxMatches: fc.constantFrom(undefined, undefined, 2),
      }),
      fc.constantFrom(undefined, undefined, ['app*'], ['!web/**']),
      any.tinyLayout,
      fc.nat(),
      async (members, wrapper, front, lines, globs, layout, seed) => {
        const folder = newFolder();
        for (const { name, text } of members) {
          mkdirSync(dirname(join(folder, name)), { recursive: true });
          writeFileSync(join(folder, name), text);
        }
        const bytes = WRAPPERS[wrapper](members.map(({ name, text, pack }) => [name, pack(text)]));
        const archive = join(folderOf(front === 'pipe' ? {} : { b: bytes }), 'b');
        if (front === 'pipe') execFileSync('mkfifo', [archive]);
        const printed = (open, path, bench) =>
          open({ paths: [path], globs }, bench, async ({ jobs }) => {
            const terminal = new Terminal();
            const { caveat } = await jobs.print(lines, STYLE, terminal.controls);
            return [terminal.text.replaceAll(path, ''), caveat];
          });
        const bench = {
          layout: { ...layout, blockBytes: 64, chunkBytes: 128, longLineBytes: 128 },
          threads: new ShuffledThreads(seed),
        };
        const [answer] = await Promise.all([
          printed(front === 'window' ? inWindow : inTerminal, archive, bench),
          front === 'pipe' && writeFile(archive, bytes),
        ]);
        expect(answer).toEqual(await printed(inTerminal, folder, {}));
      },
    ),
    any.runs(40),
  ));
