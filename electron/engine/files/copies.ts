import { basename, dirname } from 'node:path';
import type { Work } from '../threads/executor';
import { liveNameOf } from '../worker/disk/file-order';
import type { FileState } from './file-state';

/** A rotated file is packed soon after it goes, so only the last few that have gone are kept in mind. */
const KEPT_DEPARTED = 64;

/** `app.log`, `app.log.1.gz` and `app-2026-03-14.log.gz` share one. */
const familyOf = (path: string): string => `${dirname(path)}/${/^.[^-._\d]*/s.exec(basename(path))?.[0]}`;

/** Whether, by their names, a new file could be what rotation has made of another. */
function mayComeFrom(copy: FileState, original: FileState): boolean {
  // What a packed file had has gone by, and cannot be compared.
  if (original.kind !== 'plain') return false;
  if (copy.kind === 'packed') return familyOf(copy.path) === familyOf(original.path);
  const live = liveNameOf(copy.path);
  return live !== copy.path && live === liveNameOf(original.path);
}

/** Tells which new files of a followed folder only repeat others, as when a rotated file is packed or copied. */
export class Copies {
  /** New files that may be copies, with their sizes when they were last compared. */
  private readonly pending = new Map<FileState, number>();
  private departed: FileState[] = [];

  constructor(private readonly onFound: (copy: FileState, original: FileState) => void) {}

  enter(file: FileState): void {
    if (file.kind === 'stream' || file.failure) return;
    this.pending.set(file, 0);
    file.awaitsOriginal = true;
  }

  drop(file: FileState): void {
    this.pending.delete(file);
    if (file.head && file.kind === 'plain') this.departed = [...this.departed.slice(1 - KEPT_DEPARTED), file];
  }

  /** Before files grow: what is added to one that was only the start of another has to be compared too. */
  doubt(): void {
    for (const file of this.pending.keys()) file.awaitsOriginal = true;
  }

  /** Returns whether any file was waiting for this. */
  async compare(present: () => FileState[], work: Work): Promise<boolean> {
    const wasAwaited = this.pending.size > 0;
    for (const [file, compared] of this.pending) {
      if (file.isGrowing) continue;
      if (file.bytes > compared) {
        const original = await this.findOriginal(file, [...present(), ...this.departed], work);
        if (original && !file.original) this.onFound(file, original);
        file.original = original;
        this.pending.set(file, file.bytes);
        if (!original || file.bytes >= original.bytes) this.pending.delete(file);
      }
      if (file.hasEnded) this.pending.delete(file);
      file.awaitsOriginal = false;
    }
    return wasAwaited;
  }

  private async findOriginal(
    copy: FileState,
    known: FileState[],
    { executor, signal }: Work,
  ): Promise<FileState | undefined> {
    const startsAlike = ({ head }: FileState): boolean =>
      Boolean(head && copy.head) && (head!.startsWith(copy.head!) || copy.head!.startsWith(head!));
    const fingerprintOf = ({ handle }: FileState, size: number): Promise<number | undefined> =>
      executor.run('fingerprint', { handle, size }, signal).catch(() => undefined);
    const candidates = known.filter(
      (other) => other.id < copy.id && !other.isOutput && startsAlike(other) && mayComeFrom(copy, other),
    );
    const shared = ({ bytes }: FileState): number => Math.min(copy.bytes, bytes);
    // The newest of equals: a copy may have had lines printed that were cut from its original in time.
    for (const other of candidates.sort((a, b) => shared(b) - shared(a) || b.id - a.id)) {
      if (copy.bytes < other.bytes && other.isDropped) {
        // Its start can no longer be sampled. That leaves the sign of a copy that was made just before it was cut.
        if (copy.seen!.modified <= (other.cutAt ?? -1n)) return other;
        continue;
      }
      const size = shared(other);
      const theirs = size === other.bytes ? other.seen!.fingerprint : await fingerprintOf(other, size);
      if (theirs === (await fingerprintOf(copy, size))) return other;
    }
    return undefined;
  }
}
