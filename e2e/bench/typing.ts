import { setTimeout as sleep } from 'node:timers/promises';
import type { Trawl } from '../support/trawl';
import { percentile, race } from './measure';
import { memoryOf } from './processes';
import { compare, figure, mib, ms, percent, startComparisons, startFigures } from './report';
import { withOwnLog } from './time';
import { bytesReadBy, pressAndTime, untilIdle, untilSigned, withApp } from './window';
import { ripgrep, type Workbench } from './workbench';

const LAUNCHES = 3;
/** Both logs have all of these. */
const WORDS = ['error', 'warn', 'failed', 'info', 'session', 'user'];

interface Typed {
  times: number[];
  /** For each key, with all that follows it until the next. */
  pageMilliseconds: number;
  layouts: number;
}

async function typeWords(trawl: Trawl): Promise<Typed> {
  const devTools = await trawl.page.context().newCDPSession(trawl.page);
  await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const spent = async (): Promise<number[]> => {
    const { metrics } = await devTools.send('Performance.getMetrics');
    return ['TaskDuration', 'LayoutCount'].map(
      (wanted) => metrics.find(({ name }) => name === wanted)!.value,
    );
  };
  const before = await spent();
  const times: number[] = [];
  for (const word of WORDS) {
    for (let length = 1; length <= word.length; length++) {
      times.push(await pressAndTime(trawl, word.charAt(length - 1), word.slice(0, length)));
      await sleep(120);
    }
    await trawl.filter.fill('');
    await trawl.matches.waitFor({ state: 'hidden' });
  }
  const [seconds, layouts] = (await spent()).map((value, at) => (value - before[at]!) / times.length);
  return { times, pageMilliseconds: 1000 * seconds!, layouts: layouts! };
}

/** Starts as soon as the lines are counted, and so mostly before there are signatures. */
async function typeIn(bench: Workbench, title: string, command?: string): Promise<void> {
  const runs: (Typed & { memory: number })[] = [];
  for (let launch = 0; launch < LAUNCHES; launch++)
    await withApp(bench, [bench.file], async (trawl) => {
      await untilIdle(trawl);
      if (command) await trawl.chooseFromMenu(command).then(() => trawl.filter.click({ delay: 500 }));
      const typed = await typeWords(trawl);
      await pressAndTime(trawl, 'e', 'e');
      await untilIdle(trawl);
      runs.push({ ...typed, memory: process.platform === 'linux' ? memoryOf(trawl) : NaN });
    });
  const median = (of: (run: (typeof runs)[number]) => number): number => percentile(runs.map(of), 0.5);
  const times = runs.flatMap((run) => run.times);
  startFigures(title);
  figure('Key press to first matches painted, median', percentile(times, 0.5), ms, 30);
  figure(`The same, worst of ${times.length}`, percentile(times, 1), ms, 80);
  figure(
    'The same, the very first key',
    median((run) => run.times[0]!),
    ms,
    80,
  );
  figure(
    "The page's thread, for each key",
    median((run) => run.pageMilliseconds),
    ms,
  );
  figure(
    'Layouts for each key',
    median((run) => run.layouts),
    (count) => count.toFixed(1),
  );
  figure(
    'Memory of the app (PSS), every line matching',
    median((run) => run.memory),
    mib,
    350 * 2 ** 20,
  );
}

export async function typing(bench: Workbench): Promise<void> {
  await typeIn(bench, 'Typing');
  await withOwnLog(bench, bench.bytes, async (own) => {
    await typeIn(own, 'Typing below a timeline');
    await typeIn(own, 'Typing below a timeline, beside a summary', 'toggleSummary');
  });
}

/** Resolves with the count once it is final, at the end of its frame. */
function paste({ page }: Trawl, text: string): Promise<number> {
  return page.evaluate((id) => {
    const totals = document.querySelector('[aria-label=Totals]')!;
    const shown = new Promise<number>((resolve) => {
      const observer = new MutationObserver(() => {
        const count = /([\d,]+) matching lines?,/.exec(totals.textContent)?.[1];
        if (count === undefined) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(resolve, 0, Number(count.replaceAll(',', ''))));
      });
      observer.observe(totals, { subtree: true, childList: true, characterData: true });
    });
    document.execCommand('insertText', false, id);
    return shown;
  }, text);
}

/** Linux only. */
export function pasting(bench: Workbench): Promise<void> {
  const shares = [0.9, 0.15, 0.7, 0.3, 0.5];
  return withApp(bench, [bench.file], async (trawl) => {
    await untilIdle(trawl);
    await untilSigned(trawl);
    let [id, turn, mostRead] = ['', 0, 0];
    const prepare = async (): Promise<void> => {
      // Another each round, since results are kept.
      id = bench.rareId(shares[Math.floor(turn++ / 2)]);
      await trawl.filter.fill('');
      await trawl.matches.waitFor({ state: 'hidden' });
      await sleep(300);
    };
    const counts: number[][] = [[], []];
    const ours = async (): Promise<void> => {
      const before = bytesReadBy(trawl);
      counts[0]!.push(await paste(trawl, id));
      mostRead = Math.max(mostRead, bytesReadBy(trawl) - before);
    };
    const peer = (): void => void counts[1]!.push(ripgrep('-iF', id, bench.file));
    const timings = await race([ours, peer], { rounds: shares.length, prepare });
    startComparisons('A pasted id', 'ripgrep');
    compare(
      'To its count painted',
      timings.map((timing, at) => ({ ...timing, result: counts[at] })),
      0.1,
    );
    startFigures('Signatures');
    figure('Read for an id, at most', mostRead / bench.bytes, percent, 0.05);
  });
}
