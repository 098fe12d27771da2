import { EventEmitter, once } from 'node:events';
import type { LineRef } from '../../../shared/rows';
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

  readonly totals = this.memo(() => {
    const totals = { bytes: 0, size: 0, lines: 0, isGrowing: false, hasDropped: false };
    for (const file of this.files) {
      totals.bytes += file.bytes;
      totals.size += file.size;
      totals.lines += file.lineCount;
      // For a moment, until the catalog has found what takes its place.
      totals.hasDropped ||= file.isDropped;
      totals.isGrowing ||= file.isGrowing;
    }
    return totals;
  });

  /** Works a value out once for each state of the files. A set may have tens of thousands. */
  memo<T>(work: () => T): () => T {
    let known: { changes: number; value: T } | undefined;
    return () =>
      (known?.changes === this.changes ? known : (known = { changes: this.changes, value: work() })).value;
  }

  /** Nothing for a file that is gone or left out. */
  fileOf({ fileId }: LineRef): File | undefined {
    return this.files.find(({ id }) => id === fileId);
  }

  touch(): void {
    this.changes++;
  }

  /** Says that there may be more to count: a file has grown, or the files are different ones. */
  announceChange(isUnpacking = false): void {
    if (!isUnpacking) this.edits++;
    this.revision++;
    this.touch();
    this.events.emit('change');
  }

  onChange(listener: () => void): void {
    this.events.on('change', listener);
  }

  async nextChange(signal: AbortSignal): Promise<void> {
    await once(this.events, 'change', { signal });
  }
}
