import type { Choice } from '../../base/choice';
import type { Handle } from '../../base/snapshot';
import type { Unpacker } from '../../threads/unpacker';
import type { Member, Source } from '../../worker/unpack/protocol';
import type { FileState } from '../file-state';
import type { Passage } from './passage';
import type { Tapes } from './tapes';

/** Told what a file turns out to hold. */
export interface Finds {
  choice: Choice;
  onText(): void;
  onArchive(): void;
  /** Returns the member's file. */
  onMember(member: Member): FileState;
  /** Its bytes are all there. Without a source, they are its text, which it has been given. */
  onWhole(file: FileState, member: Member, source: Source | undefined, damage: unknown): void;
}

/** What the spool lends to a file while it has its turn. */
export interface Turn {
  signal: AbortSignal;
  tapes: Tapes;
  /** Set where text passes once. */
  passage?: () => Passage;
  thread(): Unpacker;
  /** Others see it once it is announced. */
  grow(file: FileState, bytes: number, handleOf: () => Handle): void;
  /** Throws, or holds the thread, if the allowance is used up. */
  checkAllowance(): void;
  /** Brings the files' paths in line with the disk. */
  findAgain(): Promise<void>;
  whenResumed(): Promise<void>;
}
