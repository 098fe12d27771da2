import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { UserError } from '../../shared/errors';
import { platformOf, type Platform } from '../../shared/platform';
import { configFolder, FileError } from '../engine/system';

/**
 * There is one open window for each settings folder. Its socket is not in that folder, whose path may be longer than
 * a socket's can be, or on a share; nor under TMPDIR, which a terminal and the desktop may set differently.
 */
export function addressOn(platform: Platform, settingsFolder: string, userId: number): string {
  const name = createHash('sha256').update(settingsFolder).digest('hex').slice(0, 24);
  return platform === 'windows' ? `\\\\.\\pipe\\trawl-${name}` : `/tmp/trawl-${userId}/${name}`;
}

function makePrivate(folder: string, userId: number): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new FileError(folder, error);
  }
  const stats = lstatSync(folder);
  if (!stats.isDirectory() || stats.uid !== userId || stats.mode & 0o077)
    throw new UserError(`${folder} is not this user's alone`);
}

/** The folder itself may not be there yet. */
function withoutLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path));
  }
}

/** Throws if the socket's folder is open to other users. A pipe on Windows has no folder to check. */
export function windowAddress(): string {
  const platform = platformOf(process.platform);
  const userId = process.getuid?.() ?? 0;
  const address = addressOn(platform, withoutLinks(configFolder()), userId);
  if (platform !== 'windows') makePrivate(dirname(address), userId);
  return address;
}
