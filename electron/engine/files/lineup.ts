import type { Archives } from './archives';
import type { Document } from './document';
import type { FileState } from './file-state';

const EXPAND_MILLISECONDS = 50;

/** Which files the document has: those on the disk, with each archive's members in its place, less those left out. */
export class Lineup {
  /** The files on the disk. */
  roots: readonly FileState[] = [];
  /** In order, with those that are left out. */
  files: readonly FileState[] = [];
  readonly excluded: Set<string>;
  /** The paths make a set, whatever they hold. */
  private isSet = false;
  private timer?: NodeJS.Timeout;
  private lastTook = 0;

  constructor(
    private readonly document: Document,
    private readonly archives: () => Archives | undefined,
    excluded?: string[],
  ) {
    this.excluded = new Set(excluded);
  }

  setRoots(roots: FileState[], isSet: boolean): void {
    [this.roots, this.isSet] = [roots, isSet];
    this.expand();
  }

  /** Takes in the members that have come. Ordering many takes time, which must stay a small share of the whole. */
  updateSoon(): void {
    this.timer ??= setTimeout(() => this.update(), EXPAND_MILLISECONDS + 10 * this.lastTook);
  }

  update(): void {
    this.expand(true);
  }

  publish(): void {
    const { files, excluded } = this;
    this.document.setFiles(excluded.size > 0 ? files.filter(({ path }) => !excluded.has(path)) : files);
    this.archives()?.spool.arrange();
  }

  stopWaiting(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private expand(mayKeep = false): void {
    const { roots, document } = this;
    const [archives, start] = [this.archives(), performance.now()];
    this.stopWaiting();
    const files = roots.flatMap((root) => archives?.expand(root) ?? (root.isUnwanted ? [] : root));
    const isSet = this.isSet || roots.some((root) => archives?.isFolder(root));
    const isSame = files.length === this.files.length && files.every((file, at) => file === this.files[at]);
    if (mayKeep && isSame && isSet === document.isSet) return document.announceChange(true);
    [this.files, document.isSet] = [files, isSet];
    this.publish();
    this.lastTook = performance.now() - start;
  }
}
