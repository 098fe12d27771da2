import { EventEmitter, once } from 'node:events';
import type { File } from './file';

/** A line of a document: its part, and its place there counted from 0. */
export interface Place {
  file: File;
  line: number;
}

/** The files that are viewed as one, in order. */
export class Document {
  files: File[] = [];
  /** Rows name their file. True for a folder even when it holds one file. */
  isSet = false;
  /** Rises with every change. */
  revision = 0;
  private readonly events = new EventEmitter().setMaxListeners(0);

  get lineCount(): number {
    return this.files.reduce((sum, file) => sum + file.lineCount, 0);
  }

  get size(): number {
    return this.files.reduce((sum, file) => sum + file.size, 0);
  }

  /** Changes when a file is new, or is read in another way. */
  get contentId(): number {
    return this.files.reduce((newest, file) => Math.max(newest, file.readingId), 0);
  }

  get isGrowing(): boolean {
    return this.files.some((file) => file.isGrowing);
  }

  /** How many lines come before a file. */
  positionOf(file: File): number {
    let position = 0;
    for (const earlier of this.files) {
      if (earlier === file) break;
      position += earlier.lineCount;
    }
    return position;
  }

  placeOf(position: number): Place | undefined {
    let line = position;
    for (const file of this.files) {
      if (line < file.lineCount) return { file, line };
      line -= file.lineCount;
    }
    return undefined;
  }

  /** Says that a file has grown, or that the files are different ones. */
  announceChange(): void {
    this.revision++;
    this.events.emit('change');
  }

  onChange(listener: () => void): void {
    this.events.on('change', listener);
  }

  async nextChange(signal: AbortSignal): Promise<void> {
    await once(this.events, 'change', { signal });
  }
}
