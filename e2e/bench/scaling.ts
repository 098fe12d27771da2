import { statSync } from 'node:fs';
import { scan } from '../../electron/engine/view/scan';
import { View } from '../../electron/engine/view/view';
import { formatBytes } from '../../shared/format';
import { NO_FILTER } from '../../shared/view-spec';
import { COMMAND } from '../support/trawl';
import { output, race, type Timing } from './measure';
import { compare, figure, mib, ms, printRow, startComparisons, startFigures } from './report';
import { dropFromCache, ripgrep, signal, type Workbench } from './workbench';

const REGEX = 'blk_-?\\d+ terminating';

const times = (value: number): string => value.toFixed(2);

export async function narrowing(bench: Workbench): Promise<void> {
  const id = bench.rareId();
  startFigures('Typing on');
  await bench.withDocument(bench.file, async (context) => {
    const scanned = async (query: string, earlier: View[] = []): Promise<View> => {
      const view = new View({ ...context, otherViews: () => earlier }, { ...NO_FILTER, query });
      await scan(view, signal);
      return view;
    };
    const [file] = context.catalog.document.files;
    const shareOfBlocks = (view: View): number =>
      Array.from({ length: file!.blocks }).filter((_, block) => view.countedIn(file!).matches.get(block) > 0)
        .length / file!.blocks;
    let length = 1;
    while (length < id.length - 1 && shareOfBlocks(await scanned(id.slice(0, length))) >= 0.1) length++;
    const earlier = await scanned(id.slice(0, length));
    const counting = (known: View[]) => async (): Promise<number> =>
      (await scanned(id.slice(0, length + 1), known)).totals().matches;
    const [narrowed, full] = await race([counting([earlier]), counting([])]);
    if (narrowed!.result !== full!.result) throw new Error('The counts differ');
    figure(
      `One more letter after a query in ${(100 * shareOfBlocks(earlier)).toFixed(1)}% of the blocks, as a share of a full scan`,
      narrowed!.wall / full!.wall,
      times,
      0.2,
    );
  });
}

/** The peak resident memory of the terminal command, in bytes. `maxRSS` would count the process that started it. */
function peakOf(...words: string[]): number {
  const report =
    "const fs=process.getBuiltinModule('fs');process.on('exit',()=>fs.writeSync(1,fs.readFileSync('/proc/self/status')))";
  return (
    1024 *
    Number(
      /^VmHWM:\s+(\d+)/m.exec(
        output(process.execPath, ['--import', `data:text/javascript,${report}`, COMMAND, ...words]),
      )?.[1],
    )
  );
}

export async function wholeProcess(bench: Workbench): Promise<void> {
  startFigures('The terminal command');
  await bench.withFileOf(
    Buffer.from(bench.sample(1000)),
    async (path) => {
      const [ours, node] = await race(
        [
          [COMMAND, '-c', '-q', 'error', path],
          ['-e', '0'],
        ].map((words) => () => output(process.execPath, words)),
        { rounds: 21 },
      );
      figure('`trawl -c` on 1 KB, over `node -e 0`', ours!.wall - node!.wall, ms, 50);
    },
    { bytes: 1 },
  );
  figure(
    'Peak memory, counting with every line matching',
    peakOf('-c', '-q', 'e', bench.file),
    mib,
    200 * 2 ** 20,
  );
  figure(
    'Peak memory, writing those lines',
    peakOf('-o', '/dev/null', '-q', 'e', bench.file),
    mib,
    200 * 2 ** 20,
  );
  const id = bench.rareId();
  const counts: [name: string, ours: string[], peer: string[], target: number][] = [
    ['An id, matching case', ['--case-sensitive', '-q', id], ['-F', id], 0.8],
    ['A regex with a literal', ['--case-sensitive', '-E', '-q', REGEX], [REGEX], 0.9],
    ['A word in any case', ['-q', 'error'], ['-iF', 'error'], 0.5],
    ['A phrase in any case', ['-q', '"connection reset"'], ['-iF', 'connection reset'], 0.5],
  ];
  const countIn = async (path: string, hasTargets: boolean): Promise<void> => {
    startComparisons(`Whole processes on ${formatBytes(statSync(path).size)}`, 'ripgrep');
    for (const [name, words, peer, target] of counts) {
      const ours = (): number => Number(output(process.execPath, [COMMAND, '-c', ...words, path]));
      compare(name, await race([ours, () => ripgrep(...peer, path)]), hasTargets ? target : undefined);
    }
  };
  await countIn(bench.file, false);
  const piece = Buffer.from(bench.sample(2 ** 26, 0.9));
  await bench.withFileOf(piece, (path) => countIn(path, true), { bytes: 4 * bench.bytes });
}

const GROWTH = 10;

/** Both sizes are read from the disk, since the larger may not fit in memory. */
export async function coldAndLarge(bench: Workbench): Promise<void> {
  const count = (path: string): Promise<number> =>
    bench.withDocument(path, (context) => bench.count(context, { query: 'e' }));
  const againstDisk = async (path: string): Promise<Timing> => {
    const expected = ripgrep('-iF', 'e', path);
    const dd = (): number => (output('dd', [`if=${path}`, 'of=/dev/null', 'bs=1M']), expected);
    const timings = await race([() => count(path), dd], { prepare: () => dropFromCache(path) });
    compare(`Index and count ${formatBytes(statSync(path).size)}, every line matching`, timings);
    return timings[0]!;
  };
  startComparisons('A cold disk', '`dd`');
  const small = await againstDisk(bench.file);
  const smallPeak = peakOf('-c', '-q', 'e', bench.file);
  await bench.withFileOf(
    Buffer.from(bench.sample(2 ** 26)),
    async (path) => {
      const large = await againstDisk(path);
      startFigures(`${GROWTH} times the size`);
      printRow('Wall time', `${times(large.wall / small.wall)} times`, `${GROWTH} times`);
      printRow('CPU time', `${times(large.cpu / small.cpu)} times`, `${GROWTH} times`);
      figure(
        'More peak memory in the terminal',
        peakOf('-c', '-q', 'e', path) - smallPeak,
        mib,
        30 * 2 ** 20,
      );
    },
    { bytes: GROWTH * bench.bytes },
  );
}
