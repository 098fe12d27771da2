// Brings a checkout to where it can run: dependencies installed, build up to date.
// Plain JavaScript on Node's own modules, because it runs before anything is installed.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');

/**
 * Runs `work` unless it was last done for the same `inputs`.
 * @param {string} stampFile
 * @param {string} inputs
 * @param {() => unknown} work
 * @returns {Promise<void>}
 */
async function whenChanged(stampFile, inputs, work) {
  const path = join(root, stampFile);
  const stamp = createHash('sha256').update(inputs).digest('hex');
  if (existsSync(path) && readFileSync(path, 'utf8') === stamp) return;
  await work();
  writeFileSync(path, stamp);
}

/** @returns {string} */
function describeSources() {
  const files = ['electron', 'renderer', 'shared'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  return [...files, 'package.json', 'package-lock.json']
    .filter((name) => !name.endsWith('.test.ts'))
    .map((name) => `${name} ${statSync(join(root, name)).mtimeMs}`)
    .join('\n');
}

await whenChanged(
  'node_modules/.trawl-installed',
  readFileSync(join(root, 'package-lock.json'), 'utf8'),
  () => {
    process.stderr.write('Installing dependencies…\n');
    execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: root,
      stdio: ['ignore', 2, 2],
    });
  },
);

if (!process.argv.includes('--no-build')) {
  const build = async () => {
    process.stderr.write('Building…\n');
    await (await import('./build.js')).buildAll();
  };
  await whenChanged('dist/.built', describeSources(), build);
}
