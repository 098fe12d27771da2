import { basename, dirname, sep } from 'node:path';

export const PACKED_ENDING = /\.(gz|zst|bz2|xz|lzma|lz4|zip)$/i;
const NUMBERED = /^(.+)\.(\d{1,4})$/;
const DATED = /^(.+)[-._](\d{4}-?\d\d-?\d\d[-_\d]*)$/;
const LOG_NAME = /(log|\.out|\.err|^messages)$/i;

/** A key under which `file2` comes before `file10`, and a folder's files stay together. */
function naturalKey(path: string): string {
  const padded = path.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(24, '0'));
  return `${padded.replaceAll(sep, '\x01')}\0${path}`;
}

const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

interface Rotation {
  path: string;
  /** The path of the file that is being written. */
  live: string;
  /** Sorts from oldest to newest. */
  age: string;
  /** Of a numbered one. */
  number?: string;
}

/** The path that a rotated or packed file would have had while it was being written. */
export function liveNameOf(path: string): string {
  const bare = path.replace(PACKED_ENDING, '');
  const name = basename(bare);
  return bare.slice(0, bare.length - name.length) + ((DATED.exec(name) ?? NUMBERED.exec(name))?.[1] ?? name);
}

/** `chunk.2` is no rotation, unless there is a `chunk` too. */
function rotationOf(path: string, all: Set<string>): Rotation {
  const [bare, live] = [path.replace(PACKED_ENDING, ''), liveNameOf(path)];
  if (live === bare || !(all.has(live) || LOG_NAME.test(basename(live))))
    return { path, live: bare, age: bare === path ? '3' : '2' };
  const number = bare.slice(live.length + 1);
  if (DATED.test(basename(bare))) return { path, live, age: `0${naturalKey(number)}` };
  return { path, live, number, age: `1${String(9999 - Number(number)).padStart(4, '0')}` };
}

/** Each set runs from oldest to newest. A numbered one that `isRotated` denies is left as single files. */
function rotatedSets(paths: string[], isRotated: (set: Rotation[]) => boolean): Rotation[][] {
  const all = new Set(paths);
  const rotations = paths.map((path) => rotationOf(path, all));
  const sets = new Map<string, Rotation[]>();
  for (const rotation of rotations)
    if (!sets.get(rotation.live)?.push(rotation)) sets.set(rotation.live, [rotation]);
  const denied = new Set<string>();
  for (const [live, set] of sets) {
    set.sort((a, b) => compare(a.age, b.age) || compare(a.path, b.path));
    if (set.length > 1 && set.some(({ number }) => number) && !isRotated(set)) denied.add(live);
  }
  return rotations.flatMap((rotation) => {
    const set = sets.get(rotation.live);
    sets.delete(rotation.live);
    return denied.has(rotation.live) ? [[{ ...rotation, live: rotation.path }]] : set ? [set] : [];
  });
}

const hasLive = (set: Rotation[]): boolean => set.some(({ number }) => !number);
/** `split -d` writes `.00`, `.01`, and rotation does not. */
const isPadded = (set: Rotation[]): boolean => set.some(({ number }) => /^0\d/.test(number ?? ''));

/** The order of a folder's files. */
export function inNaturalOrder(paths: string[]): string[] {
  return rotatedSets(paths, (set) => hasLive(set) || !isPadded(set))
    .map((set) => ({ key: naturalKey(set[0]!.live), set }))
    .sort((a, b) => compare(a.key, b.key))
    .flatMap(({ set }) => set.map(({ path }) => path));
}

/** Files written in one go, as pieces are, can have times this far apart in any order. */
const SAME_TIME_MILLISECONDS = 1000;

/** The user's order stands, unless more than the numbers in their names shows that files are a rotated set. */
export function inGivenOrder(paths: string[], modifiedOf: (path: string) => number): string[] {
  const isRotated = (set: Rotation[]): boolean => {
    const packed = set.filter(({ path }) => PACKED_ENDING.test(path)).length;
    const isOlderEachTime = (): boolean =>
      set
        .slice(1)
        .every(({ path }, at) => modifiedOf(path) - modifiedOf(set[at]!.path) > SAME_TIME_MILLISECONDS);
    return !isPadded(set) && (hasLive(set) || (packed > 0 && packed < set.length) || isOlderEachTime());
  };
  return rotatedSets(paths, isRotated).flatMap((set) => set.map(({ path }) => path));
}

/** The start that all the paths share, up to a folder's name. */
export function sharedFolder(paths: string[]): string {
  let folder = paths[0] ?? '';
  const hasAll = (start: string): boolean => paths.every((path) => path.startsWith(start));
  const isShared = (): boolean => hasAll(folder.endsWith(sep) ? folder : folder + sep);
  while (!isShared() && dirname(folder) !== folder) folder = dirname(folder);
  return isShared() ? folder.replace(/[\\/]?$/, sep) : '';
}
