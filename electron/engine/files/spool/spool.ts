import { open, type FileHandle } from 'node:fs/promises';
import { ProgressMeter, type Progress } from '../../../../shared/progress';
import { FileError, isCancellation } from '../../base/errors';
import { encodeName } from '../../base/names';
import { SIGNATURE_BYTES } from '../../base/packing';
import type { Document } from '../document';
import type { FileState } from '../file-state';
import { readFrom, readStream } from './input';
import { SpoolFile } from './spool-file';
import { unpack, type ByteStream } from './unpack';

export interface SpoolJob {
  file: FileState;
  /** Known for a packed file, and not for a stream. */
  packedBytes?: number;
}

/** Growth is announced at most this often, so that a scan gets runs of blocks rather than crumbs. */
const ANNOUNCE_MILLISECONDS = 10;

/** Copies what cannot be read at any offset to a file where it can, one file after another. */
export class Spool {
  isPaused = false;
  private store?: SpoolFile;
  private queue = Promise.resolve();
  private waiting = 0;
  private readonly controller = new AbortController();
  private wake?: () => void;
  private meter?: ProgressMeter;
  private done = 0;
  private total = 0;

  constructor(
    private readonly document: Document,
    private readonly folder?: string,
  ) {}

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  /** False for a pipe, which may go on for ever. */
  get willEnd(): boolean {
    return this.total < Infinity;
  }

  get progress(): Progress | undefined {
    return this.isBusy && !this.isPaused
      ? this.meter?.read(this.done, this.willEnd ? this.total : undefined)
      : undefined;
  }

  add(job: SpoolJob): void {
    this.waiting++;
    this.total += job.packedBytes ?? Infinity;
    this.queue = this.queue.then(() => this.run(job));
  }

  pause(): void {
    this.isPaused = this.isBusy;
  }

  resume(): void {
    if (!this.isPaused) return;
    this.isPaused = false;
    this.startMeter();
    this.wake?.();
  }

  async close(): Promise<void> {
    this.controller.abort();
    this.resume();
    await this.queue;
    await this.store?.handle.close();
  }

  private startMeter(): void {
    this.meter = new ProgressMeter(this.willEnd ? 'Unpacking' : 'Reading', this.done);
  }

  private async run(job: SpoolJob): Promise<void> {
    const { file } = job;
    if (!this.meter) this.startMeter();
    try {
      this.controller.signal.throwIfAborted();
      await this.copy(job, (this.store ??= await SpoolFile.create(this.folder)));
    } catch (error) {
      if (!isCancellation(error)) file.change({ damage: new FileError(file.path, error) });
    }
    this.waiting--;
    this.isPaused &&= this.isBusy;
    file.change({ hasEnded: true });
    this.document.announceChange();
  }

  private async copy(job: SpoolJob, store: SpoolFile): Promise<void> {
    const { file } = job;
    const base = store.size;
    file.change({ handle: { fd: store.handle.fd, base } });
    let announcing: NodeJS.Timeout | undefined;
    const announce = (): void => {
      announcing = undefined;
      file.change({ bytes: store.size - base });
      this.document.announceChange();
    };
    try {
      for await (const bytes of this.contentOf(job)) {
        while (this.isPaused) await new Promise<void>((resolve) => (this.wake = resolve));
        this.controller.signal.throwIfAborted();
        if ((file.head?.length ?? 0) < SIGNATURE_BYTES && file.rules.isStrict && file.rules.isWatched)
          file.head =
            (file.head ?? '') + bytes.toString('latin1', 0, SIGNATURE_BYTES - (file.head?.length ?? 0));
        await store.append(bytes);
        if (job.packedBytes === undefined) {
          this.done += bytes.length;
        }
        announcing ??= setTimeout(announce, ANNOUNCE_MILLISECONDS);
      }
    } finally {
      clearTimeout(announcing);
      file.change({ bytes: store.size - base });
    }
  }

  private async *contentOf({ file, packedBytes }: SpoolJob): ByteStream {
    const copyToDisk = (input: ByteStream): Promise<FileHandle> => this.copyAside(input);
    if (packedBytes === undefined)
      return yield* unpack(readStream(file.path, this.controller.signal), { copyToDisk });
    const handle = await open(encodeName(file.path));
    const doneBefore = this.done;
    const zip = { fd: handle.fd, onRead: (offset: number) => void (this.done = doneBefore + offset) };
    try {
      yield* unpack(readFrom(zip.fd, { start: 0, onRead: zip.onRead }), { file: zip, copyToDisk });
    } finally {
      this.done = doneBefore + packedBytes;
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
