import type { Stretch } from '../../worker/sort/run';
import { SpoolFile } from './spool-file';

/** Bytes that some work has to keep: in memory up to a budget, and past that in a temporary file. */
export class Spill {
  private inMemory = 0;
  private file?: Promise<SpoolFile>;
  private isClosed = false;

  constructor(
    private readonly budget: number,
    private readonly folder?: string,
  ) {}

  /** One call at a time. */
  async add(bytes: Uint8Array): Promise<Stretch> {
    if (this.inMemory + bytes.length <= this.budget || this.isClosed) {
      this.inMemory += bytes.length;
      return bytes;
    }
    const file = await (this.file ??= SpoolFile.create(this.folder));
    const from = await file.append([bytes]);
    return { fd: file.handle.fd, from, to: file.size };
  }

  /** Gives back the memory of what is no longer needed. */
  forget(stretches: Stretch[]): void {
    for (const stretch of stretches) if (stretch instanceof Uint8Array) this.inMemory -= stretch.length;
  }

  async read(stretch: Stretch): Promise<Uint8Array> {
    if (stretch instanceof Uint8Array) return stretch;
    const bytes = new Uint8Array(stretch.to - stretch.from);
    const { handle } = await this.file!;
    for (let done = 0; done < bytes.length;)
      done += (await handle.read(bytes, done, bytes.length - done, stretch.from + done)).bytesRead;
    return bytes;
  }

  close(): void {
    this.isClosed = true;
    this.file?.then(({ handle }) => handle.close()).catch(() => undefined);
  }
}
