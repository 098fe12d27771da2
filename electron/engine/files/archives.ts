import { EventEmitter, once } from 'node:events';
import { sep } from 'node:path';
import { MAX_NESTING } from '../../../shared/limits';
import type { Choice, Chosen } from '../base/choice';
import { errorWithCode, FileError } from '../base/errors';
import type { Stalls } from '../threads/stalls';
import { inNaturalOrder } from '../worker/disk/file-order';
import type { Member, Source } from '../worker/unpack/protocol';
import type { Document } from './document';
import { FileState, type FileRules } from './file-state';
import { Allowance } from './spool/allowance';
import { Spool } from './spool/spool';
import type { Finds } from './spool/turn';
import { renamed, Unpacking } from './spool/unpacking';

/** What an archive has been found to hold. */
interface Contents {
  choice: Choice;
  /** The archive's path, which the members' paths start with. */
  path: string;
  members: FileState[];
  isSorted: boolean;
}

/** What a file on the disk shares with all that is inside it. */
interface Lineage {
  allowance: Allowance;
  /** How many archives it is inside. */
  depth: number;
}

export interface ArchivesSetup {
  stalls: Stalls;
  spoolFolder?: string;
  maxUnpacked?: number;
  refresh: () => Promise<void>;
  /** Members have come, or an archive has no more to give. `isOver` if none has. */
  onListed: (isOver: boolean) => void;
}

const pathIn = (archive: string, name: string): string => archive + sep + name.replaceAll('/', sep);

/** Finds out what pipes and packed files hold. An archive's members are files like any other, and take its place. */
export class Archives {
  readonly spool: Spool;
  private readonly contents = new WeakMap<FileState, Contents>();
  /** Files that may be archives, and archives whose members are not all known. */
  private readonly unlisted = new Set<FileState>();
  /** By path: the ids of the members that are being read again. The page keeps its place by those. */
  private formerIds = new Map<string, number>();
  private readonly events = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly rules: FileRules & { document: Document },
    private readonly setup: ArchivesSetup,
  ) {
    this.spool = new Spool(rules, setup.stalls, setup.refresh, setup.spoolFolder);
  }

  /** Without a source, it is a pipe. */
  enter(file: FileState, chosen: Chosen, source?: Source): void {
    file.isPipeOpen = !source;
    const allowance = new Allowance(file.path, source?.size ?? 0, this.setup.maxUnpacked);
    this.unpack(new Unpacking(file, allowance, source), chosen, { allowance, depth: 0 });
  }

  /** Resolves once every member is known, or once `isEnough` says so. The window does not wait for a pipe. */
  async whenListed(signal: AbortSignal, isEnough = (): boolean => false): Promise<void> {
    const isWaiting = (): boolean => {
      for (const file of this.unlisted) if (this.rules.isStrict || !file.isPipeOpen) return true;
      return false;
    };
    while (isWaiting() && !isEnough()) await once(this.events, 'listed', { signal });
  }

  /** Before a reload. */
  keepIdsOf(files: readonly FileState[]): void {
    this.formerIds = new Map(files.filter(({ archive }) => archive).map(({ path, id }) => [path, id]));
  }

  /** Whether its rows are to name their files. */
  isFolder(file: FileState): boolean {
    const { choice, members } = this.contents.get(file) ?? {};
    return (
      choice?.inner === '' || (members?.some((member) => !member.isNamed || this.isFolder(member)) ?? false)
    );
  }

  /** The files that one stands for. An archive stays after its members while it is read, or to say what is wrong. */
  expand(file: FileState): FileState[] {
    const contents = this.contents.get(file);
    if (!contents) return file.isUnwanted ? [] : [file];
    if (contents.path !== file.path) this.rename(file, contents);
    if (!contents.isSorted) {
      const byPath = new Map(contents.members.map((member) => [member.path, member]));
      contents.members = inNaturalOrder([...byPath.keys()]).map((path) => byPath.get(path)!);
      contents.isSorted = true;
    }
    const inside = contents.members.flatMap((member) => this.expand(member));
    const hasNews = file.isGrowing || file.damage || file.failure;
    return hasNews && (inside.length === 0 || this.isFolder(file)) ? [...inside, file] : inside;
  }

  drop(file: FileState): void {
    for (const member of this.contents.get(file)?.members ?? []) {
      member.change({ isDropped: true });
      this.drop(member);
    }
    this.spool.free(file);
  }

  private unpack(unpacking: Unpacking, { within, isOnlyOpened }: Chosen, lineage: Lineage): void {
    const { file } = unpacking;
    file.isTooDeep = within !== undefined && lineage.depth >= MAX_NESTING;
    if (!within || file.isTooDeep) return this.spool.add(unpacking);
    const listed = (): void => {
      this.unlisted.delete(file);
      this.tell();
    };
    const finds: Finds = {
      choice: within,
      onText: () => file.kind === 'stream' && listed(),
      onArchive: () => {
        file.isArchive = true;
        this.contents.set(file, { choice: within, path: file.path, members: [], isSorted: true });
        this.tell();
      },
      onMember: (member) => this.admit(file, member, lineage),
      onWhole: (member, ...rest) => this.complete(member, ...rest, { ...lineage, depth: lineage.depth + 1 }),
    };
    const onEnd = (isText: boolean, damage: unknown): void => {
      const isMissing = within.inner !== '' && !this.contents.get(file)?.members.length && !damage;
      if (isMissing) file.failure = new FileError(pathIn(file.path, within.inner), errorWithCode('ENOENT'));
      file.isUnwanted = isText && isOnlyOpened === true;
      if (!isText) this.spool.finish(file, damage);
      if (file.damage && !this.isFolder(file)) this.blameMembers(file);
      if (!isText) return listed();
      if (isMissing || file.isUnwanted) this.spool.free(file);
      listed();
    };
    this.unlisted.add(file);
    this.spool.add(unpacking, { finds, onEnd });
  }

  private admit(archive: FileState, { name, isNamed, modified }: Member, { allowance }: Lineage): FileState {
    allowance.countMember();
    const contents = this.contents.get(archive)!;
    const { cameLater, seen } = archive;
    const path = pathIn(contents.path, name);
    const origin = { id: this.formerIds.get(path), path, isNamed, cameLater };
    this.formerIds.delete(path);
    const file = new FileState({ ...origin, seen: { ...seen!, kind: 'packed' } }, this.rules);
    file.archive = archive.archive ?? archive;
    // Some programs write no time, or 0 for it.
    file.modified = modified || archive.modified;
    file.isArriving = true;
    if (isNamed) file.damage = archive.damage;
    contents.members.push(file);
    contents.isSorted = false;
    this.tell();
    return file;
  }

  private complete(
    file: FileState,
    member: Member,
    source: Source | undefined,
    damage: unknown,
    lineage: Lineage,
  ): void {
    file.isArriving = false;
    const isText = !source || member.part?.isText === true;
    if (source && isText) file.change({ handle: renamed(source.handle, file), bytes: source.size });
    const { inner = '' } = member.within ?? {};
    if (isText && inner && !damage)
      file.failure = new FileError(pathIn(file.path, inner), errorWithCode('ENOENT'));
    file.isUnwanted = isText && member.isOnlyOpened === true && !damage;
    if (!source || (isText && (!source.entry || file.isUnwanted))) return this.spool.finish(file, damage);
    const unpacking = Object.assign(new Unpacking(file, lineage.allowance, source), {
      isInPlace: isText,
      damage,
    });
    this.unpack(unpacking, isText ? { isNamed: member.isNamed } : member, lineage);
  }

  /** A file that was named is shown without its archive, and so has to say what is wrong with that. */
  private blameMembers(archive: FileState): void {
    for (const member of this.contents.get(archive)?.members ?? []) {
      member.change({ damage: member.damage ?? archive.damage });
      this.blameMembers(member);
    }
  }

  private rename(archive: FileState, contents: Contents): void {
    for (const member of contents.members) {
      member.path = archive.path + member.path.slice(contents.path.length);
      if ('path' in member.handle) member.change({ handle: renamed(member.handle, member) });
    }
    contents.path = archive.path;
  }

  private tell(): void {
    this.events.emit('listed');
    this.setup.onListed(this.unlisted.size === 0);
  }
}
