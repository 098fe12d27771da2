// Windows shells pass `*.log` on as it is, and leave expanding it to each program.
import { readdir } from 'node:fs/promises';
import { win32 } from 'node:path';
import type { Platform } from '../../shared/platform';

type List = (folder: string) => Promise<string[]>;

const WILDCARD = /[*?]/;
/** A drive, a share, or the `\\?\` of a long path, whose ? is no wildcard. */
const ROOT = /^([\\/]{2}[?.][\\/])?([a-z]:)?[\\/]*/i;

/** Neither * nor ? can be in a Windows name, so nothing needs an escape. `*.*` also takes names with no dot. */
function matches(pattern: string, name: string): boolean {
  const [wanted, text] = [[...pattern.toUpperCase()], [...name.toUpperCase()]];
  // Which beginnings of the name fit the pattern so far. A regex could take exponential time.
  let fits = [true, ...text.map(() => false)];
  for (const sign of wanted) {
    const [before, first] = [fits, fits.indexOf(true)];
    fits = before.map((_, length) =>
      sign === '*'
        ? first >= 0 && length >= first
        : before[length - 1] === true && (sign === '?' || sign === text[length - 1]),
    );
  }
  return (
    fits.at(-1)! || (pattern.endsWith('.*') && !name.includes('.') && matches(pattern.slice(0, -2), name))
  );
}

async function expand(path: string, list: List): Promise<string[]> {
  const root = ROOT.exec(path)![0];
  let found = [root];
  let isExpanding = false;
  for (const [, name = '', separator] of path.slice(root.length).matchAll(/([^\\/]+)([\\/]*)/g)) {
    isExpanding ||= WILDCARD.test(name);
    const isListed = isExpanding && name !== '.' && name !== '..';
    const inside = async (folder: string): Promise<string[]> =>
      (isListed ? (await list(folder)).filter((each) => matches(name, each)).sort() : [name]).map(
        (each) => folder + each + separator,
      );
    found = (await Promise.all(found.map(inside))).flat();
  }
  // What matches nothing is then reported as missing, as a Unix shell would have it.
  return found.length > 0 ? found : [path];
}

/** The paths, as a shell that expands wildcards would have given them. Relative ones start at `folder`. */
export async function expandWildcards(
  paths: string[],
  platform: Platform,
  folder: string,
  read: List = (path) => readdir(path),
): Promise<string[]> {
  if (platform !== 'windows') return paths;
  const list: List = (path) => read(win32.resolve(folder, path)).catch(() => []);
  return (await Promise.all(paths.map((path) => expand(path, list)))).flat();
}
