import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { startByCommand } from './support/by-command';
import { Mirror, zipOf } from './support/mirror';
import { strangerTo } from './support/stranger';
import { expect, test } from './support/test';
import { environmentIn, ROOT } from './support/trawl';
import { expectToFilterIt, writeDemandingFile } from './support/walk-through';

test('the tarball holds only what runs, and installs a command that answers and opens the window', async ({
  files,
}) => {
  test.skip(process.platform === 'win32', 'needs a POSIX shell');
  test.setTimeout(240_000);
  const npm = (...words) =>
    execFileSync('npm', [...words, '--loglevel=error'], { cwd: files.folder, encoding: 'utf8' });
  const [packed] = JSON.parse(npm('pack', '--json', ROOT));
  const others = packed.files
    .map(({ path }) => path)
    .filter(
      (path) => !/^dist\/[^.].*\.(cjs|source|compiled|wasm|js|css|html|woff2|png|svg)$|license/i.test(path),
    );
  expect(others.sort()).toEqual(['README.md', 'package.json']);

  npm(
    'install',
    '--global',
    '--prefer-offline',
    '--no-audit',
    '--prefix',
    files.path('prefix'),
    files.path(packed.filename),
  );
  const trawl = files.path('prefix/bin/trawl');
  const env = environmentIn(files.path('.home'));
  const path = writeDemandingFile(files);
  expect(execFileSync(trawl, ['-c', '-q', 'ЖУРНАЛА re:77$', path], { env, encoding: 'utf8' })).toBe('50\n');
  if (process.platform !== 'linux') return;

  // Another user's first start: the mirror has the runtime that these tests run on.
  const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const members = readdirSync(runtime, { recursive: true })
    .map((name) => ({ name, stats: statSync(join(runtime, name)) }))
    .filter(({ stats }) => stats.isFile())
    .map(({ name, stats }) => ({ name, mode: stats.mode, content: readFileSync(join(runtime, name)) }));
  const mirror = await new Mirror(zipOf(members)).start();
  const stranger = strangerTo(files);
  const settings = {
    ELECTRON_MIRROR: mirror.url,
    electron_use_remote_checksums: '1',
    TRAWL_ELECTRON: 'official',
  };
  const { page, stop } = await startByCommand(trawl, [path], { ...stranger.env, ...settings }, stranger.ids);
  await expectToFilterIt(page).finally(stop);
  expect(mirror.downloads).toBe(1);
});
