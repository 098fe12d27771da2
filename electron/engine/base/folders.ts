import { statfs } from 'node:fs/promises';
import { homedir } from 'node:os';
import { posix, win32 } from 'node:path';
import { platformOf, type Platform } from '../../../shared/platform';

/** Where a platform expects settings, and what can be made again. */
export function foldersOn(
  platform: Platform,
  env: NodeJS.ProcessEnv,
  home: () => string,
): { config: string; cache: string } {
  const path = platform === 'windows' ? win32 : posix;
  const folder = (chosen: string | undefined, usual: string): string =>
    path.join(chosen && path.isAbsolute(chosen) ? chosen : path.join(home(), usual), 'trawl');
  switch (platform) {
    case 'windows':
      return {
        config: folder(env.APPDATA, 'AppData/Roaming'),
        cache: folder(env.LOCALAPPDATA, 'AppData/Local'),
      };
    case 'mac':
      return {
        config: folder(undefined, 'Library/Application Support'),
        cache: folder(undefined, 'Library/Caches'),
      };
    case 'linux':
      return { config: folder(env.XDG_CONFIG_HOME, '.config'), cache: folder(env.XDG_CACHE_HOME, '.cache') };
  }
}

export function configFolder(): string {
  return foldersOn(platformOf(process.platform), process.env, homedir).config;
}

export function cacheFolder(): string {
  return foldersOn(platformOf(process.platform), process.env, homedir).cache;
}

/** Left free on a disk, for everything else that needs it. */
const RESERVE_BYTES = 256 * 1024 * 1024;

/** The bytes that are free beside a folder, and how many of them may be used. */
export async function roomOnDisk(folder: string): Promise<{ free: number; room: number }> {
  const { bavail, bsize, blocks } = await statfs(folder);
  // Some file systems do not say how large they are.
  const free = blocks === 0 ? Infinity : bavail * bsize;
  return { free, room: free - Math.min(RESERVE_BYTES, (blocks * bsize) / 10) };
}
