import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { startByCommand } from '../support/by-command';
import { test } from '../support/test';
import { environmentIn, ROOT } from '../support/trawl';
import { expectToFilterIt, writeDemandingFile } from '../support/walk-through';

test('the app that the macOS or Windows installer holds runs', async ({ files }) => {
  test.skip(process.platform === 'linux', 'is for macOS and Windows');
  const release = join(ROOT, 'release');
  const folder = readdirSync(release).find((name) => /^mac|^win.*-unpacked$/.test(name));
  const app = join(
    release,
    folder,
    process.platform === 'darwin' ? 'Trawl.app/Contents/MacOS/Trawl' : 'Trawl.exe',
  );
  const env = environmentIn(files.path('.home'));
  const { page, stop } = await startByCommand(app, [writeDemandingFile(files)], env, {
    isTrawlCommand: false,
  });
  await expectToFilterIt(page).finally(stop);
});
