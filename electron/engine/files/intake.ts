import { open } from 'node:fs/promises';
import { READ_ONLY } from '../base/disk';
import { CHANGED, errorWithCode, FileError } from '../base/errors';
import { encodeName } from '../base/names';
import type { Lanes } from '../threads/lanes';
import { isSameFile, type Destination } from '../worker/disk/inspect';
import type { Archives, ArchivesSetup } from './archives';
import type { Copies } from './copies';
import type { Document } from './document';
import { FileState, type FileRules } from './file-state';
import type { Look, Names } from './names';

/** With more paths than this, files are opened for each task, so that no set uses up the descriptors. */
const MAX_OPEN_NAMED = 64;
/** Of a followed folder, the most recently written stay open, so that their last lines outlive their names. */
const MAX_OPEN_FOLLOWED = 32;

/** Gives each new file the means to be read, a descriptor, a path or a spool, and takes them back. */
export class Intake {
  /** Set once there is a pipe or a packed file. */
  archives?: Archives;
  /** The files that have come since this was last emptied. */
  readonly entered: FileState[] = [];
  /** Where the answer is being written. */
  output?: Destination;
  private readonly opened = new Set<FileState>();
  private readonly toOpen = new WeakMap<Look[], Set<Look>>();

  constructor(
    private readonly setup: Omit<ArchivesSetup, 'stalls'> & { paths: string[]; lanes: Lanes },
    private readonly rules: FileRules & { document: Document },
    private readonly names: Names,
    private readonly copies?: Copies,
  ) {}

  async close(): Promise<void> {
    await this.archives?.spool.close();
    for (const { descriptor } of this.opened) await descriptor!.close();
  }

  /** `looks` are all those of this refresh. */
  async enter(
    look: Look,
    looks: Look[],
    { id, cameLater }: { id?: number; cameLater: boolean },
  ): Promise<FileState> {
    const {
      name: { path, isNamed },
      seen,
      error,
    } = look;
    const file = new FileState({ id, path, isNamed, cameLater, seen }, this.rules);
    try {
      if (!seen) throw error;
      if (this.output?.type === 'file' && isSameFile(seen, this.output)) {
        file.isOutput = true;
      } else if (seen.kind !== 'plain') {
        await this.enterWrapped(file, look, looks);
      } else if (look.name.isOnlyOpened) {
        file.isUnwanted = true;
      } else if (this.staysOpen(look, looks)) {
        await this.keepOpen(file, path);
        const opened = await this.names.inspectOne({
          path,
          fd: file.descriptor!.fd,
          earlierSize: seen.head === undefined ? undefined : 0,
        });
        // An archive starts out empty, and so plain. The next look finds what it has become.
        if (opened.kind === 'plain') file.seen = opened;
        else if (seen.size === 0) look.name.isDue = true;
        else throw errorWithCode(CHANGED);
        file.change({ bytes: file.seen!.size });
      } else {
        file.change({ handle: { path, identity: seen.identity }, bytes: seen.size });
      }
    } catch (cause) {
      file.failure = new FileError(path, cause);
      file.seen = undefined;
    }
    if (this.copies && file.kind === 'plain') file.head = file.seen?.head;
    if (cameLater) this.copies?.enter(file);
    this.entered.push(file);
    return file;
  }

  private async enterWrapped(file: FileState, look: Look, looks: Look[]): Promise<void> {
    const { setup, rules } = this;
    const { name } = look;
    const { identity, size } = look.seen!;
    this.archives ??= new (await import('./archives')).Archives(rules, {
      ...setup,
      stalls: setup.lanes.stalls,
    });
    // An answer waits to see whether a pipe is an archive, and a second pipe may be waiting for the first to be read.
    if (file.kind === 'stream')
      return this.archives.enter(file, setup.paths.length > 1 ? { isNamed: true } : name);
    if (name.isNamed && this.staysOpen(look, looks)) await this.keepOpen(file, name.path);
    const handle = file.descriptor ? { fd: file.descriptor.fd } : { path: name.path, identity };
    this.archives.enter(file, name, { handle, size });
  }

  private staysOpen(look: Look, looks: Look[]): boolean {
    if (look.name.isNamed && this.setup.paths.length <= MAX_OPEN_NAMED) return true;
    if (!this.copies || this.opened.size >= MAX_OPEN_FOLLOWED) return false;
    if (!this.toOpen.has(looks)) {
      const modified = ({ seen }: Look): number => (seen?.kind === 'plain' ? Number(seen.modified) : 0);
      this.toOpen.set(
        looks,
        new Set(looks.toSorted((a, b) => modified(b) - modified(a)).slice(0, MAX_OPEN_FOLLOWED)),
      );
    }
    return this.toOpen.get(looks)!.has(look);
  }

  private async keepOpen(file: FileState, path: string): Promise<void> {
    file.descriptor = await this.setup.lanes.stalls.watch(open(encodeName(path), READ_ONLY));
    this.opened.add(file);
    file.change({ handle: { fd: file.descriptor.fd } });
  }

  /** Opens a file that has been renamed to where it is not listed. Returns whether it was found. */
  async chase(file: FileState): Promise<boolean> {
    const { executor, signal } = this.names.work;
    const path = await executor.run(
      'findRenamed',
      { path: file.path, identity: file.seen!.identity },
      signal,
    );
    if (path) await this.keepOpen(file, path).catch(() => undefined);
    return file.descriptor !== undefined;
  }

  drop(file: FileState): void {
    file.change({ isDropped: true });
    this.copies?.drop(file);
    this.archives?.drop(file);
    if (this.opened.delete(file)) file.descriptor!.close().catch(() => undefined);
  }
}
