import { basename, dirname, sep } from 'node:path';

export const PACKED_ENDING = /\.(gz|zst|bz2|xz|zip)$/i;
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
}

/** `chunk.2` is no rotation, unless there is a `chunk` too. */
function rotationOf(path: string, all: Set<string>): Rotation {
  const bare = path.replace(PACKED_ENDING, '');
  const name = basename(bare);
  const dated = DATED.exec(name);
  const [, stem, number] = dated ?? NUMBERED.exec(name) ?? [];
  const live = stem && bare.slice(0, bare.length - name.length) + stem;
  if (!live || !(all.has(live) || LOG_NAME.test(stem)))
    return { path, live: bare, age: bare === path ? '3' : '2' };
  return {
    path,
    live,
    age: dated ? `0${naturalKey(number!)}` : `1${String(9999 - Number(number)).padStart(4, '0')}`,
  };
}

/** Each rotated set runs from oldest to newest. The sets, and all other files, go in natural order or as given. */
export function inViewOrder(paths: string[], order: 'natural' | 'given'): string[] {
  const all = new Set(paths);
  const sets = new Map<string, Rotation[]>();
  for (const rotation of paths.map((path) => rotationOf(path, all))) {
    if (!sets.get(rotation.live)?.push(rotation)) sets.set(rotation.live, [rotation]);
  }
  const keyed = [...sets].map(([live, set]) => ({ key: order === 'natural' ? naturalKey(live) : '', set }));
  return keyed
    .sort((a, b) => compare(a.key, b.key))
    .flatMap(({ set }) =>
      set.sort((a, b) => compare(a.age, b.age) || compare(a.path, b.path)).map(({ path }) => path),
    );
}

/** The start that all the paths share, up to a folder's name. */
export function sharedFolder(paths: string[]): string {
  let folder = paths[0] ?? '';
  const holds = (path: string): boolean => path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
  while (!paths.every(holds) && dirname(folder) !== folder) folder = dirname(folder);
  return paths.every(holds) ? folder.replace(/[\\/]?$/, sep) : '';
}
