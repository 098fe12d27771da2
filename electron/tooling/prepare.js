// What npm runs before it packs the project, and after it installs the project's dependencies.
import { copyFileSync, existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { buildIfChanged, installDependencies, installLocked, root } from './steps.js';

const {
  npm_command: command = '',
  npm_config_global: global,
  npm_config_global_prefix: prefix = '',
  _PACOTE_NO_PREPARE_: isNested,
} = process.env;

/**
 * For a global install from git, npm by mistake links the target to a clone that it is about to delete
 * (https://github.com/npm/cli/issues/3692), and loses the dependencies that it had put there.
 * @returns {void}
 */
function replaceLinkToClone() {
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'trawl');
  if (!existsSync(target) || realpathSync(target) !== realpathSync(root)) return;
  unlinkSync(target);
  mkdirSync(target);
  const manifests = ['package.json', 'package-lock.json'];
  for (const name of manifests) copyFileSync(join(root, name), join(target, name));
  installLocked(target, '--omit=dev');
  for (const name of manifests) unlinkSync(join(target, name));
}

const isGlobal = global === 'true';
const isGlobalFromGit = isGlobal && basename(root).startsWith('git-clone');
// For a git URL this runs twice: in a nested `npm install`, and then for the package.
if (!(isGlobalFromGit && isNested)) {
  const hasJustInstalled =
    !isGlobal && ['ci', 'install'].includes(command) && existsSync(join(root, 'node_modules/vite'));
  await installDependencies(hasJustInstalled);
  await buildIfChanged();
  if (isGlobalFromGit) replaceLinkToClone();
}
