import { fromFault } from '../../base/attempt';
import { shifted } from '../../base/read';
import type { Handle } from '../../base/snapshot';
import type { Report } from '../../threads/unpack-protocol';
import type { Unpacker } from '../../threads/unpacker';
import type { Member, Part, Sign, Source } from '../../worker/unpack/protocol';
import type { FileState } from '../file-state';
import type { Passage } from './passage';
import type { Pipe } from './pipe';
import type { Tape } from './tapes';
import type { Finds, Turn } from './turn';

/** The bytes that a layer is giving. */
interface Flow {
  file: FileState;
  /** Where they start among all that the layer gives. */
  from: number;
  member?: Member;
  isText: boolean;
}

const sourceOf = ({ handle }: Source, { offset, size, entry }: Part): Source => ({
  handle: shifted(handle, offset),
  size,
  entry,
});

/** Takes in what comes of one layer. */
export class Receiver {
  isArchive = false;
  /** The next layer is the text as it lies. */
  isInPlace = false;
  /** The thread has said all that it had to. */
  hasEnded = false;
  /** Set if there is another layer. */
  next?: () => Source;
  private tape?: Tape;
  private flow?: Flow;
  private written = 0;
  private handleInRing?: () => Handle;

  constructor(
    private readonly file: FileState,
    private readonly source: Source | undefined,
    private readonly turn: Turn,
    private readonly passage?: Passage,
    private readonly finds?: Finds,
  ) {
    passage?.clear();
  }

  /** Nothing has come, so the layer can be begun again. */
  get isEmpty(): boolean {
    return !this.flow && !this.next && !this.isArchive;
  }

  get isInRing(): boolean {
    return this.passage?.isSpilling === false && this.flow?.file === this.file && this.flow.isText;
  }

  ringFor({ wake }: Unpacker): SharedArrayBuffer | undefined {
    if (this.passage) this.passage.onRoom = wake;
    return this.passage?.ring.buffer;
  }

  async take({ frames, signs, written, isLast = false }: Report, stored: Uint8Array[]): Promise<void> {
    if (frames.length > 0) await (await this.startTape()).append(stored, frames);
    for (const sign of signs) this.takeSign(sign);
    await this.grow(written);
    this.hasEnded = isLast;
  }

  /** A pipe of plain text needs no thread. */
  async copy(pipe: Pipe, onCopied: (bytes: number) => void): Promise<void> {
    const { passage, turn } = this;
    this.takeSign({ type: 'text', at: 0 });
    for (let bytes = await pipe.read(); bytes; bytes = bytes.length > 0 ? bytes : await pipe.read()) {
      await turn.whenResumed();
      turn.signal.throwIfAborted();
      if (!passage) await (await this.startTape()).append([bytes]);
      const taken = passage?.ring.write(bytes) ?? bytes.length;
      bytes = bytes.subarray(taken);
      onCopied(this.written + taken);
      if (taken > 0) await this.grow(this.written + taken);
      else await passage!.whenRoom(turn.signal);
    }
  }

  endMember(damage?: unknown, at = this.written): void {
    const { file, from, member, isText } = this.flow ?? {};
    if (!member) return;
    this.flow = undefined;
    const handle = this.handleAt(from!);
    if (isText) this.turn.grow(file!, at - from!, () => handle);
    this.finds!.onWhole(file!, member, isText ? undefined : { handle, size: at - from! }, damage);
  }

  private async startTape(): Promise<Tape> {
    return (this.tape ??= await this.turn.tapes.startFor([this.file]));
  }

  private handleAt(offset: number): Handle {
    return this.tape?.handleAt(offset) ?? { fd: -1 };
  }

  private async grow(written: number): Promise<void> {
    const { flow, passage, handleInRing } = this;
    const hasGrown = written > this.written;
    this.written = written;
    if (!flow?.isText || !hasGrown) return;
    if (passage && !flow.member) await passage.takeIn(written);
    this.turn.grow(
      flow.file,
      written - flow.from,
      (!flow.member && handleInRing) || (() => this.handleAt(flow.from)),
    );
  }

  private takeSign(sign: Sign & { at: number }): void {
    const { file, source, finds } = this;
    if (sign.type === 'text') {
      this.flow = { file, from: 0, isText: true };
      this.handleInRing = this.passage?.begin(file);
      file.head = sign.head;
      finds?.onText();
    } else if (sign.type === 'wrapped') {
      this.next = () => ({ handle: this.handleAt(0), size: this.written });
    } else if (sign.type === 'only') {
      this.next = () => sourceOf(source!, sign.part);
      this.isInPlace = sign.part.isText;
      file.modified = sign.modified;
    } else if (sign.type === 'archive') {
      this.isArchive = true;
      finds!.onArchive();
    } else if (sign.type === 'member') {
      const { member } = sign;
      const { part, fault, isWrapped } = member;
      const found = finds!.onMember(member);
      if (part ?? fault)
        finds!.onWhole(found, member, part && sourceOf(source!, part), fault && fromFault(fault));
      else this.flow = { file: found, from: sign.at, member, isText: !isWrapped };
    } else if (sign.type === 'end') {
      this.endMember(sign.fault && fromFault(sign.fault), sign.at);
    }
  }
}
