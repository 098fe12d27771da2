import { isAscii } from 'node:buffer';
import { heap, Scratch } from '../kernel/kernel';
import type { StreamedLine } from '../match/long-line';
import { lengthOfWholeSequences, stripEscapes } from '../text/ansi';
import { decode } from '../text/codec';
import type { Access } from './access';
import { ByteWindow } from './byte-window';

const usualScratch = new Scratch();

/** A place in a long line from which reading can go on. */
export interface LineCursor {
  offset: number;
  /** Decoded text kept back because it may be the start of an escape sequence. */
  carry: string;
}

/** Addresses, valid until the next piece is read. */
export interface RawPiece {
  start: number;
  textEnd: number;
  /** Past the terminator, if this piece has it. */
  end: number;
  nextOffset: number;
  isLast: boolean;
}

/** A line that is never loaded whole. Pieces end between characters, so each decodes alone. */
export class LongLine implements StreamedLine {
  private readonly regexLimit: number;
  /** Reading got to the end of the file with no terminator, so an append can change what was found. */
  reachedOpenEnd = false;
  private window?: ByteWindow;

  constructor(
    private readonly access: Access,
    readonly start: number,
    private readonly scratch = usualScratch,
  ) {
    this.regexLimit = access.snapshot.layout.regexLimit;
  }

  readRaw(offset: number): RawPiece {
    const { handle, snapshot, framing, codec, checkCancelled } = this.access;
    const window = (this.window ??= new ByteWindow(handle, snapshot, this.scratch, checkCancelled));
    const cut = offset + snapshot.layout.longLineBytes;
    // The margin shows whether a terminator or a character straddles the cut.
    const limit = Math.min(snapshot.size, cut + framing.maxTerminatorBytes + 4);
    window.moveTo(offset, limit);
    const start = window.addressOf(offset);
    const found = framing.findEnd(start, window.addressOf(limit));
    const isLast = found >= 0 || limit === snapshot.size;
    const end =
      found >= 0 ? found : isLast ? window.addressOf(limit) : codec.boundary(start, window.addressOf(cut));
    this.reachedOpenEnd ||= isLast && found < 0;
    const textEnd = found >= 0 ? framing.textEnd(start, found) : end;
    if (!this.access.findings.nonAscii && !isAscii(heap.bytes.subarray(start, end)))
      this.access.findings.nonAscii = true;
    return { start, textEnd, end, nextOffset: window.offsetOf(end), isLast };
  }

  /** Text with its escape sequences still in it, none of them cut. */
  readDecoded({ offset, carry }: LineCursor): { text: string; next?: LineCursor } {
    const { codec, findings, snapshot } = this.access;
    const piece = this.readRaw(offset);
    const text = carry + decode(codec, piece.start, piece.textEnd, findings);
    if (piece.isLast) return { text };
    const whole = snapshot.format.rawEscapes ? text.length : lengthOfWholeSequences(text);
    return { text: text.slice(0, whole), next: { offset: piece.nextOffset, carry: text.slice(whole) } };
  }

  *pieces(): Generator<string> {
    for (let cursor: LineCursor | undefined = { offset: this.start, carry: '' }; cursor;) {
      const { text, next } = this.readDecoded(cursor);
      yield this.access.snapshot.format.rawEscapes ? text : stripEscapes(text);
      cursor = next;
    }
  }

  /** As much of the line as a regular expression or a field may see. Notes it if that is not all. */
  head(): string {
    let head = '';
    for (const piece of this.pieces()) {
      head += piece;
      if (head.length <= this.regexLimit) continue;
      this.access.findings.limited = true;
      return head.slice(0, this.regexLimit);
    }
    return head;
  }

  /** The offset just past the line, and whether the file ends before its terminator. */
  measure(): { end: number; isOpen: boolean } {
    let piece = this.readRaw(this.start);
    while (!piece.isLast) piece = this.readRaw(piece.nextOffset);
    return { end: piece.nextOffset, isOpen: this.reachedOpenEnd };
  }
}
