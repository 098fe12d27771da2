import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import type { ReadOptions } from '../../../shared/view-spec';
import { Document } from '../view/document';
import { Part } from '../view/part';
import { errorWithCode, naming } from './errors';
import { STANDARD_LAYOUT, type Layout } from './source';

/** The open files behind a document. */
export class Sources {
  readonly document = new Document();
  private readonly handles: FileHandle[] = [];

  constructor(
    private readonly options: ReadOptions,
    private readonly layout: Layout = STANDARD_LAYOUT,
  ) {}

  async open(paths: string[]): Promise<void> {
    this.document.isSet = paths.length > 1;
    for (const path of paths) this.document.parts.push(await naming(path, this.openFile(path)));
  }

  async close(): Promise<void> {
    await Promise.all(this.handles.splice(0).map((handle) => handle.close()));
  }

  private async openFile(path: string): Promise<Part> {
    const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.handles.push(handle);
    const stats = await handle.stat();
    if (stats.isDirectory()) throw errorWithCode('EISDIR');
    if (!stats.isFile()) throw new Error('not a regular file');
    return new Part({
      path,
      file: { fd: handle.fd },
      bytes: stats.size,
      options: this.options,
      layout: this.layout,
    });
  }
}
