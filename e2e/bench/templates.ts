import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { COMMAND, environmentIn, type Trawl } from '../support/trawl';
import { output, percentile, race } from './measure';
import { memoryOf } from './processes';
import { compare, figure, mib, ms, startComparisons, startFigures } from './report';
import { untilIdle, withApp } from './window';
import { ripgrep, type Workbench } from './workbench';

const LAUNCHES = 5;

/** From the key's own time stamp to the end of the frame that shows the first templates, and to the whole list. */
async function timeList({ page }: Trawl): Promise<{ first: number; whole: number }> {
  const probe = await page.evaluateHandle(() => {
    let pressedAt = 0;
    addEventListener('keydown', (event) => (pressedAt = event.timeStamp), { once: true, capture: true });
    const shown = (selector: string): Promise<number> =>
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          if (!document.querySelector(selector)) return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressedAt)));
        });
        observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      });
    return { times: Promise.all([shown('.templates [role=option]'), shown('.templates[aria-busy=false]')]) };
  });
  await page.keyboard.press('p');
  const [first, whole] = await probe.evaluate(({ times }) => times);
  return { first, whole };
}

export async function templates(bench: Workbench): Promise<void> {
  const env = environmentIn(mkdtempSync(join(bench.folder, 'home-')));
  const trawl = (flag: string): string => output(process.execPath, [COMMAND, bench.file, flag], env);
  const { entries } = JSON.parse(trawl('--overview')) as { entries: number };
  const counted = (): number =>
    trawl('--templates')
      .split('\n')
      .reduce((sum, row) => sum + Number(row.split('\t')[0]), 0);
  // The peer does other work, so what must be equal is that every entry has been counted.
  const peer = (): number => (ripgrep('-i', 'error', bench.file), entries);
  startComparisons('Templates', 'ripgrep');
  compare('Every entry, as a whole process, against a count of `error`', await race([counted, peer]), 5);

  const runs: { first: number; whole: number; memory: number }[] = [];
  for (let launch = 0; launch < LAUNCHES; launch++)
    await withApp(bench, [bench.file], async (app) => {
      await untilIdle(app);
      await sleep(1000);
      await app.focusRows();
      runs.push({ ...(await timeList(app)), memory: memoryOf(app) });
    });
  const of = (name: keyof (typeof runs)[number], share: number): number =>
    percentile(
      runs.map((run) => run[name]),
      share,
    );
  startFigures('Templates in the window');
  figure('Key press to a first list, median', of('first', 0.5), ms, 200);
  figure(`The same, worst of ${LAUNCHES}`, of('first', 1), ms, 200);
  figure('To the whole list, median', of('whole', 0.5), ms);
  figure('The app then, median', of('memory', 0.5), mib);
}
