import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readlinkSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { rgPath } from '@vscode/ripgrep';
import { attempt } from '../../electron/engine/base/attempt';
import { hasCommand } from '../../electron/cli/runtime/system-packages';
import { COMMAND } from '../support/trawl';
import { output, race } from './measure';
import { memoryOf } from './processes';
import { compare, figure, mib, ms, percent, startComparisons, startFigures } from './report';
import { untilIdle, withApp } from './window';
import { ripgrep, type Workbench } from './workbench';

const BYTES = 2 ** 30;
/** The slow packers get one piece, which is then repeated. No decoder looks that far back. */
const PIECE_BYTES = 32 * 2 ** 20;
const FOLDER_FILES = 30;

const pack = (tool: string, input: Buffer): Buffer =>
  execFileSync(tool, ['-c'], { input, maxBuffer: 2 ** 30 });
const count = (path: string): number =>
  Number(output(process.execPath, [COMMAND, '-c', '-q', 'error', path]));

function repeated(path: string, piece: Buffer, times: number): string {
  for (let done = 0; done < times; done++) appendFileSync(path, piece);
  return path;
}

/** What a process's spool files take of the disk. They have no names, but Linux still lists them. */
function spooledBy(pid: number): number {
  return readdirSync(`/proc/${pid}/fd`)
    .map((fd) => `/proc/${pid}/fd/${fd}`)
    .filter((link) => attempt(() => readlinkSync(link)).value?.includes('.spool'))
    .reduce((sum, link) => sum + 512 * statSync(link).blocks, 0);
}

async function inTheTerminal(folder: string, piece: Buffer, plain: string): Promise<void> {
  const against = async (work: string, path: string, peer: () => number, target?: number): Promise<void> =>
    compare(work, await race([() => count(path), peer]), target);
  startComparisons('Count `error` in 1 GiB, packed, as a whole process', 'The peer');
  const ugrep = (): number => Number(output('ugrep', ['-z', '-ci', 'error', `${plain}.gz`]));
  if (hasCommand('ugrep')) await against('gzip, against `ugrep -z`', `${plain}.gz`, ugrep, 1);
  output('zstd', ['-q', plain]);
  await against('zstd, against `rg -z`', `${plain}.zst`, () => ripgrep('-zi', 'error', `${plain}.zst`), 1.5);
  for (const tool of ['xz', 'bzip2']) {
    const path = repeated(join(folder, tool), pack(tool, piece), BYTES / 4 / PIECE_BYTES);
    const piped = (): number =>
      Number(output('sh', ['-c', '"$0" -dc < "$1" | "$2" -ci error', tool, path, rgPath]));
    await against(`${tool}, a quarter as much, against \`${tool} -dc | rg\``, path, piped, 1.5);
  }
  const logs = join(folder, 'logs');
  const packed = pack('gzip', piece);
  mkdirSync(logs);
  for (let file = 0; file < FOLDER_FILES; file++) repeated(join(logs, `${file}.log.gz`), packed, 1);
  await against(
    `${FOLDER_FILES} gzipped logs, against \`rg -z\``,
    logs,
    () => ripgrep('-zi', 'error', logs),
    1,
  );
}

export async function packed(bench: Workbench): Promise<void> {
  const folder = join(bench.folder, 'packed');
  mkdirSync(folder);
  const piece = Buffer.from(bench.sample(PIECE_BYTES));
  const plain = repeated(join(folder, 'app.log'), piece, BYTES / PIECE_BYTES);
  output('gzip', ['-k', plain]);
  await inTheTerminal(folder, piece, plain);

  output('sync', []);
  startComparisons('A later filter on the gzip, once it is unpacked', 'The plain file');
  await bench.withDocument(plain, (plainContext) =>
    bench.withDocument(`${plain}.gz`, async (context) => {
      const { document } = context.catalog;
      while (document.totals().growing > 0) await document.nextChange(AbortSignal.timeout(60_000));
      output('sync', []);
      for (const query of ['error', bench.rareId()]) {
        const contenders = [context, plainContext].map((each) => () => bench.count(each, { query }));
        compare(query === 'error' ? '`error`' : 'A request id', await race(contenders, { rounds: 9 }), 3);
      }
    }),
  );

  const start = performance.now();
  await withApp(bench, [`${plain}.gz`], async (trawl) => {
    await untilIdle(trawl);
    startFigures('The gzip in the window');
    figure('From launch until it is unpacked and counted', performance.now() - start, ms);
    const share = spooledBy(trawl.app.process().pid!) / statSync(plain).size;
    figure('Disk, as a share of its unpacked size', share, percent, 0.4);
    figure('The app then', memoryOf(trawl), mib);
  });
  rmSync(folder, { recursive: true });
}
