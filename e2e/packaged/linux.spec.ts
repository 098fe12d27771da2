import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startByCommand } from '../support/by-command';
import { expect, test } from '../support/test';
import { environmentIn, ROOT } from '../support/trawl';
import { expectToFilterIt, writeDemandingFile } from '../support/walk-through';

test('the Debian package offers itself for logs, runs, and cannot be used as Node', async ({ files }) => {
  test.skip(process.platform !== 'linux', 'is for Linux');
  const release = join(ROOT, 'release');
  const archive = readdirSync(release).find((name) => name.endsWith('.deb'));
  execFileSync('dpkg-deb', ['--extract', join(release, archive), files.folder]);
  const entry = readFileSync(files.path('usr/share/applications/trawl-desktop.desktop'), 'utf8');
  expect(entry).toMatch(/^MimeType=text\/x-log;text\/plain;/m);
  const [icon, command] = [/^Icon=(\S+)/m, /^Exec=(\S+) %F$/m].map((key) => key.exec(entry)[1]);
  expect(existsSync(files.path(`usr/share/icons/hicolor/512x512/apps/${icon}.png`))).toBe(true);

  expect(entry).toContain(`StartupWMClass=${archive.includes('not.for.release') ? 'Trawl' : command}\n`);

  const injected = files.write('injected.cjs', 'process.exit(9)');
  const env = {
    ...environmentIn(files.path('.home')),
    ELECTRON_RUN_AS_NODE: '1',
    NODE_OPTIONS: `--require ${injected}`,
  };
  const words = [
    ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
    '--inspect-brk=0',
    writeDemandingFile(files),
  ];
  const { page, stop } = await startByCommand(files.path(`usr/bin/${command}`), words, env, {
    isTrawlCommand: false,
  });
  await expectToFilterIt(page).finally(stop);

  // 7-Zip is a package of its own, which the build has to carry along.
  const second = await startByCommand(
    files.path(`usr/bin/${command}`),
    [...words.slice(0, -1), join(ROOT, 'electron/engine/files/spool/fixtures/solid.7z')],
    environmentIn(files.path('.second-home')),
    { isTrawlCommand: false },
  );
  await expect(second.page.getByRole('status', { name: 'Totals' }))
    .toHaveText('734 lines in 7 files')
    .finally(second.stop);
});
