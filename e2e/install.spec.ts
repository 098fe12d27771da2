import { execFileSync } from 'node:child_process';
import { startByCommand } from './support/by-command';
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
    .filter((path) => !/^dist\/[^.].*\.(cjs|wasm|js|css|html|woff2|png|svg)$|license/i.test(path));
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
  const { page, stop } = await startByCommand(trawl, [path], env);
  await expectToFilterIt(page).finally(stop);
});
