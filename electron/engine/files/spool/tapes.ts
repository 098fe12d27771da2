import { FrameIndex, type Frame } from '../../base/frames';
import type { Handle } from '../../base/snapshot';
import type { File } from '../file';
import { SpoolFile } from './spool-file';

/** Up to this many tapes have a spool file each. The rest share, so that no set uses up the descriptors. */
const MAX_SPOOL_FILES = 32;

/** Content that grows in a spool file, where other tapes' frames may lie between its own. */
export class Tape {
  private readonly index = new FrameIndex();

  constructor(private readonly file: SpoolFile) {}

  /** For all that is there now, from this offset on. */
  handleAt(base: number): Handle {
    return { spool: { fd: this.file.handle.fd, id: this.file.id }, frames: this.index.buffer, base };
  }

  /** Without `frames`, the bytes are the content as it is. One call at a time. */
  async append(stored: Uint8Array[], frames?: Frame[]): Promise<void> {
    let position = await this.file.append(stored);
    for (const frame of frames ?? stored.map(({ length }) => ({ length, storedLength: length }))) {
      this.index.add(frame, position);
      position += frame.storedLength;
    }
  }
}

/** A document's spool files. Each is closed, and its room given back, when the last file that needs it is freed. */
export class Tapes {
  private readonly users = new Map<Promise<SpoolFile>, Set<File>>();
  private shared?: Promise<SpoolFile>;

  constructor(private readonly folder?: string) {}

  async startFor(files: File[]): Promise<Tape> {
    if (!this.shared || this.users.size < MAX_SPOOL_FILES)
      this.users.set((this.shared = SpoolFile.create(this.folder)), new Set());
    for (const file of files) this.users.get(this.shared)!.add(file);
    return new Tape(await this.shared);
  }

  free(file: File): void {
    for (const [spoolFile, users] of this.users) {
      if (!users.delete(file)) continue;
      // More would only keep the room of this one from being freed.
      if (spoolFile === this.shared) this.shared = undefined;
      if (users.size === 0) void this.closeOne(spoolFile);
    }
  }

  async close(): Promise<void> {
    for (const spoolFile of this.users.keys()) await this.closeOne(spoolFile);
  }

  private async closeOne(spoolFile: Promise<SpoolFile>): Promise<void> {
    this.users.delete(spoolFile);
    await spoolFile.then(({ handle }) => handle.close()).catch(() => undefined);
  }
}
