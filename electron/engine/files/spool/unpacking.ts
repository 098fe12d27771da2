import { wrappingOf } from '../../base/packing';
import type { Handle } from '../../base/snapshot';
import type { Report } from '../../threads/unpack-protocol';
import type { Layer, Source } from '../../worker/unpack/protocol';
import type { FileState } from '../file-state';
import type { Allowance } from './allowance';
import { Pipe } from './pipe';
import { Receiver } from './receiver';
import type { Finds, Turn } from './turn';

/** A packed file can contain itself. */
const MAX_LAYERS = 4;

/** A file of a folder is opened by its path, or by its archive's, which may have changed since the handle was made. */
export function renamed(handle: Handle, file: FileState): Handle {
  return 'path' in handle ? { ...handle, path: (file.archive ?? file).path } : handle;
}

/** One pipe or packed file on its way to text or to members, a layer at a time. */
export class Unpacking {
  /** Its share of the spool's progress, and how much of that is done. */
  readonly weight: number;
  done = 0;
  /** Its text is being read where it lies, and only has to be checked. */
  isInPlace = false;
  /** The first fault of a layer that still gave something to go on with. */
  damage?: unknown;
  private layers = 0;

  /** Without a source, it is a pipe. */
  constructor(
    readonly file: FileState,
    readonly allowance: Allowance,
    private source?: Source,
  ) {
    this.weight = source?.size ?? Infinity;
  }

  /** With `finds`, opens an archive, and stops at the text of anything but a pipe. Returns whether all is done. */
  async run(turn: Turn, finds?: Finds): Promise<boolean> {
    const keepsText = !finds || this.file.kind === 'stream';
    for (;;) {
      if (this.isInPlace) finds?.onText();
      if (this.isInPlace && !keepsText) return false;
      turn.checkAllowance();
      const outcome = await this.takeOff(turn, this.isInPlace ? 'check' : keepsText ? 'keep' : 'stop', finds);
      if (outcome !== 'more') return keepsText || outcome === 'archive';
      this.layers++;
    }
  }

  private async takeOff(
    turn: Turn,
    text: Layer['text'],
    finds?: Finds,
  ): Promise<'more' | 'archive' | 'text'> {
    const { file } = this;
    const source = this.source && { ...this.source, handle: renamed(this.source.handle, file) };
    const pipe = source ? undefined : new Pipe(file.path, turn.signal);
    const receiver = new Receiver(file, source, turn, text === 'keep' ? turn.passage?.() : undefined, finds);
    try {
      if (pipe && !wrappingOf(await pipe.peek())) {
        await receiver.copy(pipe, (bytes) => (this.done = bytes));
        return 'text';
      }
      const thread = turn.thread();
      const layer = { source, choice: finds?.choice, text, isLast: this.layers + 1 >= MAX_LAYERS };
      let read = 0;
      const onReport = async (report: Report, stored: Uint8Array[]): Promise<void> => {
        read += report.read;
        this.done = source ? this.weight * Math.min(1, read / Math.max(1, source.size)) : read;
        await receiver.take(report, stored);
        // A lone file that passes once takes no room, however long it is.
        const takesRoom = !receiver.isInRing || file.archive !== undefined;
        this.allowance.count(takesRoom ? report.unpacked : 0, pipe ? report.read : 0);
        if (!report.isLast) turn.checkAllowance();
      };
      const readPipe = async (): Promise<Buffer | undefined> => {
        const bytes = await pipe!.read();
        file.isPipeOpen = bytes !== undefined;
        return bytes;
      };
      await thread.run(
        { layer, ring: receiver.ringFor(thread) },
        { onReport, readPipe: pipe && readPipe },
        turn.signal,
      );
    } catch (error) {
      receiver.endMember(error);
      // An answer's catalog waits for its surveys, and so cannot look meanwhile.
      if (
        source &&
        receiver.isEmpty &&
        !(finds && file.rules.isStrict) &&
        (await this.hasMoved(source, turn))
      )
        return await this.takeOff(turn, text, finds);
      if (!receiver.next || turn.signal.aborted || !receiver.hasEnded) throw error;
      this.damage ??= error;
    } finally {
      pipe?.close();
    }
    this.source = receiver.next?.() ?? source;
    this.isInPlace ||= receiver.isInPlace;
    if (receiver.isInPlace) turn.grow(file, this.source!.size, () => renamed(this.source!.handle, file));
    return receiver.next ? 'more' : receiver.isArchive ? 'archive' : 'text';
  }

  private async hasMoved({ handle }: Source, turn: Turn): Promise<boolean> {
    if (!('path' in handle) || !this.file.rules.isWatched || turn.signal.aborted) return false;
    await turn.findAgain();
    return (this.file.archive ?? this.file).path !== handle.path;
  }
}
