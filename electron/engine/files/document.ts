import { EventEmitter, once } from 'node:events';
import type { Part } from './file';

/** A line of a document: its part, and its place there counted from 0. */
export interface Place {
  part: Part;
  line: number;
}

/** The files that are viewed as one, in order. */
export class Document {
  parts: Part[] = [];
  /** Rows name their file. True for a folder even when it holds one file. */
  isSet = false;
  /** Rises with every change. */
  revision = 0;
  private readonly events = new EventEmitter().setMaxListeners(0);

  get lineCount(): number {
    return this.parts.reduce((sum, part) => sum + part.lineCount, 0);
  }

  get size(): number {
    return this.parts.reduce((sum, part) => sum + part.size, 0);
  }

  /** Changes when a part is new, or is read in another way. */
  get contentId(): number {
    return this.parts.reduce((newest, part) => Math.max(newest, part.sourceId), 0);
  }

  get isGrowing(): boolean {
    return this.parts.some((part) => part.isGrowing);
  }

  /** How many lines come before a part. */
  positionOf(part: Part): number {
    let position = 0;
    for (const earlier of this.parts) {
      if (earlier === part) break;
      position += earlier.lineCount;
    }
    return position;
  }

  placeOf(position: number): Place | undefined {
    let line = position;
    for (const part of this.parts) {
      if (line < part.lineCount) return { part, line };
      line -= part.lineCount;
    }
    return undefined;
  }

  /** Says that a part has grown, or that the parts are different ones. */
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
