import { basename, dirname, join, sep } from 'node:path';
import { attempt, type Fault } from '../../base/attempt';
import { chooseNamed, type Choice, type Chosen } from '../../base/choice';
import { entriesOf, statOf } from '../../base/disk';
import { identityByInode } from '../../base/identity';
import { encodeName } from '../../base/names';
import { inGivenOrder, inNaturalOrder } from './file-order';
import { FolderSearch } from './folder-search';
import { inspect, isStandardInput } from './inspect';
import { watchFolders } from './watch';

export interface ListInput {
  paths: string[];
  choice: Choice;
  /** Those that the paths have been found to lead into, which may be gone by now. */
  archives: string[];
  /** Gives up if there is a folder among the paths, since listing one may take long. */
  avoidsFolders: boolean;
  /** From the last listing. */
  memo: string;
  /** Set if the files are watched: the channel that is told of changes. */
  channel?: string;
}

export interface Listed extends Chosen {
  path: string;
  /** For a folder that cannot be read. */
  fault?: Fault;
}

/** Only what differs from the last listing, so that a folder of many files costs the caller little. */
export interface Listing {
  /** Each path with its stat, as one string: that passes between threads far faster than objects. */
  memo: string;
  /** For each path in order, its place in the last listing, or -1. Left out if nothing has come or gone. */
  formerPlaces?: Int32Array;
  /** The paths that are new, or whose file may have changed. */
  news: (Listed & { place: number })[];
}

/** File times are coarse, so a file that changed this recently may change again with no sign in them. */
const RECENT_MILLISECONDS = 50;

/** Empty for a file that has to be inspected in any case. Some shares change inode numbers, so those are left out. */
function statKeyOf(path: string): string {
  const stats = attempt(() => statOf(path)).value;
  if (!stats || Math.abs(Date.now() - Number(stats.ctimeMs)) < RECENT_MILLISECONDS) return '';
  return `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs} ${stats.birthtimeNs}`;
}

/** Arguments reach us with U+FFFD for any byte that is not UTF-8. Finds the one name that could have been meant. */
function restoreName(path: string): string {
  if (!path.includes('\ufffd') || attempt(() => statOf(path)).value) return path;
  const [folder, name] = [restoreName(dirname(path)), basename(path)];
  const entries = attempt(() => entriesOf(folder)).value ?? [];
  const fitting = entries.filter((entry) => Buffer.from(encodeName(entry.name)).toString() === name);
  return fitting.length === 1 ? join(folder, fitting[0]!.name) : path;
}

/** A path that goes on past a packed file names something inside that. */
function named(path: string, { choice, archives }: ListInput): Listed {
  const steps = path.split(sep === '/' ? '/' : /[\\/]/);
  const outerAt = (count: number): string => path.slice(0, steps.slice(0, count).join(sep).length);
  const isThere = (outer: string): boolean => isStandardInput(outer) || !attempt(() => statOf(outer)).fault;
  let count = steps.length;
  while (count > 1 && !isThere(outerAt(count)) && !archives.includes(outerAt(count))) count--;
  const outer = outerAt(count);
  const isArchive = (): boolean =>
    attempt(() => inspect({ path: outer })).value?.kind === 'packed' ||
    (archives.includes(outer) && !isThere(outer));
  if (outer === path || !isArchive()) return { path, ...chooseNamed(choice) };
  const inner = steps.slice(count).filter((step) => step !== '' && step !== '.');
  return { path: outer, ...chooseNamed(choice, inner.join('/')) };
}

/** The files that some paths stand for, in the order in which they are viewed. Nothing for a folder that is avoided. */
export function list(input: ListInput): Listing | undefined {
  const { paths, choice, avoidsFolders, memo, channel } = input;
  const files: Listed[] = [];
  const given: string[] = [];
  let folders: string[] = [];
  const modifiedOf = (path: string): number => Number(attempt(() => statOf(path)).value?.mtimeMs);
  for (const path of inGivenOrder([...new Set(paths)].map(restoreName), modifiedOf)) {
    if (isStandardInput(path) || !attempt(() => statOf(path)).value?.isDirectory()) {
      files.push(named(path, input));
      continue;
    }
    if (avoidsFolders) return undefined;
    given.push(path);
    const search = new FolderSearch(path, choice);
    for (const each of inNaturalOrder([...search.found.keys()]))
      files.push({ path: each, ...search.found.get(each)! });
    folders = folders.concat(search.folders);
  }
  if (channel)
    watchFolders(
      channel,
      folders,
      [...given, ...files.filter(({ isNamed }) => isNamed).map(({ path }) => path)].filter(
        (path) => !isStandardInput(path),
      ),
    );

  // A path may be listed twice, as when a folder and a file of it are both named.
  const former = memo ? memo.split('\0') : [];
  const placesOf = new Map<string, number[]>();
  for (let at = 0; at < former.length; at += 2)
    if (!placesOf.get(former[at]!)?.push(at / 2)) placesOf.set(former[at]!, [at / 2]);
  const formerPlaces = Int32Array.from(files, ({ path }) => placesOf.get(path)?.shift() ?? -1);
  const keys = files.map(({ path, isNamed, fault }) =>
    channel && !isNamed && !fault ? statKeyOf(path) : '',
  );
  const isSame = 2 * files.length === former.length && formerPlaces.every((place, at) => place === at);
  return {
    memo: files.map(({ path }, place) => `${path}\0${keys[place]}`).join('\0'),
    formerPlaces: isSame ? undefined : formerPlaces,
    news: files.flatMap((file, place) =>
      keys[place] && keys[place] === former[2 * formerPlaces[place]! + 1] ? [] : { ...file, place },
    ),
  };
}

/** Where a file is now, if it has only been renamed within its folder. */
export function findRenamed({ path, identity }: { path: string; identity: string }): string | undefined {
  const entries = attempt(() => entriesOf(dirname(path))).value ?? [];
  return entries
    .map(({ name }) => join(dirname(path), name))
    .find((other) => attempt(() => identityByInode(statOf(other))).value === identity);
}
