// Plain JavaScript on Node's own modules, because it runs before anything is installed.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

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

/**
 * Installs what a folder's lock file lists.
 * @param {string} folder
 * @param {'--include=dev' | '--omit=dev'} [scope]
 * @returns {void}
 */
export function installLocked(folder, scope = '--include=dev') {
  // The npm command that runs this hands its own options down, such as --global and --dry-run.
  const own = '--prefix=. --global=false --location=project --dry-run=false --json=false';
  execSync(`npm ci ${scope} ${own} --ignore-scripts --no-audit --no-fund --loglevel=error`, {
    cwd: folder,
    stdio: ['ignore', 2, 2],
  });
}

/**
 * @param {boolean} [isDone] npm has just installed them, which only needs noting.
 * @returns {Promise<void>}
 */
export function installDependencies(isDone = false) {
  return whenChanged(
    'node_modules/.trawl-installed',
    readFileSync(join(root, 'package-lock.json'), 'utf8'),
    () => {
      if (isDone) return;
      console.error('Installing dependencies…');
      installLocked(root);
    },
  );
}

/** @returns {Promise<void>} */
export function buildIfChanged() {
  return whenChanged('dist/.built', describeSources(), async () => {
    console.error('Building…');
    await (await import('./build.js')).buildAll();
  });
}
