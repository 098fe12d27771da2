import { setTimeout as sleep } from 'node:timers/promises';
import type { Notice } from '../../../shared/status';
import type { ReadOptions, ViewSpec } from '../../../shared/view-spec';
import { abortable } from '../base/abortable';
import { CHANGED, errorWithCode, FileError, isCancellation } from '../base/errors';
import { STANDARD_LAYOUT, type Layout } from '../base/snapshot';
import type { Lanes } from '../threads/lanes';
import { isSameFile, type Destination } from '../worker/disk/inspect';
import { CHANGE_NOTICES } from './change';
import { Copies } from './copies';
import { Document } from './document';
import type { File } from './file';
import { stateOf, type FileRules, type FileState } from './file-state';
import { Intake } from './intake';
import { Judge } from './judge';
import { Ledger } from './ledger';
import { Lineup } from './lineup';
import { Names } from './names';
import type { IndexCache } from './remember/index-cache';
import { Roster } from './roster';
import type { Spool } from './spool/spool';
import { Timekeeper } from './time/timekeeper';
import { Watcher } from './watcher';

export interface CatalogSetup extends Pick<
  ViewSpec,
  'paths' | 'read' | 'globs' | 'excluded' | 'spoolFolder' | 'searchesArchives' | 'maxUnpacked'
> {
  lanes: Lanes;
  cache?: IndexCache;
  layout?: Layout;
  /** See `FileRules`. */
  isStrict: boolean;
  isWatched: boolean;
  /** Fingerprints are taken even though the files are not watched. */
  remembers?: boolean;
  /** The descriptor that lines will be written to. If that is one of the files, it is skipped. */
  outputFd?: number;
  onNotice: (notice: Notice) => void;
  onError: (error: unknown) => void;
}

const GLANCE_MILLISECONDS = 250;
const CATCH_UP = { tries: 15, milliseconds: 200 };
/** More than a block's reader, or a probe of the encoding, reads before its start. */
const LOOK_BEHIND_BYTES = 256;

/** Finds, opens and watches the files of a document. Nothing else changes them. */
export class Catalog {
  readonly document = new Document();
  readonly rules: FileRules & { document: Document };
  readonly ledger: Ledger;
  readonly judge: Judge;
  readonly times: Timekeeper;
  isOpen = false;
  private readonly lineup: Lineup;
  private readonly names: Names;
  private readonly roster: Roster;
  private readonly copies?: Copies;
  private readonly watcher?: Watcher;
  private readonly intake: Intake;
  private freezes = 0;
  private turn = Promise.resolve();
  private readonly lifetime = new AbortController();

  constructor(readonly setup: CatalogSetup) {
    const { read, layout = STANDARD_LAYOUT, isStrict, isWatched, remembers = false } = setup;
    this.rules = { read, layout, isStrict, isWatched, document: this.document };
    this.ledger = new Ledger(this.rules, { refresh: (doubted) => this.refresh(doubted && [doubted]) });
    this.judge = new Judge(this.rules, this.ledger);
    this.times = new Timekeeper({
      rules: this.rules,
      ledger: this.ledger,
      judge: this.judge,
      cache: setup.cache,
    });
    this.lineup = new Lineup(this.document, () => this.intake.archives, setup.excluded);
    if (isWatched) {
      const refresh = async (): Promise<void> => {
        if (this.freezes === 0)
          await this.refresh().catch((error: unknown) => isCancellation(error) || setup.onError(error));
      };
      this.watcher = new Watcher({ refresh, fileCount: () => this.files.length });
    }
    if (isWatched && isStrict)
      this.copies = new Copies((copy, original) =>
        this.notify(copy, `repeats ${original.path}, whose lines are not printed again`),
      );
    const { signal } = this.lifetime;
    this.names = new Names({
      ...setup,
      signal,
      channel: this.watcher?.channel.name,
      takesFingerprints: isWatched || remembers,
    });
    this.intake = new Intake(
      { ...setup, refresh: () => this.refresh(), onListed: (isOver) => this.takeInMembers(isOver) },
      this.rules,
      this.names,
      this.copies,
    );
    this.roster = new Roster(this.names, this.rules, this.intake, async (file, change) => {
      // A file that is being packed starts out empty, and so plain.
      if (file.seen?.size !== 0 || change === 'gone') this.notify(file, CHANGE_NOTICES[change]);
      if (setup.cache?.isOn && change !== 'gone' && change !== 'replaced') await setup.cache.forget(file);
    });
  }

  /** In order, with those that are left out. */
  get files(): readonly File[] {
    return this.lineup.files;
  }

  /** The files on the disk. Those that are archives stand for others. */
  get roots(): readonly File[] {
    return this.lineup.roots;
  }

  get spool(): Spool | undefined {
    return this.intake.archives?.spool;
  }

  get unfinished(): string[] {
    return this.roster.unfinished;
  }

  /** Something is read that cannot be read again. */
  get hasStream(): boolean {
    return this.roots.some(({ kind }) => kind === 'stream');
  }

  /** Throws for a single file that cannot be opened. In a set, such a file has merely failed. */
  async open(): Promise<void> {
    const { outputFd } = this.setup;
    const { executor, signal } = this.names.work;
    if (outputFd !== undefined)
      this.intake.output = await executor.run('inspectDestination', outputFd, signal).catch(() => undefined);
    await this.refresh();
    if (!this.rules.isStrict) await this.glanceAtArchives();
    const failure = this.document.isSet ? undefined : this.files[0]?.failure;
    if (failure) throw failure;
    this.watcher?.start();
  }

  /** Brings the files in line with the disk. The doubted ones are read again from nothing. */
  refresh(doubted: readonly File[] = []): Promise<void> {
    const working = this.turn.then(() =>
      this.reconcile([...new Set(doubted.map((file) => stateOf(file.archive ?? file)))]),
    );
    this.turn = working.catch(() => undefined);
    return working;
  }

  /** Refreshes, waits a little for a packed file that has just been made, as in a rotation, and lists all archives. */
  async catchUp(signal: AbortSignal): Promise<void> {
    await abortable(this.refresh(), signal);
    for (let tries = 0; this.unfinished.length > 0 && tries < CATCH_UP.tries; tries++) {
      await sleep(CATCH_UP.milliseconds, undefined, { signal });
      await abortable(this.refresh(), signal);
    }
    this.spool?.resume(false);
    await this.intake.archives?.whenListed(signal);
    if (this.hasStream) this.lineup.update();
  }

  /** Reads every file that is still there from nothing, and drops what is remembered of it. */
  reload(): Promise<void> {
    if (this.document.isSet) this.intake.archives?.keepIdsOf(this.lineup.files);
    return this.refresh(this.roots.filter(({ kind, isGone }) => kind !== 'stream' && !isGone));
  }

  /** Throws if one of the files is no longer what was read. A rewrite at the same length or more fails no read. */
  async confirm(files: readonly File[]): Promise<void> {
    if (this.rules.isWatched) await this.refresh();
    const changed = files.find((file) => file.isDropped);
    if (changed) throw new FileError(changed.path, errorWithCode(CHANGED));
  }

  /** Lets changes on the disk wait until the work is done. */
  async whileFrozen<T>(work: () => Promise<T>): Promise<T> {
    this.freezes++;
    try {
      await this.turn;
      return await work();
    } finally {
      this.freezes--;
    }
  }

  /** Whether a place, by any name, is one of these files. */
  includes(destination: Destination): boolean {
    return this.roots.some(({ seen }) => seen && isSameFile(seen, destination));
  }

  /** Reads the same bytes in another way. */
  reread(read: ReadOptions): void {
    const text = ({ encoding, separator, rawEscapes }: ReadOptions): string =>
      JSON.stringify([encoding, separator, rawEscapes]);
    const isOnlyTime =
      text(read) === text(this.rules.read) &&
      JSON.stringify(read.time) !== JSON.stringify(this.rules.read.time);
    this.rules.read = read;
    this.times.setOptions(read.time ?? {});
    if (!isOnlyTime) for (const file of this.files) stateOf(file).reread();
    this.retry();
    this.document.announceChange();
  }

  /** Returns the paths that are left out from then on. */
  setIncluded(isChosen: (file: File) => boolean, isIncluded: boolean): string[] {
    const { excluded } = this.lineup;
    for (const file of this.files)
      if (isChosen(file) && !file.isArchive) excluded[isIncluded ? 'delete' : 'add'](file.path);
    this.lineup.publish();
    return [...excluded];
  }

  /** Tries again where a read has failed. A file that never opened has nothing to try with. */
  retry(): void {
    const failed = this.files.filter((file) => file.failure && file.bytes > 0);
    for (const file of failed) {
      stateOf(file).failure = undefined;
      this.document.touch(file);
    }
    if (failed.length > 0) this.document.announceChange();
  }

  /** Says that a job has used all that it wants of a file. A strict catalog has only the one job. */
  release(file: File, isEarly = false): void {
    if (!this.rules.isStrict) return;
    Object.assign(stateOf(file), { isReleased: true, isLeftEarly: isEarly });
    if (isEarly && file.damage) stateOf(file).change();
    if (file.isSpent) {
      this.document.touch(file);
      this.spool?.free(stateOf(file));
    }
    if (!this.roster.leaving.includes(stateOf(file))) return;
    this.roster.drop(stateOf(file));
    this.arrange();
  }

  /** The same for the blocks of a pipe or an archive before this one. With Infinity, also for those to come. */
  releaseBefore(file: File, block: number): void {
    const { index, starts, shapes, layout } = stateOf(file);
    this.spool?.freeBefore(stateOf(file), block * layout.blockBytes - LOOK_BEHIND_BYTES);
    if (block === Infinity) return;
    index.dropBefore(block);
    for (const walked of [starts, ...[...shapes.values()].map(({ carried }) => carried)])
      walked.offsets.dropBefore(block);
  }

  async close(): Promise<void> {
    this.lifetime.abort();
    this.watcher?.stop();
    this.lineup.stopWaiting();
    await this.turn;
    await this.intake.close();
  }

  private async reconcile(doubted: FileState[]): Promise<void> {
    const { document, roster, copies } = this;
    const { cache } = this.setup;
    this.lifetime.signal.throwIfAborted();
    for (const file of doubted) await cache?.forget(file);
    copies?.doubt();
    const wasUnfinished = this.unfinished.length;
    await roster.refresh(new Set(doubted));
    const { executor, signal } = this.names.work;
    await cache?.recall(this.intake.entered.splice(0), executor, signal);
    const isCompared = await copies?.compare(() => [...roster.leaving, ...this.listed()], this.names.work);
    // An archive's members come in any order, and an answer cannot put one before those that it has given.
    if (this.rules.isStrict) await this.intake.archives?.whenListed(signal);
    if (roster.isRearranged || !this.isOpen) this.arrange();
    else if (roster.hasGrown || isCompared) document.announceChange();
    else if (this.unfinished.length !== wasUnfinished) document.announceChange(true);
    roster.hasGrown = false;
  }

  private listed(): FileState[] {
    return this.names.all.map(({ file }) => file).filter((file) => file !== undefined);
  }

  private arrange(): void {
    this.roster.isRearranged = false;
    this.isOpen = true;
    this.lineup.setRoots([...this.roster.leaving, ...this.listed()], this.names.isSet);
  }

  private takeInMembers(isOver: boolean): void {
    if (!this.isOpen || this.rules.isStrict || this.lifetime.signal.aborted) return;
    // After the last, nothing would be growing meanwhile, and the counts would pass for final.
    if (isOver) this.lineup.update();
    else this.lineup.updateSoon();
  }

  /** Most archives show what they are at once, and the window then never shows them as anything else. */
  private async glanceAtArchives(): Promise<void> {
    const { archives } = this.intake;
    if (!archives || this.hasStream) return;
    const signal = AbortSignal.any([this.lifetime.signal, AbortSignal.timeout(GLANCE_MILLISECONDS)]);
    await archives.whenListed(signal, () => this.names.isSet).catch(() => undefined);
    this.lineup.update();
  }

  private notify({ path }: File, text: string): void {
    this.setup.onNotice({ kind: 'change', path, message: `${path}: ${text}`, isError: false });
  }
}
