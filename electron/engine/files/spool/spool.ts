import { open, type FileHandle } from 'node:fs/promises';
import { ProgressMeter, type Progress } from '../../../../shared/progress';
import { FileError, isCancellation } from '../../base/errors';
import { encodeName } from '../../base/names';
import { SIGNATURE_BYTES } from '../../base/packing';
import type { Stalls } from '../../threads/stalls';
import type { Document } from '../document';
import type { Ring } from '../../base/ring';
import type { File } from '../file';
import type { FileState } from '../file-state';
import { readFrom, readStream, type ByteStream } from './input';
import { SpoolFile } from './spool-file';
import { Stores } from './stores';
import { unpack } from './unpack';

/** Growth is announced at most this often, so that a scan gets runs of blocks rather than crumbs. */
const ANNOUNCE_MILLISECONDS = 10;

/** Copies pipes and archives, one after another, to where they can be read at any offset. */
export class Spool {
  isPaused = false;
  private readonly stores: Stores;
  private queue = Promise.resolve();
  /** The files that have yet to be copied in full. */
  private readonly waiting = new Map<FileState, AbortController>();
  private wake?: () => void;
  private mustSpill = false;
  private announcing?: NodeJS.Timeout;
  /** The file being copied, and how much of it there is. Others see that only once it is announced. */
  private growth?: { file: FileState; bytes: number };
  private meter?: ProgressMeter;
  private done = 0;
  private total = 0;

  constructor(
    private readonly document: Document,
    private readonly stalls: Stalls,
    private readonly folder?: string,
  ) {
    this.stores = new Stores(folder);
  }

  get progress(): Progress | undefined {
    if (this.waiting.size === 0 || this.isPaused) return undefined;
    return this.meter?.read(this.done, this.total < Infinity ? this.total : undefined);
  }

  add(file: FileState): void {
    const controller = new AbortController();
    const packedBytes = file.kind === 'packed' ? file.seen!.size : Infinity;
    if (this.waiting.size === 0) [this.done, this.total, this.meter] = [0, 0, undefined];
    this.waiting.set(file, controller);
    this.total += packedBytes;
    this.queue = this.queue.then(() => this.run(file, packedBytes, controller.signal));
  }

  pause(): void {
    this.isPaused = this.waiting.size > 0;
  }

  resume(): void {
    if (!this.isPaused) return;
    this.isPaused = false;
    this.startMeter();
    this.wake?.();
  }

  /** Says that the file's bytes before an offset will not be read again. */
  freeBefore(file: FileState, offset: number): void {
    this.stores.freeBefore(file, offset);
    this.wake?.();
  }

  /** What is kept of a file that is read in one pass. */
  openingOf(file: File): Ring | undefined {
    return this.stores.openings.get(file);
  }

  /** Stops copying a file, and gives back its room. */
  free(file: FileState): void {
    const copying = this.waiting.get(file);
    copying?.abort();
    if (!copying) this.stores.free(file).catch(() => undefined);
    this.wake?.();
  }

  /** Says that the reader can free no more until it has more. Only then does a one-pass answer take to the disk. */
  askForMore(): void {
    this.resume();
    this.mustSpill = this.stores.isFull && this.growth?.bytes === this.growth?.file.bytes;
    if (this.mustSpill) this.wake?.();
  }

  async close(): Promise<void> {
    for (const controller of this.waiting.values()) controller.abort();
    this.wake?.();
    await this.queue;
    clearTimeout(this.announcing);
    await this.stores.close();
  }

  private startMeter(): void {
    this.meter = new ProgressMeter(this.total < Infinity ? 'Unpacking' : 'Reading', this.done);
  }

  private readonly announce = (): void => {
    clearTimeout(this.announcing);
    this.announcing = undefined;
    const { file, bytes } = this.growth ?? {};
    if (file && bytes !== file.bytes) file.change({ bytes });
    this.document.announceChange(this.total < Infinity);
  };

  private async run(file: FileState, packedBytes: number, signal: AbortSignal): Promise<void> {
    const doneBefore = this.done;
    const growth = (this.growth = { file, bytes: 0 });
    let damage: FileError | undefined;
    if (!this.meter) this.startMeter();
    try {
      signal.throwIfAborted();
      await this.stores.begin(file);
      for await (const bytes of this.contentOf(file, signal)) await this.take(growth, bytes, signal);
    } catch (error) {
      if (!isCancellation(error)) damage = new FileError(file.path, error);
    }
    if (packedBytes < Infinity) this.done = doneBefore + packedBytes;
    this.growth = undefined;
    this.waiting.delete(file);
    this.isPaused &&= this.waiting.size > 0;
    file.change({ bytes: growth.bytes, hasEnded: true, damage });
    if (signal.aborted) await this.stores.free(file).catch(() => undefined);
    if (this.waiting.size === 0) this.announce();
    else this.announcing ??= setTimeout(this.announce, ANNOUNCE_MILLISECONDS);
  }

  private async take(
    growth: { file: FileState; bytes: number },
    bytes: Buffer,
    signal: AbortSignal,
  ): Promise<void> {
    const { file } = growth;
    if (growth.bytes < SIGNATURE_BYTES)
      file.head = (file.head ?? '') + bytes.toString('latin1', 0, SIGNATURE_BYTES - growth.bytes);
    if (file.kind === 'stream') this.done += bytes.length;
    for (let rest = bytes; rest.length > 0;) {
      signal.throwIfAborted();
      const taken = this.isPaused ? 0 : await this.stores.append(file, rest);
      rest = rest.subarray(taken);
      growth.bytes += taken;
      if (taken > 0) this.announcing ??= setTimeout(this.announce, ANNOUNCE_MILLISECONDS);
      else await this.waitForRoom(signal);
    }
  }

  private async waitForRoom(signal: AbortSignal): Promise<void> {
    this.mustSpill = false;
    if (!this.isPaused) this.announce();
    while (!signal.aborted && (this.isPaused || (this.stores.isFull && !this.mustSpill)))
      await new Promise<void>((resolve) => (this.wake = resolve));
    if (!signal.aborted && this.stores.isFull) await this.stores.spill();
  }

  private async *contentOf({ path, kind }: FileState, signal: AbortSignal): ByteStream {
    const { stalls } = this;
    const copyToDisk = (input: ByteStream): Promise<FileHandle> => this.copyAside(input);
    if (kind === 'stream') return yield* unpack(readStream(path, signal), { copyToDisk });
    const handle = await stalls.watch(open(encodeName(path)));
    const doneBefore = this.done;
    const zip = { fd: handle.fd, stalls, onRead: (offset: number) => void (this.done = doneBefore + offset) };
    try {
      yield* unpack(readFrom(handle.fd, { ...zip, start: 0 }), { file: zip, copyToDisk });
    } finally {
      await handle.close();
    }
  }

  private async copyAside(input: ByteStream): Promise<FileHandle> {
    const copy = await SpoolFile.create(this.folder);
    try {
      for await (const bytes of input) await copy.append(bytes);
      return copy.handle;
    } catch (error) {
      await copy.handle.close();
      throw error;
    }
  }
}
