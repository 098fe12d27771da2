import { setImmediate as nextTurn } from 'node:timers/promises';
import { codeOf } from '../base/errors';
import { isByPath } from '../base/identity';
import type { Inspection } from '../worker/disk/inspect';
import { inputFor, takeIn, type CHANGE_NOTICES } from './change';
import type { FileRules, FileState } from './file-state';
import type { Intake } from './intake';
import type { Look, Name, Names } from './names';

/** An archive that was written to more recently may be half done, and each unpacking takes room. */
const ARCHIVE_QUIET_MILLISECONDS = 1000;
/** A followed file that has lost its name to no other is let go once it has been still for this long. */
const LEAVING_MILLISECONDS = 5000;
const FILES_PER_TURN = 512;
const MAX_LOOKS = 5;

const isMissing = (error: unknown): boolean => ['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '');

const isOutdated = (known: Inspection | undefined, now: Inspection): boolean =>
  !known?.size ||
  (now.kind === 'packed' &&
    (known.size !== now.size || known.modified !== now.modified || known.identity !== now.identity));

/** Which file each name stands for. A file is known by its identity, so one that is renamed keeps its index. */
export class Roster {
  /** While files are followed: those that have lost their names, and are being read to their ends. */
  leaving: FileState[] = [];
  /** The files are other ones, or in another order, since this was last reset. */
  isRearranged = false;
  /** The same for an append, or the end of a file. */
  hasGrown = false;
  /** Packed files that have not been taken in as they are now, as they may be half written. */
  unfinished: string[] = [];
  private isFirstLook = true;
  /** By identity: files that are no longer under their names. */
  private readonly displaced = new Map<string, FileState>();
  private readonly lastGrowth = new WeakMap<FileState, number>();

  constructor(
    private readonly names: Names,
    private readonly rules: FileRules,
    private readonly intake: Intake,
    private readonly onChange: (file: FileState, change: keyof typeof CHANGE_NOTICES) => Promise<void>,
  ) {}

  /** Brings it in line with the disk. The doubted files are read again from nothing. */
  async refresh(doubted: ReadonlySet<FileState>): Promise<void> {
    const { displaced } = this;
    const looks = await this.look(doubted);
    for (const { name, former, seen } of looks) {
      if (!former || (former.seen?.identity === seen?.identity && !doubted.has(former))) continue;
      name.file = undefined;
      if (doubted.has(former)) this.drop(former);
      else this.displace(former);
    }
    for (const { name, seen } of looks) if (seen) name.file ??= this.reclaim(seen.identity);
    for (const [index, look] of looks.entries()) {
      if (index % FILES_PER_TURN === FILES_PER_TURN - 1) await nextTurn();
      look.name.isDue = false;
      look.name.file = await this.fileFor(look, looks, doubted.has(look.former!));
      this.isRearranged ||= look.name.file !== look.former;
    }
    for (const file of displaced.values()) await this.depart(file);
    displaced.clear();
    for (const file of this.leaving) if (file.kind === 'plain' && !file.hasEnded) await this.drain(file);
    this.unfinished = looks
      .filter(({ name, seen }) => name.isDue && seen && isOutdated(name.file?.seen, seen))
      .map(({ name }) => name.path);
    this.isFirstLook = false;
  }

  drop(file: FileState): void {
    this.leaving = this.leaving.filter((other) => other !== file);
    this.isRearranged = true;
    this.intake.drop(file);
  }

  /** A file that is renamed between the listing and its inspection would be missed, so both are repeated until two looks agree. */
  private async look(doubted: ReadonlySet<FileState>): Promise<Look[]> {
    const { names } = this;
    // A pipe is what it was, whatever has happened to its name.
    const isDue = ({ isDue, file }: Name): boolean =>
      (isDue || doubted.has(file!)) && file?.kind !== 'stream';
    let earlier = new Map<string, string | undefined>();
    const agrees = ({ name: { path }, former, seen, error }: Look): boolean => {
      if (earlier.has(path)) return earlier.get(path) === seen?.identity;
      return this.isFirstLook ? !error : former !== undefined && former.seen?.identity === seen?.identity;
    };
    for (let tries = 1; ; tries++) {
      const gone = await names.list();
      this.isRearranged ||= gone !== undefined;
      for (const file of gone ?? []) this.displace(file);
      const looks = await names.inspect(names.all.filter(isDue));
      if (!names.isSet || tries === MAX_LOOKS || looks.every(agrees)) return looks;
      earlier = new Map(looks.map(({ name, seen }) => [name.path, seen?.identity]));
    }
  }

  private displace(file: FileState): void {
    if (!file.seen || this.displaced.has(file.seen.identity)) this.drop(file);
    else this.displaced.set(file.seen.identity, file);
  }

  /** The file with this identity, if it has turned up under another name. */
  private reclaim(identity: string): FileState | undefined {
    const isIt = (file: FileState): boolean =>
      file.seen!.identity === identity && !file.hasEnded && !isByPath(identity);
    const file = this.displaced.get(identity) ?? this.leaving.find(isIt);
    this.displaced.delete(identity);
    if (this.leaving.length > 0) this.leaving = this.leaving.filter((other) => other !== file);
    return file;
  }

  private async fileFor(look: Look, looks: Look[], isReloaded: boolean): Promise<FileState | undefined> {
    const { name, former, seen, error } = look;
    const same = name.file;
    const orphan = former?.seen && this.displaced.get(former.seen.identity) === former ? former : undefined;
    const keep = (file?: FileState): FileState | undefined =>
      (file && this.reclaim(file.seen!.identity)) ?? file;
    const age = Math.abs(Date.now() - Number(seen?.modified) / 1e6);
    if (!this.isFirstLook && !isReloaded && seen?.kind === 'packed' && age < ARCHIVE_QUIET_MILLISECONDS) {
      name.isDue = true;
      return same ?? keep(orphan);
    }
    // A share that fails for a moment has not lost its files.
    if (orphan && !seen && !isMissing(error)) {
      name.isDue = true;
      return keep(orphan);
    }
    if (same) {
      name.isDue = !seen;
      if (!seen || seen.kind === 'stream' || (await this.isStill(same, look))) return same;
    } else if (orphan && name.isNamed && !seen) {
      if (!orphan.isGone) await this.onChange(orphan, 'gone');
      keep(orphan);
      if (await this.readOn(orphan)) return orphan;
    } else if (orphan && name.isNamed) {
      await this.onChange(orphan, 'replaced');
    }
    // A file of a folder may go between the listing and the inspection.
    name.isDue = !seen;
    if (!name.isNamed && this.rules.isWatched && isMissing(error)) return undefined;
    // In a set, the page keeps its place by the ids of the files.
    const id = isReloaded && this.names.isSet ? former?.id : undefined;
    return this.intake.enter(look, looks, { id, cameLater: !this.isFirstLook });
  }

  /** Takes in an append or a new name. Returns whether the name still stands for that file. */
  private async isStill(file: FileState, { name, former, seen }: Look): Promise<boolean> {
    const { inspectOne } = this.names;
    const now = file === former ? seen! : await inspectOne(inputFor(file, name.path)).catch(() => seen!);
    const wasAt = file.path;
    const change = await takeIn(file, now, name.path, inspectOne);
    this.isRearranged ||= file.path !== wasAt;
    this.hasGrown ||= change === 'appended';
    if (change === 'none' || change === 'appended') return true;
    if (isByPath(now.identity) && file.descriptor) {
      // Without inode numbers, only the descriptor tells a new file under the name from a rewritten one.
      if (!(await this.readOn(file))) return false;
      if (name.isNamed) await this.onChange(file, 'replaced');
      await this.depart(file);
    } else {
      file.cutAt = now.modified;
      await this.onChange(file, change);
      this.drop(file);
    }
    return false;
  }

  /** Takes in what has been added to a file that has lost its name. Drops it, and returns false, if it was cut. */
  private async readOn(file: FileState): Promise<boolean> {
    const { inspectOne } = this.names;
    const now = file.descriptor && (await inspectOne(inputFor(file)).catch(() => undefined));
    const change = now ? await takeIn(file, now, undefined, inspectOne) : 'none';
    file.isGone = true;
    this.hasGrown ||= change === 'appended';
    if (change === 'appended') this.lastGrowth.set(file, performance.now());
    if (change === 'none' || change === 'appended') return true;
    await this.onChange(file, change);
    this.drop(file);
    return false;
  }

  /** The window lets go of a file at once. The terminal has yet to print its last lines. */
  private async depart(file: FileState): Promise<void> {
    const isReadable = async (): Promise<boolean> =>
      file.kind !== 'plain' || file.descriptor !== undefined || this.intake.chase(file);
    if (!this.rules.isStrict || file.isReleased || !(await isReadable())) return this.drop(file);
    file.isGone = true;
    this.lastGrowth.set(file, performance.now());
    this.leaving = [...this.leaving, file];
    this.isRearranged = true;
  }

  /** Until the new file has content, its writer may still be writing to the old one. */
  private async drain(file: FileState): Promise<void> {
    if (!(await this.readOn(file))) return;
    const successor = this.names.all.find(({ path }) => path === file.path)?.file;
    const isStill = performance.now() - this.lastGrowth.get(file)! > LEAVING_MILLISECONDS;
    if (successor ? successor.seen?.size !== 0 : file.seen!.isDeleted || isStill) {
      file.change({ hasEnded: true });
      this.hasGrown = true;
    }
  }
}
