import { open } from 'node:fs/promises';
import type { Notice } from '../../../shared/status';
import type { ReadOptions } from '../../../shared/view-spec';
import { fromFault } from '../base/attempt';
import { FileError } from '../base/errors';
import { READ_ONLY } from '../base/read';
import { STANDARD_LAYOUT, type Layout } from '../base/snapshot';
import type { Executor } from '../threads/executor';
import type { Inspection } from '../worker/disk/inspect';
import { listFiles } from '../worker/disk/listing';
import { CHANGE_NOTICES, inputFor, takeIn, type Inspector } from './change';
import { Document } from './document';
import type { File } from './file';
import { FileState, stateOf, type FileRules } from './file-state';
import { Judge } from './judge';
import { Ledger } from './ledger';
import { lookAtAll, matchByIdentity, type Look } from './looks';
import type { IndexCache } from './remember/index-cache';
import type { Spool } from './spool/spool';

export interface CatalogSetup {
  read: ReadOptions;
  executor: Executor;
  globs?: string[];
  /** Paths of a set that are left out. */
  excluded?: string[];
  spoolFolder?: string;
  cache?: IndexCache;
  /** For `refresh`. With `drain`, a file that has lost its name is read to its end before its successor. */
  changes?: 'replace' | 'drain';
  layout?: Layout;
  isStrict?: boolean;
  isWatched?: boolean;
}

/** With more paths than this, files are opened for each task, so that no set uses up the handles. */
const MAX_OPEN_FILES = 64;

/** An archive that was written to more recently may be half done, and each unpacking takes room. */
const ARCHIVE_QUIET_MILLISECONDS = 1000;

/** The files behind a document. `refresh` brings them in line with the disk. */
export class Catalog {
  readonly document = new Document();
  members: FileState[] = [];
  /** Where changes can come from. */
  folders: string[] = [];
  paths: string[] = [];
  spool?: Spool;
  onNotice?: (notice: Notice) => void;
  private draining: FileState[] = [];
  private isOpen = false;
  private hasChanged = false;
  private turn = Promise.resolve();
  private readonly lifetime = new AbortController();

  readonly rules: FileRules & { document: Document };
  readonly ledger: Ledger;
  readonly judge: Judge;

  constructor(readonly setup: CatalogSetup) {
    const { read, layout = STANDARD_LAYOUT, isStrict = false, isWatched = false } = setup;
    this.rules = { read, layout, isStrict, isWatched, document: this.document };
    this.ledger = new Ledger(this.rules, {
      refresh: (doubted) => this.inTurn(() => this.reconcile(new Set(doubted && [stateOf(doubted)]))),
    });
    this.judge = new Judge(this.rules, this.ledger);
  }

  /** Tries again where a read has failed. A file that never opened has nothing to try with. */
  retry(): void {
    const failed = this.members.filter((file) => file.failure && file.bytes > 0);
    for (const file of failed) file.failure = undefined;
    if (failed.length > 0) this.document.announceChange();
  }

  /** Something is read that cannot be read again. */
  get hasStream(): boolean {
    return this.members.some(({ seen }) => seen?.kind === 'stream');
  }

  /** Throws for a single file that cannot be opened. In a set, such a file is a file that has failed. */
  async open(paths: string[]): Promise<void> {
    this.paths = paths;
    await this.refresh();
    this.isOpen = true;
    const failure = this.document.isSet ? undefined : this.members[0]?.failure;
    if (failure) throw failure;
  }

  refresh(): Promise<void> {
    return this.inTurn(() => this.reconcile());
  }

  /** Reads every file that is still there from nothing, and drops what is remembered of it. */
  reload(): Promise<void> {
    return this.inTurn(async () => {
      const doubted = this.members.filter(({ seen, isGone }) => seen?.kind !== 'stream' && !isGone);
      for (const member of doubted) await this.setup.cache?.forget(member);
      await this.reconcile(new Set(doubted));
    });
  }

  /** Whether a file, by any name, is one of these. */
  includes(identity: string): boolean {
    return this.members.some(({ seen }) => seen?.identity === identity);
  }

  /** Reads the same bytes in another way. */
  reread(read: ReadOptions): void {
    this.rules.read = read;
    for (const file of this.members) file.reread();
    this.publish();
  }

  exclude(paths: string[]): void {
    this.setup.excluded = paths;
    this.publish();
  }

  /** Lets go of a draining file, now that all of it has been used. */
  release(file: File): void {
    const drained = this.draining.find((member) => member === file);
    if (!drained) return;
    this.draining = this.draining.filter((member) => member !== drained);
    this.publish();
    drained.change({ isDropped: true });
    void drained.descriptor?.close();
  }

  async close(): Promise<void> {
    this.lifetime.abort();
    await this.turn;
    await this.spool?.close();
    for (const { descriptor } of [...this.draining, ...this.members]) await descriptor?.close();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const working = this.turn.then(work);
    this.turn = working.catch(() => undefined);
    return working;
  }

  private publish(): void {
    const excluded = new Set(this.setup.excluded);
    this.document.files = [...this.draining, ...this.members]
      .map((file) => file)
      .filter(({ path }) => !excluded.has(path));
    this.document.announceChange();
  }

  private readonly inspect: Inspector = async (input) => {
    const [result] = await this.setup.executor.run('inspect', [input], this.lifetime.signal);
    if (result!.fault) throw fromFault(result!.fault);
    return result!.value;
  };

  private async reconcile(doubted = new Set<FileState>()): Promise<void> {
    this.lifetime.signal.throwIfAborted();
    const { files, folders } = await listFiles(this.paths, this.setup.globs);
    this.folders = folders;
    this.document.isSet ||= this.paths.length > 1 || folders.length > 0;
    const before = this.members;
    const trusted = before.filter((member) => !doubted.has(member));
    const byPath = new Map(trusted.map((member) => [member.path, member]));
    const looks = await lookAtAll(files, byPath, this.setup, this.lifetime.signal);

    const { successors, orphans } = matchByIdentity(looks, byPath);
    const members: FileState[] = [];
    for (const [index, look] of looks.entries()) {
      const member = await this.memberFor(look, successors[index], orphans[index]);
      if (member) members.push(member);
    }

    const known = new Set(before);
    await this.setup.cache?.recall(
      members.filter((member) => !known.has(member)),
      this.setup.executor,
      this.lifetime.signal,
    );

    const kept = new Set(members);
    const dropped = before.filter((member) => !kept.has(member));
    const drains = (member: FileState): boolean => this.setup.changes === 'drain' && member.isGone;
    for (const member of dropped.filter(drains)) member.change({ hasEnded: true });
    this.draining = [...this.draining, ...dropped.filter(drains)];
    this.members = members;
    for (const member of dropped) if (!drains(member)) member.change({ isDropped: true });
    if (dropped.length > 0) this.document.contentId++;
    if (
      this.hasChanged ||
      members.length !== before.length ||
      members.some((member, index) => member !== before[index])
    )
      this.publish();
    this.hasChanged = false;
    for (const member of dropped) if (!drains(member)) await member.descriptor?.close();
  }

  /** `same` is the member that this file was; `orphan` had its name, and is nowhere to be found. */
  private async memberFor(look: Look, same?: FileState, orphan?: FileState): Promise<FileState | undefined> {
    const { listed, seen } = look;
    if (same && (same.seen?.kind === 'stream' || !seen || seen.kind === 'stream')) return same;
    if (
      this.isOpen &&
      seen?.kind === 'packed' &&
      Math.abs(Date.now() - Number(seen.modified) / 1e6) < ARCHIVE_QUIET_MILLISECONDS
    )
      return same ?? orphan;
    if (same) {
      const now =
        same.path === listed.path
          ? seen!
          : await this.inspect(inputFor(same, listed.path)).catch(() => seen!);
      return (await this.follow(same, now, listed.path)) ? same : this.enter(look);
    }
    if (orphan && listed.isNamed) {
      // Until the new file has content, its writer may still be writing to the old one.
      const staysOn = !seen || (this.setup.changes === 'drain' && seen.size === 0);
      if (!seen && !orphan.isGone && orphan.seen?.kind !== 'stream') this.notify(listed.path, 'gone');
      const now = orphan.descriptor && (await this.inspect(inputFor(orphan)).catch(() => undefined));
      const isIntact = !now || (await this.follow(orphan, now));
      orphan.isGone = isIntact;
      if (staysOn && isIntact) return orphan;
      if (seen) this.notify(listed.path, 'replaced');
    }
    return this.enter(look);
  }

  /** Returns whether the member still stands for its file. */
  private async follow(member: FileState, now: Inspection, path?: string): Promise<boolean> {
    const file = member;
    const wasAt = file.path;
    const change = await takeIn(member, now, path, this.inspect);
    this.hasChanged ||= change === 'appended' || file.path !== wasAt;
    if (change === 'none' || change === 'appended') return true;
    this.notify(file.path, change);
    if (this.setup.cache?.isOn) await this.setup.cache.forget(member);
    return false;
  }

  private notify(path: string, what: keyof typeof CHANGE_NOTICES): void {
    this.onNotice?.({ kind: 'change', path, message: `${path}: ${CHANGE_NOTICES[what]}`, isError: false });
  }

  private async enter({ listed: { path, isNamed }, seen, error }: Look): Promise<FileState> {
    const { changes, spoolFolder } = this.setup;
    const file = new FileState({ path, isNamed, cameLater: this.isOpen, seen }, this.rules);
    try {
      if (!seen) throw error;
      if (seen.kind !== 'plain') {
        this.spool ??= new (await import('./spool/spool')).Spool(this.document, spoolFolder);
        this.spool.add({ file, packedBytes: seen.kind === 'packed' ? seen.size : undefined });
      } else if (!isNamed || this.paths.length > MAX_OPEN_FILES) {
        file.change({ handle: { path, identity: seen.identity }, bytes: seen.size });
      } else {
        const { fd } = (file.descriptor = await open(path, READ_ONLY));
        file.seen = await this.inspect({ fd, earlierSize: changes && 0 });
        file.change({ handle: { fd }, bytes: file.seen.size });
      }
    } catch (cause) {
      file.failure = new FileError(path, cause);
      file.seen = undefined;
    }
    return file;
  }
}
