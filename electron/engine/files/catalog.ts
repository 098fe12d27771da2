import type { Notice } from '../../../shared/status';
import type { ReadOptions } from '../../../shared/view-spec';
import { fromFault } from '../base/attempt';
import { FileError } from '../base/errors';
import { STANDARD_LAYOUT, type Layout } from '../base/snapshot';
import type { Executor } from '../threads/executor';
import type { Inspection } from '../worker/disk/inspect';
import { listFiles } from '../worker/disk/listing';
import { CHANGE_NOTICES } from './change';
import { Document } from './document';
import { File, type FileSetup } from './file';
import { lookAtAll, matchByIdentity, type Look } from './looks';
import { keepOpen, Member, type Inspector } from './member';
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
}

/** With more paths than this, files are opened for each task, so that no set uses up the handles. */
const MAX_OPEN_FILES = 64;

/** An archive that was written to more recently may be half done, and each unpacking takes room. */
const ARCHIVE_QUIET_MILLISECONDS = 1000;

/** The files behind a document. `refresh` brings them in line with the disk. */
export class Catalog {
  readonly document = new Document();
  members: Member[] = [];
  /** Where changes can come from. */
  folders: string[] = [];
  paths: string[] = [];
  spool?: Spool;
  onNotice?: (notice: Notice) => void;
  private draining: Member[] = [];
  private isOpen = false;
  private hasChanged = false;
  private turn = Promise.resolve();
  private readonly lifetime = new AbortController();

  constructor(readonly setup: CatalogSetup) {}

  /** Something is read that cannot be read again. */
  get hasStream(): boolean {
    return this.members.some(({ seen }) => seen?.kind === 'stream');
  }

  /** Throws for a single file that cannot be opened. In a set, such a file is a file that has failed. */
  async open(paths: string[]): Promise<void> {
    this.paths = paths;
    await this.refresh();
    this.isOpen = true;
    const failure = this.document.isSet ? undefined : this.members[0]?.file.failure;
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
    this.setup.read = read;
    for (const { file } of this.members) file.reread(read);
    this.publish();
  }

  exclude(paths: string[]): void {
    this.setup.excluded = paths;
    this.publish();
  }

  /** Lets go of a draining file, now that all of it has been used. */
  release(file: File): void {
    const drained = this.draining.find((member) => member.file === file);
    if (!drained) return;
    this.draining = this.draining.filter((member) => member !== drained);
    this.publish();
    void drained.handle?.close();
  }

  async close(): Promise<void> {
    this.lifetime.abort();
    await this.turn;
    await this.spool?.close();
    for (const { handle } of [...this.draining, ...this.members]) await handle?.close();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const working = this.turn.then(work);
    this.turn = working.catch(() => undefined);
    return working;
  }

  private publish(): void {
    const excluded = new Set(this.setup.excluded);
    this.document.files = [...this.draining, ...this.members]
      .map(({ file }) => file)
      .filter(({ path }) => !excluded.has(path));
    this.document.announceChange();
  }

  private readonly inspect: Inspector = async (input) => {
    const [result] = await this.setup.executor.run('inspect', [input], this.lifetime.signal);
    if (result!.fault) throw fromFault(result!.fault);
    return result!.value;
  };

  private async reconcile(doubted = new Set<Member>()): Promise<void> {
    this.lifetime.signal.throwIfAborted();
    const { files, folders } = await listFiles(this.paths, this.setup.globs);
    this.folders = folders;
    this.document.isSet ||= this.paths.length > 1 || folders.length > 0;
    const before = this.members;
    const trusted = before.filter((member) => !doubted.has(member));
    const byPath = new Map(trusted.map((member) => [member.file.path, member]));
    const looks = await lookAtAll(files, byPath, this.setup, this.lifetime.signal);

    const { successors, orphans } = matchByIdentity(looks, byPath);
    const members: Member[] = [];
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
    const drains = (member: Member): boolean => this.setup.changes === 'drain' && member.isGone;
    for (const member of dropped.filter(drains)) member.file.end();
    this.draining = [...this.draining, ...dropped.filter(drains)];
    this.members = members;
    if (
      this.hasChanged ||
      members.length !== before.length ||
      members.some((member, index) => member !== before[index])
    )
      this.publish();
    this.hasChanged = false;
    for (const member of dropped) if (!drains(member)) await member.handle?.close();
  }

  /** `same` is the member that this file was; `orphan` had its name, and is nowhere to be found. */
  private async memberFor(look: Look, same?: Member, orphan?: Member): Promise<Member | undefined> {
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
        same.file.path === listed.path
          ? seen!
          : await this.inspect(same.lookAt(listed.path)).catch(() => seen!);
      return (await this.follow(same, now, listed.path)) ? same : this.enter(look);
    }
    if (orphan && listed.isNamed) {
      // Until the new file has content, its writer may still be writing to the old one.
      const staysOn = !seen || (this.setup.changes === 'drain' && seen.size === 0);
      if (!seen && !orphan.isGone && orphan.seen?.kind !== 'stream') this.notify(listed.path, 'gone');
      const now = orphan.handle && (await this.inspect(orphan.lookAt()).catch(() => undefined));
      const isIntact = !now || (await this.follow(orphan, now));
      orphan.isGone = isIntact;
      if (staysOn && isIntact) return orphan;
      if (seen) this.notify(listed.path, 'replaced');
    }
    return this.enter(look);
  }

  /** Returns whether the member still stands for its file. */
  private async follow(member: Member, now: Inspection, path?: string): Promise<boolean> {
    const { file } = member;
    const wasAt = file.path;
    const change = await member.update(now, path, this.inspect);
    this.hasChanged ||= change === 'appended' || file.path !== wasAt;
    if (change === 'none' || change === 'appended') return true;
    this.notify(file.path, change);
    if (this.setup.cache?.isOn) await this.setup.cache.forget(member);
    return false;
  }

  private notify(path: string, what: keyof typeof CHANGE_NOTICES): void {
    this.onNotice?.({ kind: 'change', path, message: `${path}: ${CHANGE_NOTICES[what]}`, isError: false });
  }

  private async enter({ listed: { path, isNamed }, seen, error }: Look): Promise<Member> {
    const { read: options, layout = STANDARD_LAYOUT, changes, spoolFolder } = this.setup;
    const fileWith = (more: Partial<FileSetup>): File =>
      new File({
        path,
        handle: { fd: -1 },
        bytes: 0,
        options,
        layout,
        skipsBinary: !isNamed,
        cameLater: this.isOpen,
        ...more,
      });
    try {
      if (!seen) throw error;
      if (seen.kind !== 'plain') {
        const file = fileWith({ isGrowing: true });
        this.spool ??= new (await import('./spool/spool')).Spool(this.document, spoolFolder);
        this.spool.add({ file, packedBytes: seen.kind === 'packed' ? seen.size : undefined });
        return new Member(file, seen);
      }
      if (!isNamed || this.paths.length > MAX_OPEN_FILES)
        return new Member(fileWith({ handle: { path, identity: seen.identity }, bytes: seen.size }), seen);
      const opened = await keepOpen(path, this.inspect, changes && 0);
      return new Member(
        fileWith({ handle: { fd: opened.handle.fd }, bytes: opened.seen.size }),
        opened.seen,
        opened.handle,
      );
    } catch (cause) {
      const file = fileWith({});
      file.failure = new FileError(path, cause);
      return new Member(file);
    }
  }
}
