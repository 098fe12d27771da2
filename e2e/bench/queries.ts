import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rgPath } from '@vscode/ripgrep';
import { Pool } from '../../electron/engine/threads/pool';
import type { FilterSpec } from '../../shared/view-spec';
import { output, race } from './measure';
import { compare, startComparisons } from './report';
import { ripgrep, type Workbench } from './workbench';

interface Case {
  name: string;
  filter: Partial<FilterSpec>;
  /** Arguments for ripgrep, or a way to count with it. */
  peer: string[] | ((path: string) => number);
  target?: number;
}

function ignoringCase(name: string, query: string, target?: number): Case {
  return { name, filter: { query, mode: 'text' }, peer: ['-iF', '-e', query], target };
}

function regex(where: string, query: string, target: number): Case {
  const filter = { query, mode: 'regex', caseSensitive: true } as const;
  return { name: `Regex, ${where}: \`${query}\``, filter, peer: ['--crlf', '-e', query], target };
}

/** One in ten is a word of the file. The rest look like its words, but have one letter changed. */
function keywords(bench: Workbench, count: number): Case {
  const words = [...new Set(bench.sample(2 ** 25).match(/\b[a-z0-9]{8,20}\b/gi))];
  const anyOf = Array.from({ length: count }, (_, index) => {
    const word = words[Math.floor((index * words.length) / count)]!;
    const at = index % word.length;
    return index % 10 === 0 ? word : `${word.slice(0, at)}${'qxzjw'.charAt(index % 5)}${word.slice(at + 1)}`;
  });
  const list = join(bench.folder, `keywords-${count}.txt`);
  writeFileSync(list, anyOf.join('\n'));
  return {
    name: `${count} keywords, ignoring case`,
    filter: { anyOf },
    peer: ['-iF', '-f', list],
    target: 0.4,
  };
}

function casesFor(bench: Workbench): Case[] {
  const id = bench.rareId();
  const piped = (path: string): number =>
    Number(output('sh', ['-c', '"$0" --no-mmap -iF error "$1" | "$0" -viFc info', rgPath, path]));
  return [
    {
      name: 'A request id, matching case',
      filter: { query: id, caseSensitive: true },
      peer: ['-F', id],
      target: 0.55,
    },
    ignoringCase('`error`, ignoring case', 'error', 0.35),
    ignoringCase('`connection reset`, ignoring case', 'connection reset', 0.35),
    ignoringCase('`e`, in every line', 'e', 0.35),
    { name: '`error -info`', filter: { query: 'error -info' }, peer: piped, target: 0.5 },
    {
      name: '`error OR fatal OR warn`',
      filter: { query: 'error OR fatal OR warn' },
      peer: ['-iF', '-e', 'error', '-e', 'fatal', '-e', 'warn'],
      target: 0.5,
    },
    regex('literal first', 'blk_-?\\d+ terminating', 0.7),
    regex('literal inside', '\\w+ failed \\w+', 0.7),
    regex('literal last', '\\d+\\.\\d+\\.\\d+\\.\\d+:50010', 0.7),
    regex('no literal', '[A-Z]{6}\\s[a-z]', 0.5),
    keywords(bench, 100),
  ];
}

async function run(bench: Workbench, path: string, cases: Case[], oneThread: Pool): Promise<void> {
  await bench.withDocument(path, async (context) => {
    await bench.count(context);
    for (const { name, filter, peer, target } of cases) {
      const timings = await race(
        [
          () => bench.count(context, filter),
          () => (Array.isArray(peer) ? ripgrep(...peer, path) : peer(path)),
          () => bench.count(context, filter, oneThread),
        ],
        { rounds: 3 },
      );
      compare(name, timings, target, (timings[2]!.wall / timings[1]!.wall).toFixed(2));
    }
  });
}

const inCyrillic = (text: string): string =>
  text.replace(/[a-z]/gi, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x3cf));

async function withOneThread(use: (pool: Pool) => Promise<void>): Promise<void> {
  const pool = new Pool(1);
  await pool.warmUp();
  await use(pool).finally(() => pool.close());
}

export function queries(bench: Workbench): Promise<void> {
  startComparisons('Queries', 'ripgrep', 'Ratio on one thread');
  return withOneThread((oneThread) => run(bench, bench.file, casesFor(bench), oneThread));
}

export function otherText(bench: Workbench): Promise<void> {
  const text = bench.sample(2 ** 24);
  const coloured = text.replace(/^\S+|\b(?:INFO|WARN|ERROR|DEBUG)\b/gm, '\x1b[32m$&\x1b[0m');
  const quarter = { bytes: bench.bytes / 4 };
  const files: [Buffer, Case, { bytes?: number; head?: Buffer<ArrayBuffer> }?][] = [
    [
      Buffer.from(inCyrillic(text)),
      ignoringCase('A word in Cyrillic, ignoring case', inCyrillic('error'), 0.5),
    ],
    [
      Buffer.from(text, 'utf16le'),
      ignoringCase('`error` in UTF-16', 'error', 1),
      { head: Buffer.of(0xff, 0xfe) },
    ],
    [Buffer.from(coloured), ignoringCase('`error` among ANSI colours', 'error', 1)],
    [
      Buffer.from(`${'a'.repeat(999)}\n`.repeat(4096)),
      ignoringCase('1,000 `a`s in lines of 999', 'a'.repeat(1000)),
      quarter,
    ],
    [Buffer.from(text), keywords(bench, 10_000), { bytes: bench.bytes / 16 }],
    [Buffer.from('a\nb\n'.repeat(2 ** 20)), ignoringCase('`a` in lines of one letter', 'a'), quarter],
  ];
  startComparisons('Other kinds of text', 'ripgrep', 'Ratio on one thread');
  return withOneThread(async (oneThread) => {
    for (const [piece, each, options] of files) {
      await bench.withFileOf(piece, (path) => run(bench, path, [each], oneThread), options);
    }
  });
}
