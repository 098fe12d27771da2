import { readRange } from '../../base/read';
import { Ring } from '../../base/ring';
import type { File } from '../file';
import type { FileState } from '../file-state';
import { SpoolFile } from './spool-file';

/** Up to this many files have a spool file each. The rest share, so that no set uses up the descriptors. */
const MAX_SPOOL_FILES = 32;
const SPILL_PIECE_BYTES = 1024 * 1024;
const MAX_OPENINGS = 16;
const OPENING_BYTES = 256 * 1024;

/** Where one file's content is. */
interface Placing {
  file: FileState;
  store: Ring | SpoolFile;
  base: number;
  /** In a ring: the file's bytes before this offset are no longer needed. */
  neededFrom: number;
}

/**
 * Keeps the content of pipes and archives, which are written one after another. A one-pass answer has it in a ring
 * in memory, and all else in spool files.
 */
export class Stores {
  /** The first bytes of the first files in the ring, which can still be looked at when the rest has gone by. */
  readonly openings = new Map<File, Ring>();
  private ring?: Ring;
  /** Oldest first. */
  private inRing: Placing[] = [];
  private readonly placings = new Map<FileState, Placing>();
  private readonly spoolFiles = new Set<SpoolFile>();
  private shared?: SpoolFile;

  constructor(private readonly folder?: string) {}

  /** Nothing more can be added until something is freed or spilled. */
  get isFull(): boolean {
    return this.ring?.room === 0;
  }

  async begin(file: FileState): Promise<void> {
    const store = file.rules.isStrict
      ? (this.ring ??= new Ring(file.layout.ringBytes))
      : await this.spoolFile();
    const placing = { file, store, base: 0, neededFrom: 0 };
    this.placings.set(file, placing);
    if (store instanceof Ring) this.inRing.push(placing);
    if (store instanceof Ring && this.openings.size < MAX_OPENINGS)
      this.openings.set(file, new Ring(OPENING_BYTES));
    this.place(placing, store, store instanceof Ring ? store.end : store.size);
  }

  /** Returns how many of the bytes it has taken. */
  async append(file: FileState, bytes: Uint8Array): Promise<number> {
    const { store } = this.placings.get(file)!;
    if (store instanceof SpoolFile) return store.append(bytes).then(() => bytes.length);
    const written = store.write(bytes);
    this.openings.get(file)?.write(bytes.subarray(0, written));
    this.freeRing();
    return written;
  }

  /** Moves what is in the ring to a spool file, where the file that is being written then goes on. */
  async spill(): Promise<void> {
    const ring = this.ring!;
    const moving = this.inRing.splice(0);
    const { floor, end } = ring;
    const store = await this.spoolFile();
    const shift = store.size - floor;
    for (let at = floor; at < end; at += SPILL_PIECE_BYTES)
      await store.append(
        readRange({ ring: ring.buffer, base: 0 }, at, Math.min(end, at + SPILL_PIECE_BYTES)),
      );
    for (const placing of moving)
      if (this.placings.has(placing.file)) this.place(placing, store, placing.base + shift);
    ring.freeBefore(end);
  }

  freeBefore(file: FileState, offset: number): void {
    const placing = this.placings.get(file);
    if (placing) placing.neededFrom = offset;
    this.freeRing();
  }

  /** The file must not be being written. */
  async free(file: FileState): Promise<void> {
    const { store } = this.placings.get(file) ?? {};
    this.placings.delete(file);
    this.freeRing();
    if (!(store instanceof SpoolFile)) return;
    // More would only keep the room of this one from being freed.
    if (store === this.shared) this.shared = undefined;
    if (--store.users === 0 && this.spoolFiles.delete(store)) await store.handle.close();
  }

  async close(): Promise<void> {
    const stores = [...this.spoolFiles];
    this.spoolFiles.clear();
    for (const { handle } of stores) await handle.close();
  }

  private place(placing: Placing, store: Ring | SpoolFile, base: number): void {
    Object.assign(placing, { store, base });
    if (store instanceof SpoolFile) store.users++;
    placing.file.change({
      handle: store instanceof Ring ? { ring: store.buffer, base } : { fd: store.handle.fd, base },
    });
  }

  private freeRing(): void {
    if (this.inRing.length === 0) return;
    while (this.inRing[0] && !this.placings.has(this.inRing[0].file)) this.inRing.shift();
    const [first, next] = this.inRing;
    this.ring!.freeBefore(first ? Math.min(first.base + first.neededFrom, next?.base ?? Infinity) : Infinity);
  }

  private async spoolFile(): Promise<SpoolFile> {
    if (this.shared && this.spoolFiles.size >= MAX_SPOOL_FILES) return this.shared;
    this.spoolFiles.add((this.shared = await SpoolFile.create(this.folder)));
    return this.shared;
  }
}
