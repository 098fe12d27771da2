import { EventEmitter, once } from 'node:events';
import type { LineRef } from '../../../shared/rows';
import { Facts } from './facts';
import type { File } from './file';

/** The files that are viewed as one, in order. Only the catalog changes which they are. */
export class Document {
  files: readonly File[] = [];
  /** Rows name their file. True for a folder even when it contains one file. */
  isSet = false;
  /** Rises when lines that were there may now read differently, or be gone. */
  contentId = 1;
  /** Rises with every change that is announced. */
  revision = 0;
  /** The same, but for unpacking, which only brings to light what was there. */
  edits = 0;
  /** Rises with anything at all that is learnt about a file, counts included. */
  changes = 0;
  private readonly events = new EventEmitter().setMaxListeners(0);

  readonly facts = new Facts<File>();
  readonly totals = this.facts.sum({
    bytes: ({ bytes }) => bytes,
    size: ({ size }) => size,
    lines: ({ lineCount }) => lineCount,
    growing: ({ isGrowing }) => Number(isGrowing),
    // For a moment, until the catalog has found what takes their place.
    dropped: ({ isDropped }) => Number(isDropped),
  });

  setFiles(files: readonly File[]): void {
    this.files = files;
    this.facts.setItems(files);
    this.contentId++;
    this.announceChange();
  }

  /** Nothing for a file that is gone or left out. */
  fileOf({ fileId }: LineRef): File | undefined {
    return this.files.find(({ id }) => id === fileId);
  }

  /** Says that something about a file is different, or with none, about any of them. */
  touch(file?: object): void {
    this.changes++;
    if (file) this.facts.touch(file);
    else this.facts.touchAll();
  }

  /** Says that there may be more to count: a file has grown, or the files are different ones. */
  announceChange(isUnpacking = false): void {
    if (!isUnpacking) this.edits++;
    this.revision++;
    this.changes++;
    this.events.emit('change');
  }

  onChange(listener: () => void, until?: AbortSignal): void {
    this.events.on('change', listener);
    until?.addEventListener('abort', () => this.events.off('change', listener));
  }

  async nextChange(signal: AbortSignal): Promise<void> {
    await once(this.events, 'change', { signal });
  }
}
