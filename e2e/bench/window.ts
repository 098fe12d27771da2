import { mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { STANDARD_LAYOUT } from '../../electron/engine/base/snapshot';
import { plural } from '../../shared/format';
import { Trawl } from '../support/trawl';
import { percentile } from './measure';
import { memoryOf, procFigure } from './processes';
import { figure, mib, ms, printHeader, printRow, startFigures, verdict } from './report';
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
export async function pressAndTime({ page }: Trawl, key: string, typed: string): Promise<number> {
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

export const bytesReadBy = ({ app }: Trawl): number => procFigure(app.process().pid!, 'io', 'rchar');

/** Signatures are built without a word, so only the end of the reading shows that they are there. */
export async function untilSigned(trawl: Trawl): Promise<void> {
  let lastReadAt = performance.now();
  for (let seen = bytesReadBy(trawl); performance.now() < lastReadAt + 1500; await sleep(50)) {
    const now = bytesReadBy(trawl);
    if (now - seen >= STANDARD_LAYOUT.chunkBytes) lastReadAt = performance.now();
    seen = now;
  }
}

/** Only the rows on screen should be read. */
async function readOnBackspace(trawl: Trawl): Promise<number> {
  await pressAndTime(trawl, 'd', 'ed');
  await untilIdle(trawl);
  await sleep(500);
  const before = bytesReadBy(trawl);
  await pressAndTime(trawl, 'Backspace', 'e');
  await sleep(500);
  return bytesReadBy(trawl) - before;
}

const SLOW_QUERY = 're:(\\w+\\W*){2}\\d{30}';

async function timeCancel(trawl: Trawl, digits: number): Promise<number> {
  const bytesRead = (): number => bytesReadBy(trawl);
  await trawl.filter.fill(`re:[a-z]\\d{${digits}}[a-z]`);
  await trawl.button('Cancel').waitFor();
  // In the filter box, Esc only leaves it.
  await trawl.press('Escape');
  const probe = await trawl.page.evaluateHandle(() => ({
    pressedAt: new Promise<number>((resolve) =>
      addEventListener('keydown', ({ timeStamp }) => resolve(performance.timeOrigin + timeStamp), {
        capture: true,
      }),
    ),
  }));
  const pressing = sleep(100).then(() => trawl.press('Escape'));
  let lastReadAt = NaN;
  for (let seen = bytesRead(), end = Date.now() + 1000; Date.now() < end; await sleep(2)) {
    // Less than a chunk is the watch for changes, not the scan.
    const now = bytesRead();
    if (now - seen >= STANDARD_LAYOUT.chunkBytes) lastReadAt = Date.now();
    seen = now;
  }
  await pressing;
  // Fails if the scan had ended by itself.
  await trawl.button('Resume').waitFor();
  return Math.max(0, lastReadAt - (await probe.evaluate(({ pressedAt }) => pressedAt)));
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
    if (process.platform === 'linux') {
      await untilSigned(trawl);
      await pressAndTime(trawl, 'e', 'e');
      await untilIdle(trawl);
      figure('Read on Backspace', await readOnBackspace(trawl), mib);
      // It would read the edges of its bars once more, to draw the matches that Cancel has kept.
      await trawl.chooseFromMenu('toggleTimeline');
      const waits: number[] = [];
      for (const digits of [9, 10, 11]) waits.push(await timeCancel(trawl, digits));
      await trawl.chooseFromMenu('toggleTimeline');
      figure("Esc to the scan's last read, with no timeline", percentile(waits, 0.5), ms, 100);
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

const QUERIES = 1000;
const FILES = 200;

/** Neither memory nor handles may grow with use. Linux only. */
export function afterMuchUse(bench: Workbench): Promise<void> {
  const words = [...new Set(bench.sample(2 ** 23).match(/\b\w{4,12}\b/g))];
  const small = join(bench.folder, 'small.log');
  writeFileSync(small, bench.sample(2 ** 20));
  printHeader('After much use', 'After', 'Memory (PSS)', 'Handles', 'Target');
  return withApp(bench, [bench.file], async (trawl) => {
    const report = async (after: string): Promise<void> => {
      await untilIdle(trawl);
      await sleep(3000);
      const memory = memoryOf(trawl);
      printRow(
        after,
        mib(memory),
        String(readdirSync(`/proc/${trawl.app.process().pid}/fd`).length),
        verdict(memory, 350 * 2 ** 20, mib),
      );
    };
    await report('Opening');
    for (let query = 1; query <= 2 * QUERIES; query++) {
      await trawl.filter.fill(words[(query * 7) % words.length]!);
      await sleep(20);
      if (query % QUERIES === 0) await report(plural(query, 'query', 'queries'));
    }
    for (let file = 1; file <= 2 * FILES; file++) {
      await trawl.drop(small);
      await trawl.page.getByRole('tab', { name: 'small.log' }).waitFor();
      await trawl.row(1).waitFor();
      await trawl.press('ControlOrMeta+w');
      await trawl.page.getByRole('tab', { name: 'small.log' }).waitFor({ state: 'hidden' });
      if (file % FILES === 0) await report(`${file} files opened and closed`);
    }
  });
}
