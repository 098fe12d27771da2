// Where each platform's Electron is kept, and what it is called.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { platformOf, type Platform } from '../../../shared/platform';

const EXECUTABLES: Record<Platform, string> = {
  mac: 'Electron.app/Contents/MacOS/Electron',
  windows: 'electron.exe',
  linux: 'electron',
};

export function executableIn(folder: string, platform = platformOf(process.platform)): string | undefined {
  const executable = join(folder, EXECUTABLES[platform]);
  return existsSync(executable) ? executable : undefined;
}

export function folderOfRuntime(executable: string): string {
  return dirname(executable).replace(/.Electron\.app.Contents.MacOS$/, '');
}

/** An Intel Node on Apple's processors is translated, and Electron need not be. */
export function architectureFor(platform: Platform, architecture: string, processor: () => string): string {
  return platform === 'mac' && architecture === 'x64' && processor().includes('Apple')
    ? 'arm64'
    : architecture;
}
