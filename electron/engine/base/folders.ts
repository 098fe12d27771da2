import { statfs } from 'node:fs/promises';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';

function fromEnvironment(name: string, ...fallback: string[]): string {
  const value = process.env[name];
  return value && isAbsolute(value) ? value : join(homedir(), ...fallback);
}

export function configFolder(): string {
  if (process.platform === 'win32') return join(fromEnvironment('APPDATA', 'AppData', 'Roaming'), 'trawl');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'trawl');
  return join(fromEnvironment('XDG_CONFIG_HOME', '.config'), 'trawl');
}

export function cacheFolder(): string {
  if (process.platform === 'win32') return join(fromEnvironment('LOCALAPPDATA', 'AppData', 'Local'), 'trawl');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'trawl');
  return join(fromEnvironment('XDG_CACHE_HOME', '.cache'), 'trawl');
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
