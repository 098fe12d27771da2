import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findPackageFolder(folder: string): string {
  if (existsSync(join(folder, 'dist')) || dirname(folder) === folder) return folder;
  return findPackageFolder(dirname(folder));
}

/** Found from here so that it is right both in the built files and in tests that run the source. */
export const packageFolder: string = findPackageFolder(import.meta.dirname);

export function builtFile(name: string): string {
  return join(packageFolder, 'dist', name);
}

/** For what is loaded after `treatArchivesAsFiles`, which a desktop build keeps beside its archive. */
export function unpackedFile(name: string): string {
  return join(packageFolder.replace(/\.asar$/, '.asar.unpacked'), 'dist', name);
}

/** Electron takes any path with `.asar` in it for an archive of its own, and fails on a user's file of that name. */
export function treatArchivesAsFiles(): void {
  Object.assign(process, { noAsar: true });
}
