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
