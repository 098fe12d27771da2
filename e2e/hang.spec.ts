import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { hasCommand } from '../electron/cli/runtime/system-packages';
import { expect, test } from './support/test';
import { ROOT } from './support/trawl';

test.skip(
  process.platform !== 'linux' || !hasCommand('cc'),
  'needs Linux and a C compiler, to make reads block',
);

test.beforeEach(({ files }) => {
  const library = files.path('hanging-share.so');
  execFileSync('cc', ['-shared', '-fPIC', '-o', library, join(ROOT, 'e2e/support/hanging-share.c'), '-ldl']);
  Object.assign(process.env, {
    LD_PRELOAD: library,
    HANGING_FOLDER: files.path('share'),
    HANGING_SWITCH: files.path('hangs'),
  });
});
test.afterEach(() => delete process.env.LD_PRELOAD);

const waiting = ({ page }) => page.getByText('Waiting for the disk or share').first();

test('a share that hangs holds up its own tab alone, which goes on when it answers', async ({
  launch,
  files,
}) => {
  const local = files.lines('local.log', 1000);
  const trawl = await launch(local, files.lines('share/remote.log', 500_000));
  const tab = (name) => trawl.page.getByRole('tab', { name });
  await expect(trawl.totals).toHaveText('500,000 lines');
  files.write('hangs', '');
  await trawl.filter.pressSequentially('line 49999', { delay: 50 });
  await expect(waiting(trawl)).toBeVisible();

  await tab('local.log').click();
  await trawl.filter.fill('"line 99"');
  appendFileSync(local, 'line 99 again\n');
  await expect(trawl.totals).toContainText('1,001 lines · 12 matching lines,');
  await trawl.answerFileDialogs(files.write('out.log', ''));
  await trawl.press('ControlOrMeta+s');
  await expect.poll(() => readFileSync(files.path('out.log'), 'utf8')).toContain('again');

  await tab('remote.log').click();
  rmSync(files.path('hangs'));
  await expect(trawl.totals).toContainText('15 matching lines,');
  await expect(waiting(trawl)).toBeHidden();
});

test('a file that hangs from the start has a tab, and quitting quits', async ({ launch, files }) => {
  const local = files.lines('local.log', 3);
  files.write('hangs', '');
  const trawl = await launch(files.lines('share/remote.log', 10), local);
  await expect(trawl.totals).toHaveText('3 lines');
  await trawl.page.getByRole('tab', { name: 'remote.log' }).click();
  await expect(waiting(trawl)).toBeVisible();
  const exited = once(trawl.app.process(), 'exit');
  await trawl.app.evaluate(
    ({ BrowserWindow }) => void setTimeout(() => BrowserWindow.getAllWindows()[0].close()),
  );
  await exited;
  await expect((await launch(local)).totals).toHaveText('3 lines');
});
