// Makes the pictures in docs/images from the real app: `npm run screenshots`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeSample } from '../electron/engine/sample/write-sample';
import { Pool } from '../electron/engine/threads/pool';
import { prepareDesktop } from './support/desktop';
import { ROOT, Trawl } from './support/trawl';

async function capture(trawl: Trawl, name: string): Promise<void> {
  await sleep(1500);
  await trawl.page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) });
}

async function tour(trawl: Trawl): Promise<void> {
  await trawl.filter.fill('error disk OR payment -retry');
  await trawl.press('Enter', 'Enter', 'Enter');
  await capture(trawl, 'filter');
  await trawl.useTheme('dark');
  await trawl.filter.fill('queue payments');
  await trawl.press('Alt+x', '1', 'Tab', '1', 'Enter');
  await sleep(500);
  await trawl.filter.press('Enter');
  await trawl.press('Alt+d', 'ControlOrMeta+d');
  await capture(trawl, 'context');
}

export async function main(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'trawl-'));
  const path = join(folder, 'service.log');
  await writeSample(path, { bytes: 2 ** 30, executor: new Pool(), signal: new AbortController().signal });
  const stopDesktop = await prepareDesktop();
  const trawl = await Trawl.launch(folder, [path]);
  try {
    await tour(trawl);
  } finally {
    await trawl.app.close();
    stopDesktop();
    rmSync(folder, { recursive: true });
  }
}
