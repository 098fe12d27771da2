import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Trawl } from '../support/trawl';
import { percentile } from './measure';
import { memoryOf, procFigure } from './processes';
import { figure, mib, ms, startFigures } from './report';
import type { Workbench } from './workbench';

export async function withApp<T>(
  bench: Workbench,
  words: string[],
  use: (trawl: Trawl) => Promise<T>,
): Promise<T> {
  const trawl = await Trawl.launch(mkdtempSync(join(bench.folder, 'home-')), words);
  return use(trawl).finally(() => trawl.app.close());
}

export async function untilIdle({ page }: Trawl): Promise<void> {
  await page.locator('[aria-label=Totals][aria-busy=false]').waitFor({ timeout: 0 });
}

/** From the key's own time stamp to the end of the frame that shows its matches. */
async function pressAndTime({ page }: Trawl, key: string, typed: string): Promise<number> {
  const probe = await page.evaluateHandle((wanted) => {
    const painted = new Promise<number>((resolve) => {
      let pressedAt = 0;
      addEventListener('keydown', (event) => (pressedAt = event.timeStamp), { once: true, capture: true });
      const observer = new MutationObserver(() => {
        if (document.querySelector('[aria-label=Matches] mark')?.textContent?.toLowerCase() !== wanted)
          return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressedAt)));
      });
      observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    });
    return { painted };
  }, typed);
  await page.keyboard.press(key);
  return probe.evaluate(({ painted }) => painted);
}

async function typeWords(trawl: Trawl): Promise<number[]> {
  const times: number[] = [];
  for (const word of ['error', 'block', 'warn', 'failed', 'session', 'info']) {
    for (let length = 1; length <= word.length; length++) {
      times.push(await pressAndTime(trawl, word.charAt(length - 1), word.slice(0, length)));
      await sleep(120);
    }
    await trawl.filter.fill('');
    await trawl.matches.waitFor({ state: 'hidden' });
  }
  return times;
}

const SLOW_QUERY = 're:(\\w+\\W*){2}\\d{30}';

async function timeCancel(trawl: Trawl): Promise<number> {
  const bytesRead = (): number => procFigure(trawl.app.process().pid!, 'io', 'rchar');
  await trawl.filter.fill('re:[a-z]\\d{9}[a-z]');
  await trawl.button('Cancel').waitFor();
  const start = performance.now();
  await trawl.press('Escape');
  let lastReadAt = performance.now();
  for (let seen = bytesRead(); performance.now() - lastReadAt < 500; await sleep(2)) {
    if (bytesRead() - seen < 64 * 1024) continue;
    seen = bytesRead();
    lastReadAt = performance.now();
  }
  return lastReadAt - start;
}

async function framesWhilePaging(trawl: Trawl): Promise<number[]> {
  await trawl.filter.fill(SLOW_QUERY);
  await trawl.focusRows();
  return trawl.page.evaluate(async () => {
    const gaps: number[] = [];
    for (let last = await new Promise(requestAnimationFrame); gaps.length < 400;) {
      // Every other frame is about the rate at which a held key repeats.
      if (gaps.length % 2)
        document.activeElement!.dispatchEvent(
          new KeyboardEvent('keydown', { key: 'PageDown', bubbles: true }),
        );
      const now = await new Promise(requestAnimationFrame);
      gaps.push(now - last);
      last = now;
    }
    if (!document.querySelector('[role=progressbar]'))
      throw new Error('The scan ended before the paging did');
    return gaps;
  });
}

export function inTheWindow(bench: Workbench): Promise<void> {
  startFigures('The window');
  return withApp(bench, [bench.file], async (trawl) => {
    await untilIdle(trawl);
    const times = await typeWords(trawl);
    figure('Key press to first matches painted, median', percentile(times, 0.5), ms, 35);
    figure('The same, worst', percentile(times, 1), ms, 100);
    figure('The same, the very first key', times[0]!, ms, 100);
    if (process.platform === 'linux') {
      await pressAndTime(trawl, 'e', 'e');
      await untilIdle(trawl);
      figure('Memory of the whole app (PSS), every line matching', memoryOf(trawl), mib, 400 * 2 ** 20);
      figure('Esc to the last read', await timeCancel(trawl), ms, 100);
    }
    for (const wrap of ['off', 'on']) {
      figure(
        `Frames while paging during a scan, wrap ${wrap}, 99th percentile`,
        percentile(await framesWhilePaging(trawl), 0.99),
        ms,
        50,
      );
      await trawl.press('w');
    }
  });
}
