import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { UserError } from '../../../shared/errors';

export const isRoot: boolean = process.getuid?.() === 0;

export function hasCommand(name: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/** Debian 13 and Ubuntu 24.04 renamed some libraries, and only `apt` knows which name is current. */
function currentName(name: string): string {
  const { stdout } = spawnSync('apt-cache', ['pkgnames', `${name}t64`], { encoding: 'utf8' });
  return stdout?.split('\n').includes(`${name}t64`) ? `${name}t64` : name;
}

function apt(...words: string[]): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return (
    spawnSync('apt-get', ['-qq', ...words], { env, stdio: ['ignore', 'ignore', 'inherit'] }).status === 0
  );
}

/** Installs Debian packages for root. Anyone else is told the command. */
export function installPackages(names: string[], whatIsMissing: string): void {
  if (!hasCommand('apt-get')) {
    throw new UserError(
      `${whatIsMissing}. Install your system's equivalent of these Debian packages: ${names.join(' ')}`,
    );
  }
  const command = (): string =>
    `sudo apt-get update && sudo apt-get install -y ${names.map(currentName).join(' ')}`;
  if (!isRoot) throw new UserError(`${whatIsMissing}. To install:\n  ${command()}`);
  console.error(`${whatIsMissing}. Installing with apt-get: ${names.join(' ')}`);
  apt('update');
  if (!apt('install', '-y', '--no-install-recommends', ...names.map(currentName))) {
    throw new UserError(`Installing failed. To try it yourself:\n  ${command()}`);
  }
}

const ELECTRON_PACKAGES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'fonts-dejavu-core'];

export function ensureLibraries(executable: string): void {
  if (process.platform !== 'linux') return;
  const { stdout } = spawnSync('ldd', [executable], { encoding: 'utf8' });
  const missing = [...new Set(stdout?.match(/\S+(?= => not found)/g))];
  if (missing.length > 0)
    installPackages(
      ELECTRON_PACKAGES,
      `Electron needs libraries that are missing (${missing.slice(0, 3).join(', ')})`,
    );
}
