import { join, sep } from 'node:path';
import { attempt, type Fault } from '../../base/attempt';
import { choose, type Choice, type Chosen } from '../../base/choice';
import { entriesOf, realPathOf, statOf } from '../../base/disk';
import { UNFINISHED_FILE } from '../../base/safe-write';

/** The files under a folder. Links are followed last, and only to what has not been met, so that nothing is read twice. */
export class FolderSearch {
  /** With a fault, a folder that cannot be read. */
  readonly found = new Map<string, Chosen & { fault?: Fault }>();
  readonly folders: string[] = [];
  private readonly met = new Set<string>();
  private readonly links: string[] = [];
  private readonly root: string;

  constructor(
    root: string,
    private readonly choice: Choice,
  ) {
    this.root = root.endsWith(sep) ? root : root + sep;
    this.enter(this.root, attempt(() => realPathOf(root)).value ?? root);
    for (let link = this.links.shift(); link; link = this.links.shift()) {
      const real = attempt(() => realPathOf(link)).value;
      const stats = real && !this.met.has(real) ? attempt(() => statOf(real)).value : undefined;
      if (stats?.isDirectory()) this.enter(link + sep, real!);
      else if (stats?.isFile()) this.add(link, real!);
    }
  }

  private enter(folder: string, real: string): void {
    if (this.met.has(real)) return;
    this.met.add(real);
    this.folders.push(folder);
    const { value: entries = [], fault } = attempt(() => entriesOf(folder));
    if (fault) this.found.set(folder, { isNamed: false, fault });
    for (const entry of entries) {
      const path = folder + entry.name;
      if (entry.isSymbolicLink()) this.links.push(path);
      else if (entry.isDirectory()) this.enter(path + sep, join(real, entry.name));
      else if (entry.isFile() && !UNFINISHED_FILE.test(entry.name)) this.add(path, real + sep + entry.name);
    }
  }

  private add(path: string, real: string): void {
    const chosen = choose(this.choice, path.slice(this.root.length).replaceAll(sep, '/'));
    if (this.met.has(real) || !chosen) return;
    this.met.add(real);
    this.found.set(path, chosen);
  }
}
