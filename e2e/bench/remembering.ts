import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { IndexCache } from '../../electron/engine/files/remember/index-cache';
import { readRows } from '../../electron/engine/view/rows';
import { scan } from '../../electron/engine/view/scan';
import { View, type ViewContext } from '../../electron/engine/view/view';
import { NO_FILTER } from '../../shared/view-spec';
import { COMMAND, environmentIn } from '../support/trawl';
import { output, race } from './measure';
import { compare, figure, ms, percent, startComparisons, startFigures } from './report';
import { ripgrep, signal, type Workbench } from './workbench';

const GROWTH = 4;
const ID = 'req-3f9a6c1d-77b2-4e85-a0c4-d91e5f28b6a3';

/** Each with the same for ripgrep. The last three are of the kinds that the index cannot help. */
const QUERIES: [name: string, ours: string[], peer: string[], target?: number][] = [
  ['A request id', ['-q', ID], ['-iF', ID], 0.1],
  ['Its first eight digits', ['-q', ID.slice(4, 12)], ['-iF', ID.slice(4, 12)]],
  ['A regex that holds most of it', ['-E', '-q', `\\w+${ID.slice(3, 27)}`], ['-i', `\\w+${ID.slice(3, 27)}`]],
  ['`error`, which most blocks have', ['-q', 'error'], ['-iF', 'error']],
  ['Three letters, `xyz`', ['-q', 'xyz'], ['-iF', 'xyz']],
  ['An exclusion, `-info`', ['-q', '-info'], ['-viF', 'info']],
];

function reopen(bench: Workbench, path: string, cache: IndexCache): Promise<void> {
  const readLastLine = async (context: ViewContext): Promise<void> => {
    const view = new View(context, NO_FILTER);
    await scan(view, signal);
    const [last] = await readRows(
      view,
      { first: view.totals().rows - 1, count: 1, column: 0 },
      { executor: bench.pool, signal },
    );
    if (last?.text !== 'the end') throw new Error('The last line is wrong');
  };
  return bench.withDocument(path, readLastLine, cache);
}

/** Before each timing, the file and its index are both dropped from the page cache. */
export async function remembering(bench: Workbench): Promise<void> {
  const env = environmentIn(join(bench.folder, 'remembering'));
  const cache = new IndexCache(join(env.XDG_CACHE_HOME!, 'trawl', 'index'));
  const path = join(bench.folder, 'large.log');
  const trawl = (...words: string[]): string => output(process.execPath, [COMMAND, ...words, path], env);
  const chill = (): void => bench.chill();
  for (let copy = 0; copy < GROWTH; copy++) {
    output('sh', ['-c', 'cat "$0" >> "$1"', bench.file, path]);
    appendFileSync(path, copy === 1 ? `the one line with ${ID}\n` : 'the end\n');
  }

  startComparisons(`The remembered index, on ${GROWTH} times the size, cold`, 'Peer');
  const build = async (): Promise<string> => (await cache.clear(), trawl('--remember'));
  const dd = (): string => output('dd', [`if=${path}`, 'of=/dev/null', 'bs=1M']);
  compare('Building it, against `dd`', await race([build, dd], { rounds: 3, prepare: chill }), 1.5);
  for (const [name, ours, peer, target] of QUERIES) {
    const contenders = [() => Number(trawl('-c', ...ours)), () => ripgrep(...peer, path)];
    compare(`${name}, against ripgrep`, await race(contenders, { rounds: 3, prepare: chill }), target);
  }
  startFigures('The index itself');
  const [reopening] = await race([() => reopen(bench, path, cache)], { prepare: chill });
  figure('Reopening, to the line count and the last line', reopening!.wall, ms, 200);
  figure('Its size, as a share of the file', (await cache.size()) / (GROWTH * bench.bytes), percent, 0.04);
  rmSync(path);
}
