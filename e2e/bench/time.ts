import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hasCommand } from '../../electron/cli/runtime/system-packages';
import { readRows } from '../../electron/engine/view/rows';
import { scan } from '../../electron/engine/view/scan';
import { entryAtTime } from '../../electron/engine/view/time-search';
import { View, type ViewContext } from '../../electron/engine/view/view';
import { MINUTE } from '../../shared/time/zone';
import { NO_FILTER, type FilterSpec } from '../../shared/view-spec';
import { COMMAND, environmentIn } from '../support/trawl';
import { withBareRead } from './indexing';
import { writeLog } from './log/piece';
import { output, percentile, race, timeOnce } from './measure';
import { memoryOf, procFigure } from './processes';
import { compare, figure, mib, ms, percent, startComparisons, startFigures } from './report';
import { pressAndTime, untilIdle, withApp } from './window';
import { ripgrep, signal, Workbench } from './workbench';

// These sections make their own logs, which are in the order of time and have a stamp on every line.

const MERGED_FILES = 8;
const TRIES = 40;
const GROWTH = 4;

interface Minute {
  since: string;
  until: string;
  /** What its lines start with. */
  text: string;
}

function minuteAt(bench: Workbench, share: number): Minute {
  const text = bench.sample(4096, share).slice(0, 16);
  const until = new Date(Date.parse(`${text}Z`) + MINUTE).toISOString().slice(0, 16);
  return { since: text, until, text: `${text}:` };
}

export async function withOwnLog(
  bench: Workbench,
  bytes: number,
  use: (own: Workbench) => Promise<void>,
): Promise<void> {
  const path = join(bench.folder, 'timed.log');
  writeLog(path, bytes);
  output('sync', []);
  await use(new Workbench(path, bench.folder, bench.pool)).finally(() => rmSync(path));
}

/** With no filter, all lines and their times, as the window reads them. */
async function scanned(context: ViewContext, filter?: Partial<FilterSpec>): Promise<View> {
  const view = new View(context, { ...NO_FILTER, ...filter }, filter ? {} : { wants: 'logs' });
  await scan(view, signal);
  return view;
}

/** Work at places all over the file, each once. */
async function everywhere(
  name: string,
  target: number,
  work: (share: number) => Promise<unknown>,
): Promise<void> {
  const times: number[] = [];
  for (let at = 1; at <= TRIES; at++) {
    times.push((await timeOnce(() => work((at * 0.618) % 1))).wall);
  }
  figure(`${name}, median`, percentile(times, 0.5), ms, target);
  figure(`The same, worst of ${TRIES}`, percentile(times, 1), ms, target);
}

function againstBareRead(bench: Workbench): Promise<void> {
  const errors = ripgrep('^\\S+ (ERROR|FATAL) ', bench.file);
  const readTimes = (): Promise<number> =>
    bench.withDocument(bench.file, async (context) => {
      const [file] = (await scanned(context)).document.files;
      const [error, fatal] = context.catalog.times.indexOf(file!)!.totals.levels.slice(-2);
      return error! + fatal!;
    });
  return withBareRead(bench, async (read) =>
    compare(
      'Times and levels of all lines, against a bare read',
      await race([readTimes, () => read().then(() => errors)], { rounds: 9 }),
      2.5,
    ),
  );
}

const countMinute = ({ file }: Workbench, { since, until }: Minute, env: NodeJS.ProcessEnv): number =>
  Number(output(process.execPath, [COMMAND, file, '--since', since, '--until', until, '-c'], env));

async function wholeProcess(bench: Workbench): Promise<void> {
  const minute = minuteAt(bench, 0.6);
  const home = mkdtempSync(join(bench.folder, 'home-'));
  const env = { ...environmentIn(home), HOME: home, TZ: 'UTC' };
  const ours = (): number => countMinute(bench, minute, env);
  const name = 'Count a minute, as a whole process';
  compare(`${name}, against ripgrep`, await race([ours, () => ripgrep('-F', minute.text, bench.file)]), 1.5);
  if (!hasCommand('lnav')) return;
  const [from, to] = [minute.since, minute.until].map((time) => `'${time.replace('T', ' ')}:00.000'`);
  const query = `;SELECT count(*) AS n FROM all_logs WHERE log_time >= ${from} AND log_time < ${to}`;
  const lnav = (): number => Number(/\d+/.exec(output('lnav', ['-n', '-c', query, bench.file], env)));
  compare('The same, against lnav', await race([ours, lnav], { rounds: 3 }), 0.2);
}

function onceRead(bench: Workbench): Promise<void> {
  return bench.withDocument(bench.file, async (context) => {
    const all = await scanned(context);
    const work = { executor: bench.pool, signal };
    await everywhere('Go to a time, and read a screen', 30, async (share) => {
      const { since, text } = minuteAt(bench, share);
      const { line } = (await entryAtTime(all, Date.parse(`${since}Z`), work))!;
      const [row] = await readRows(all, { first: line, count: 50, column: 0, withEntries: true }, work);
      if (!row!.text.startsWith(text)) throw new Error(`Went to ${row!.text} for ${since}`);
    });
    await everywhere('Count a range', 30, (share) =>
      scanned(context, { since: minuteAt(bench, share / 2).since, until: minuteAt(bench, share).until }),
    );
    const { since, until, text } = minuteAt(bench, 0.4);
    const bytesRead = (): number => procFigure(process.pid, 'io', 'rchar');
    const before = bytesRead();
    const { matches } = (await scanned(context, { since, until, query: 'error' })).totals();
    const share = (bytesRead() - before) / bench.bytes;
    if (matches !== ripgrep('-i', `^${text}.*error`, bench.file))
      throw new Error('A minute has the wrong count');
    figure('Read for a minute and a keyword', share, percent, 0.01);
  });
}

async function merged(bench: Workbench): Promise<void> {
  const folder = join(bench.folder, 'merged');
  mkdirSync(folder);
  for (let seed = 1; seed <= MERGED_FILES; seed++)
    writeLog(join(folder, `${seed}.log`), bench.bytes / MERGED_FILES, seed);
  output('sync', []);
  await bench.withDocument(folder, async (context) => {
    const view = await scanned(context, { merge: true });
    await everywhere(`A screen of ${MERGED_FILES} files merged`, 50, async (share) => {
      const screen = {
        first: Math.floor(share * view.totals().rows),
        count: 50,
        column: 0,
        withEntries: true,
      };
      const stamps = (await readRows(view, screen, { executor: bench.pool, signal })).map(({ text }) =>
        text.slice(0, 24),
      );
      if (stamps.length < 50 || stamps.join() !== stamps.toSorted().join())
        throw new Error('Rows are out of order');
    });
  });
  await withApp(bench, [folder, '--merge'], async (trawl) => {
    await untilIdle(trawl);
    await pressAndTime(trawl, 'e', 'e');
    await untilIdle(trawl);
    figure('Memory of the app (PSS), merged, every line matching', memoryOf(trawl), mib, 350 * 2 ** 20);
  });
  rmSync(folder, { recursive: true });
}

/** Linux only. */
export async function time(bench: Workbench): Promise<void> {
  await withOwnLog(bench, bench.bytes, async (own) => {
    startComparisons('Time', 'Peer');
    await againstBareRead(own);
    await wholeProcess(own);
    startFigures('Once the times are read');
    await onceRead(own);
  });
  await merged(bench);
}

export function timeRemembered(bench: Workbench): Promise<void> {
  return withOwnLog(bench, GROWTH * bench.bytes, async (own) => {
    const env = environmentIn(mkdtempSync(join(bench.folder, 'home-')));
    const minute = minuteAt(own, 0.6);
    output(process.execPath, [COMMAND, own.file, '--remember'], env);
    startComparisons(`Time with a remembered index, on ${GROWTH} times the size, cold`, 'ripgrep');
    const contenders = [() => countMinute(own, minute, env), () => ripgrep('-F', minute.text, own.file)];
    compare(
      'Count a minute, as a whole process',
      await race(contenders, { prepare: () => own.chill() }),
      0.1,
    );
  });
}
