import { posix } from 'node:path';

/** A `--glob`, compiled. */
export interface Glob {
  text: string;
  regex: RegExp;
  leavesOut: boolean;
}

/** Which files of a folder or an archive are wanted. */
export interface Choice {
  globs: Glob[];
  /** Archives among them are folders too. */
  searchesArchives: boolean;
  /** What the globs see before a file's name: the way from the path that was named to this archive. */
  prefix: string;
  /** The rest of a named path that leads into this archive. */
  inner: string;
}

/** How one file is wanted. */
export interface Chosen {
  /** The user gave this very path, or one that leads into it. */
  isNamed: boolean;
  /** Set if it may be opened as an archive. */
  within?: Choice;
  /** Only what it holds is wanted, so it is left out unless it is an archive. */
  isOnlyOpened?: boolean;
}

export const ARCHIVE_ENDING = /\.(tar(\.\w+)?|t[gx]z|tbz2?|tzst|zip|7z)$/i;

/** For a path that the user gave. */
export function chooseNamed(choice: Choice, inner = ''): Chosen {
  return { isNamed: true, within: { ...choice, prefix: '', inner } };
}

/** Whether a name is on the path that was named, or under it. */
export function isOnPath({ inner }: Choice, name: string): boolean {
  return inner === '' || `${name}/`.startsWith(`${inner}/`) || inner.startsWith(`${name}/`);
}

/** `name` has `/` between its folders. Nothing for a file that is left out. */
export function choose(choice: Choice, name: string): Chosen | undefined {
  const { globs, searchesArchives, prefix, inner } = choice;
  if (!isOnPath(choice, name)) return undefined;
  if (inner.length >= name.length) return chooseNamed(choice, inner.slice(name.length + 1));
  const relative = prefix + name.slice(inner ? inner.length + 1 : 0);
  // A pattern with no `/` is tried on the file's name.
  const fits = ({ text, regex }: Glob): boolean =>
    relative === text || regex.test(text.includes('/') ? relative : posix.basename(relative));
  const exclusions = globs.filter(({ leavesOut }) => leavesOut);
  if (exclusions.some(fits)) return undefined;
  const isWanted = exclusions.length === globs.length || globs.some(fits);
  if (!searchesArchives) return isWanted ? { isNamed: false } : undefined;
  // All of an archive that is wanted is wanted. In any other, the globs choose again.
  const within = {
    globs: isWanted ? exclusions : globs,
    searchesArchives,
    prefix: `${relative}/`,
    inner: '',
  };
  return isWanted || ARCHIVE_ENDING.test(name)
    ? { isNamed: false, within, isOnlyOpened: !isWanted }
    : undefined;
}
