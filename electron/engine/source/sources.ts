import { fstatSync } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import type { ReadOptions } from '../../../shared/view-spec';
import type { Spool } from '../spool/spool';
import { fromFault } from '../tasks/attempt';
import type { Executor } from '../threads/executor';
import { Document } from '../view/document';
import { Part } from '../view/part';
import { errorWithCode, naming } from './errors';
import type { Inspection } from './inspect';
import { identityOf, READ_ONLY } from './read';
import { STANDARD_LAYOUT, type Layout } from './source';

export interface SourcesSetup {
  read: ReadOptions;
  executor: Executor;
  spoolFolder?: string;
  layout?: Layout;
}

/** The open files behind a document. */
export class Sources {
  readonly document = new Document();
  spool?: Spool;
  /** Something is read that cannot be read again. */
  hasStream = false;
  private readonly handles: FileHandle[] = [];
  private readonly identities = new Set<string>();
  private readonly lifetime = new AbortController();

  constructor(private readonly setup: SourcesSetup) {}

  async open(paths: string[]): Promise<void> {
    this.document.isSet = paths.length > 1;
    for (const path of paths) this.document.parts.push(await naming(path, this.openFile(path)));
  }

  /** Whether a file, by any name, is one of these. */
  includes(identity: string): boolean {
    return this.identities.has(identity);
  }

  /** Reads the same bytes in another way. */
  reread(read: ReadOptions): void {
    this.setup.read = read;
    for (const part of this.document.parts) part.reread(read);
    this.document.announceChange();
  }

  async close(): Promise<void> {
    this.lifetime.abort();
    await this.spool?.close();
    await Promise.all(this.handles.splice(0).map((handle) => handle.close()));
  }

  private async openFile(path: string): Promise<Part> {
    const { read: options, executor, layout = STANDARD_LAYOUT } = this.setup;
    const isInput = path === '-' || path === '/dev/stdin';
    const stats = isInput ? fstatSync(0, { bigint: true }) : await stat(path, { bigint: true });
    if (stats.isDirectory()) throw errorWithCode('EISDIR');
    this.identities.add(identityOf(stats));
    let seen: Inspection | undefined;
    if (stats.isFile() && !isInput) {
      const handle = await open(path, READ_ONLY);
      this.handles.push(handle);
      const [{ value, fault } = {}] = await executor.run(
        'inspect',
        [{ fd: handle.fd }],
        this.lifetime.signal,
      );
      if (fault) throw fromFault(fault);
      seen = value;
      if (seen?.kind === 'plain')
        return new Part({ path, file: { fd: handle.fd }, bytes: seen.size, options, layout });
    }
    const part = new Part({ path, file: { fd: -1 }, bytes: 0, options, layout, isGrowing: true });
    this.hasStream ||= seen?.kind !== 'packed';
    this.spool ??= new (await import('../spool/spool')).Spool(this.document, this.setup.spoolFolder);
    this.spool.add({
      part,
      location: isInput ? '-' : path,
      packedBytes: seen?.kind === 'packed' ? seen.size : undefined,
    });
    return part;
  }
}
