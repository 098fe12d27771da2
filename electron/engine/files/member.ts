import { open, type FileHandle } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { CHANGED } from '../base/errors';
import { READ_ONLY } from '../base/read';
import type { InspectInput, Inspection } from '../worker/disk/inspect';
import { changeBetween, type Change } from './change';
import type { File } from './file';

export type Inspector = (input: InspectInput) => Promise<Inspection>;

/** A write moves a file's time a moment before it moves its size. */
const WRITE_MILLISECONDS = 15;

/** Holds a file open, so that it stays readable whatever happens to its name. */
export async function keepOpen(
  path: string,
  inspect: Inspector,
  earlierSize?: number,
): Promise<{ handle: FileHandle; seen: Inspection }> {
  const handle = await open(path, READ_ONLY);
  try {
    return { handle, seen: await inspect({ fd: handle.fd, earlierSize }) };
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** One file of a document, and how it was when last looked at. */
export class Member {
  /** Its name leads to it no more. */
  isGone = false;

  constructor(
    readonly file: File,
    /** Nothing for a file that could not be opened. */
    public seen?: Inspection,
    readonly handle?: FileHandle,
  ) {}

  /** How to look at it again, under the given name or else through its handle. */
  lookAt(path?: string): InspectInput {
    const earlierSize = this.seen?.size ?? 0;
    // Times can be too coarse to show a change, so a file that is held is always sampled.
    return path === undefined
      ? { fd: this.handle!.fd, earlierSize }
      : { path, earlierSize, unlessStill: this.handle ? undefined : this.seen };
  }

  /** Takes in an append or a new name. After any other change, the member is of no more use. */
  async update(first: Inspection, path: string | undefined, inspect: Inspector): Promise<Change> {
    const { file } = this;
    const wasMoved = path === undefined ? !this.isGone : path !== file.path || this.isGone;
    let now = first;
    let change = changeBetween(this.seen!, now, wasMoved);
    if (change === 'touched') {
      await sleep(WRITE_MILLISECONDS);
      now = await inspect(this.lookAt(path)).catch(() => first);
      change = changeBetween(this.seen!, now, wasMoved);
    }
    if (change !== 'none' && change !== 'appended') return change;
    if (file.failure?.code === CHANGED && !wasMoved) return 'rewritten';
    if (wasMoved && path !== undefined) file.moveTo(path);
    this.seen = now;
    this.isGone = path === undefined;
    if (change === 'appended') file.grow(now.size);
    return change;
  }
}
