import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UserError } from '../../../shared/errors';
import { isRoot } from './system-packages';

const SETUID = 0o4000;

function kernelSetting(name: string): string | undefined {
  const path = `/proc/sys/kernel/${name}`;
  return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
}

/** The switches that Chromium's sandbox needs here. Throws, with the fix, where it cannot start. */
export function sandboxSwitches(executable: string): string[] {
  if (process.platform !== 'linux') return [];
  // Chromium refuses to start as root with its sandbox on.
  if (isRoot) return ['--no-sandbox'];
  const lacksNamespaces =
    kernelSetting('apparmor_restrict_unprivileged_userns') === '1' ||
    kernelSetting('unprivileged_userns_clone') === '0';
  const helper = join(dirname(executable), 'chrome-sandbox');
  const stats = statSync(helper, { throwIfNoEntry: false });
  if (!lacksNamespaces || !stats || (stats.uid === 0 && stats.mode & SETUID)) return [];
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`;
  throw new UserError(
    `this system lets Electron's sandbox start only through a setuid helper. To set it up:\n  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`,
  );
}
