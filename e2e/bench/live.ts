import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCount } from '../../shared/format';
import { COMMAND, type Trawl } from '../support/trawl';
import { output, percentile, race } from './measure';
import { memoryOf } from './processes';
import { compare, figure, mib, ms, printRow, startComparisons, startFigures } from './report';
import { withApp } from './window';
import { ripgrep, type Workbench } from './workbench';

/** From a write to the end of the first frame in which the page has this text. */
async function timeUntilShown({ page }: Trawl, text: string, write: () => void): Promise<number> {
  const probe = await page.evaluateHandle((wanted) => {
    const watch = async (): Promise<number> => {
      while (!document.body.textContent.includes(wanted)) await new Promise(requestAnimationFrame);
      await new Promise((resolve) => setTimeout(resolve));
      return Date.now();
    };
    return { shownAt: watch() };
  }, text);
  const start = Date.now();
  write();
  return (await probe.evaluate(({ shownAt }) => shownAt)) - start;
}

const PIECES_PER_SECOND = 50;
const SECONDS = 30;

export async function following(bench: Workbench): Promise<void> {
  const path = join(bench.folder, 'live.log');
  const piece = bench.sample(1_001_000);
  const matchesPerPiece = piece.split('\n').filter((line) => /error/i.test(line)).length;
  writeFileSync(path, '');
  startFigures('Following');
  await withApp(bench, [path, '-f', '-q', 'error'], async (trawl) => {
    await sleep(1000);
    const delays: number[] = [];
    for (let line = 0; line < 20; line++, await sleep(137)) {
      delays.push(
        await timeUntilShown(trawl, `new line ${line}.`, () => appendFileSync(path, `new line ${line}.\n`)),
      );
    }
    figure('A write to its line on screen, median', percentile(delays, 0.5), ms, 200);
    figure('The same, worst', percentile(delays, 1), ms, 200);

    const pieces = SECONDS * PIECES_PER_SECOND;
    const memory: number[] = [];
    for (let written = 1, start = Date.now(); written < pieces; written++) {
      appendFileSync(path, piece);
      if (written % (pieces / 6) === 0 && process.platform === 'linux') memory.push(memoryOf(trawl));
      await sleep(start + (1000 * written) / PIECES_PER_SECOND - Date.now());
    }
    const total = `${formatCount(pieces * matchesPerPiece)} matching`;
    figure(
      `The count's lag after ${SECONDS} s of 50 MB/s`,
      await timeUntilShown(trawl, total, () => appendFileSync(path, piece)),
      ms,
      200,
    );
    if (memory.length > 0) printRow('Memory (PSS) every 5 s meanwhile', memory.map(mib).join(', '), 'flat');
  });
  rmSync(path);
}

export async function manyFiles(bench: Workbench): Promise<void> {
  const folder = join(bench.folder, 'many');
  mkdirSync(folder);
  for (let index = 0; index < 2000; index++)
    writeFileSync(join(folder, `${index}.log`), bench.sample(2 ** 20, (0.99 * index) / 2000));
  output('sync', []);
  const peer = (): number => ripgrep('-j', String(bench.pool.threads), '-iF', 'error', folder);
  const warm = (): Promise<number> =>
    bench.withDocument(folder, (context) => bench.count(context, { query: 'error' }));
  const whole = (): number => Number(output(process.execPath, [COMMAND, '-c', '-q', 'error', folder]));
  startComparisons('2,000 files of 1 MiB', 'ripgrep on the same threads');
  compare('List, open and count `error`', await race([warm, peer]), 1.5);
  compare('The same, as a whole process', await race([whole, peer]), 1.8);
  rmSync(folder, { recursive: true });
}
