import type { Dirent } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { UNFINISHED_FILE } from '../../base/safe-write';
import { inViewOrder } from './file-order';

export interface Listed {
  path: string;
  /** The user gave this very path, rather than a folder that holds it. */
  isNamed: boolean;
  /** For a folder that cannot be read. */
  error?: unknown;
}

export interface Listing {
  files: Listed[];
  /** Every folder that was entered. */
  folders: string[];
}

export const isStandardInput = (path: string): boolean => path === '-' || path === '/dev/stdin';

/** A pattern with no `/` is tried on the file's name, and one that starts with `!` leaves files out. */
async function globTest(globs: string[]): Promise<(relative: string) => boolean> {
  if (globs.length === 0) return () => true;
  const { default: picomatch } = await import('picomatch');
  const compile = (glob: string): ((relative: string) => boolean) =>
    picomatch(glob, { dot: true, basename: !glob.includes('/') });
  const wanted = globs.filter((glob) => !glob.startsWith('!')).map(compile);
  const unwanted = globs.filter((glob) => glob.startsWith('!')).map((glob) => compile(glob.slice(1)));
  return (relative) =>
    (wanted.length === 0 || wanted.some((fits) => fits(relative))) &&
    !unwanted.some((fits) => fits(relative));
}

/** Links are followed last, and only to what has not been met, so that nothing is read twice. */
class FolderSearch {
  readonly found = new Map<string, Listed>();
  readonly folders: string[] = [];
  private readonly met = new Set<string>();
  private readonly links: string[] = [];
  private readonly root: string;

  constructor(
    root: string,
    private readonly isWanted: (relative: string) => boolean,
  ) {
    this.root = root.endsWith(sep) ? root : root + sep;
  }

  async run(): Promise<void> {
    await this.enter(this.root, await realpath(this.root));
    for (let link = this.links.shift(); link; link = this.links.shift()) {
      const real = await realpath(link).catch(() => undefined);
      const stats = real && !this.met.has(real) ? await stat(real).catch(() => undefined) : undefined;
      if (stats?.isDirectory()) await this.enter(link + sep, real!);
      else if (stats?.isFile()) this.add(link, real!);
    }
  }

  private async enter(folder: string, real: string): Promise<void> {
    if (this.met.has(real)) return;
    this.met.add(real);
    this.folders.push(folder);
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown): Dirent[] => {
      this.found.set(folder, { path: folder, isNamed: false, error });
      return [];
    });
    for (const entry of entries) {
      const path = folder + entry.name;
      if (entry.isSymbolicLink()) this.links.push(path);
      else if (entry.isDirectory()) await this.enter(path + sep, join(real, entry.name));
      else if (entry.isFile() && !UNFINISHED_FILE.test(entry.name)) this.add(path, real + sep + entry.name);
    }
  }

  private add(path: string, real: string): void {
    if (this.met.has(real) || !this.isWanted(path.slice(this.root.length).replaceAll(sep, '/'))) return;
    this.met.add(real);
    this.found.set(path, { path, isNamed: false });
  }
}

/** The files that some paths stand for, in the order in which they are viewed. */
export async function listFiles(paths: string[], globs: string[] = []): Promise<Listing> {
  const listing: Listing = { files: [], folders: [] };
  for (const path of inViewOrder([...new Set(paths)], 'given')) {
    const stats = isStandardInput(path) ? undefined : await stat(path).catch(() => undefined);
    if (!stats?.isDirectory()) {
      listing.files.push({ path, isNamed: true });
      continue;
    }
    const search = new FolderSearch(path, await globTest(globs));
    await search.run();
    for (const each of inViewOrder([...search.found.keys()], 'natural'))
      listing.files.push(search.found.get(each)!);
    listing.folders = listing.folders.concat(search.folders);
  }
  return listing;
}
