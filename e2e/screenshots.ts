// Makes the pictures in docs/images from the real app: `npm run screenshots`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeLog } from './bench/log/piece';
import { prepareDesktop } from './support/desktop';
import { Files } from './support/files';
import { ROOT, Trawl } from './support/trawl';

async function capture(trawl: Trawl, name: string): Promise<void> {
  await sleep(1500);
  await trawl.page.screenshot({ path: join(ROOT, 'docs/images', `${name}.png`) });
}

function writeCustomerLogs(folder: string): string {
  const files = new Files(folder);
  const messages = ['card declined', 'invoice sent', 'session opened', 'export timed out', 'order placed'];
  for (const day of [1, 2]) {
    files.lines(`logs/day-${day}.log`, 40_000, (line) => {
      const time = new Date(Date.UTC(2026, 2, day, 0, 0, 2 * line)).toISOString().slice(0, 19);
      const kind = (line * line + (line >> 3)) % 5;
      return [
        time,
        kind % 3 ? 'Info' : 'Error',
        24_800 + Math.floor(30 * ((line * 0.618) % 1) ** 3),
        messages[kind],
      ].join('\t');
    });
  }
  files.lines('phones.csv', 31, (line) =>
    line === 1 ? 'id,name,phone' : `${24_798 + line},Store ${line - 1},555 01${10 + line}`,
  );
  return files.path('logs');
}

async function tour(trawl: Trawl, folder: string): Promise<void> {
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
  await trawl.useTheme('light');
  await trawl.press('Alt+d');
  await trawl.drop(writeCustomerLogs(folder));
  await trawl.page.getByRole('region', { name: 'Files' }).waitFor();
  await trawl.chooseFromMenu('toggleFiles');
  await trawl.filter.fill('@2=Error');
  await trawl.press('Alt+t', 'Alt+u');
  await trawl.page.getByRole('combobox', { name: 'Count by' }).selectOption('Field 3');
  await trawl.answerFileDialogs(join(folder, 'phones.csv'));
  await trawl.button('Join a table…').click();
  await capture(trawl, 'summary');
}

async function tourOfTime(trawl: Trawl): Promise<void> {
  await trawl.button('Try a sample').click();
  await trawl.button('Dismiss').click({ timeout: 60_000 });
  await trawl.chooseFromMenu('toggleFiles');
  for (const [name, time] of Object.entries({ From: '13:58', To: '14:14' })) {
    await sleep(1500);
    await trawl.page.getByRole('textbox', { name, exact: true }).fill(time);
    await trawl.press('Enter');
  }
  await trawl.filter.fill('pool');
  await trawl.goToLine('14:02:10');
  await trawl.page.mouse.move(600, 10);
  await capture(trawl, 'time');
  await trawl.filter.fill('');
  await trawl.press('Alt+p');
  await trawl.button('What changed').click();
  await trawl.page.getByRole('option', { name: 'has been lowered' }).click({ position: { x: 4, y: 4 } });
  await trawl.page.mouse.move(600, 10);
  await capture(trawl, 'templates');
}

async function tourOfFindings(trawl: Trawl, folder: string): Promise<void> {
  const logOf = (name: string): string => join(folder, 'second/cache/trawl/sample-outage', `${name}.log`);
  await trawl.drop(logOf('orders'));
  await trawl.page.getByRole('tab', { name: 'orders.log' }).waitFor();
  await trawl.filter.fill('pool');
  await trawl.press('ControlOrMeta+Shift+F');
  for (const [word, note] of [
    ['lowered', 'Revision 412 cut the pool to 5'],
    ['connections', 'Full two seconds later'],
  ]) {
    await trawl.page.getByRole('searchbox', { name: 'Find' }).fill(word!);
    await sleep(1500);
    await trawl.chooseFromMenu('editNote');
    await trawl.page.locator('[aria-label^="Note on line"]:focus').waitFor();
    await trawl.page.keyboard.type(`${note}\n`);
  }
  await capture(trawl, 'findings');
  await trawl.press('Escape', 'b', 'ControlOrMeta+k');
  await trawl.drop(logOf('gateway'));
  await trawl.page.getByRole('tab', { name: 'orders.log' }).click();
  await trawl.page.getByRole('tab', { name: 'gateway.log' }).click({ button: 'right' });
  await trawl.page.getByRole('menuitem', { name: 'Show Beside' }).click();
  await trawl.button('In step').click();
  await trawl.goToLine('14:03:20');
  await sleep(1000);
  await trawl.press('e');
  await capture(trawl, 'split');
}

export async function main(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'trawl-'));
  const path = join(folder, 'service.log');
  writeLog(path, 2 ** 30);
  const stopDesktop = await prepareDesktop();
  const visit = async (home: string, words: string[], use: typeof tour): Promise<void> => {
    const trawl = await Trawl.launch(join(folder, home), words);
    await use(trawl, folder).finally(() => trawl.app.close());
  };
  try {
    await visit('first', [path], tour);
    await visit('second', [], tourOfTime);
    await visit('third', [], tourOfFindings);
  } finally {
    stopDesktop();
    rmSync(folder, { recursive: true });
  }
}
