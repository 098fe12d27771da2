import { isAscii } from 'node:buffer';
import { heap, Scratch } from '../kernel/kernel';
import type { StreamedLine } from '../match/long-line';
import { lengthOfWholeSequences, stripEscapes } from '../text/ansi';
import { decode } from '../text/codec';
import type { Reading } from './access';
import { ByteWindow } from './byte-window';

const usualScratch = new Scratch();

/** A place in a long line from which reading can go on. */
export interface LineCursor {
  offset: number;
  /** Decoded text held back because it may be the start of an escape sequence. */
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

/** A line that is never held whole. Pieces end between characters, so each decodes alone. */
export class LongLine implements StreamedLine {
  private readonly regexLimit: number;
  /** Reading got to the end of the source with no terminator, so an append can change what was found. */
  reachedOpenEnd = false;
  private window?: ByteWindow;

  constructor(
    private readonly reading: Reading,
    readonly start: number,
    private readonly scratch = usualScratch,
  ) {
    this.regexLimit = reading.source.layout.regexLimit;
  }

  readRaw(offset: number): RawPiece {
    const { file, source, framing, codec, checkCancelled } = this.reading;
    const window = (this.window ??= new ByteWindow(file, source, this.scratch, checkCancelled));
    const cut = offset + source.layout.longLineBytes;
    // The margin shows whether a terminator or a character straddles the cut.
    const limit = Math.min(source.size, cut + framing.maxTerminatorBytes + 4);
    window.moveTo(offset, limit);
    const start = window.addressOf(offset);
    const found = framing.findEnd(start, window.addressOf(limit));
    const isLast = found >= 0 || limit === source.size;
    const end =
      found >= 0 ? found : isLast ? window.addressOf(limit) : codec.boundary(start, window.addressOf(cut));
    this.reachedOpenEnd ||= isLast && found < 0;
    const textEnd = found >= 0 ? framing.textEnd(start, found) : end;
    if (!this.reading.findings.nonAscii && !isAscii(heap.bytes.subarray(start, end)))
      this.reading.findings.nonAscii = true;
    return { start, textEnd, end, nextOffset: window.offsetOf(end), isLast };
  }

  /** Text with its escape sequences still in it, none of them cut. */
  readDecoded({ offset, carry }: LineCursor): { text: string; next?: LineCursor } {
    const { codec, findings, source } = this.reading;
    const piece = this.readRaw(offset);
    const text = carry + decode(codec, piece.start, piece.textEnd, findings);
    if (piece.isLast) return { text };
    const whole = source.format.rawEscapes ? text.length : lengthOfWholeSequences(text);
    return { text: text.slice(0, whole), next: { offset: piece.nextOffset, carry: text.slice(whole) } };
  }

  *pieces(): Generator<string> {
    for (let cursor: LineCursor | undefined = { offset: this.start, carry: '' }; cursor;) {
      const { text, next } = this.readDecoded(cursor);
      yield this.reading.source.format.rawEscapes ? text : stripEscapes(text);
      cursor = next;
    }
  }

  /** As much of the line as a regular expression or a field may see. Notes it if that is not all. */
  head(): string {
    let head = '';
    for (const piece of this.pieces()) {
      head += piece;
      if (head.length <= this.regexLimit) continue;
      this.reading.findings.limited = true;
      return head.slice(0, this.regexLimit);
    }
    return head;
  }

  /** The offset just past the line, and whether the source ends before its terminator. */
  measure(): { end: number; isOpen: boolean } {
    let piece = this.readRaw(this.start);
    while (!piece.isLast) piece = this.readRaw(piece.nextOffset);
    return { end: piece.nextOffset, isOpen: this.reachedOpenEnd };
  }
}
