import { isUtf8 } from 'node:buffer';
import { HAS_NON_ASCII } from '../kernel/flags';
import { heap, kernel, Scratch } from '../kernel/kernel';
import type { Access } from './access';
import { Block, surveyText } from './block';
import type { Labelled } from './block-templates';
import { ByteWindow } from './byte-window';
import { UnitFraming } from './framing';
import { NO_HINT, type TimeHint } from './stamps';
import { LongLine } from './streamed-line';

const scratch = new Scratch();
/** Room for a CRLF in UTF-32 before a block, and for a character of UTF-8 after it. */
const LOOK_BEHIND = 8;
const LOOK_AHEAD = 4;

/** What is already known about a block. */
export interface BlockHint {
  block: number;
  flags?: number;
  /** The offset of the first line that starts in or after the block, where lines have to be walked. */
  firstStart?: number;
  /** See `Block.carried`. */
  carried?: number;
  /** Set where the line index has got this far, and the built-in fields may be asked for. */
  firstLine?: number;
  times?: TimeHint;
  /** The last block of the unbroken run that is about to be read. */
  readThrough?: number;
}

export interface BlockSurvey {
  lines: number;
  flags: number;
  /** For the last block: whether the file ends in the middle of a line. */
  endsOpen: boolean;
}

/** The latest of this thread, which tells where an interrupted task was. */
export const lastRead: { block?: Block; hint?: BlockHint } = {};

/** Reads blocks of one file. A line belongs to the block in which it starts. */
export class BlockReader {
  private readonly window: ByteWindow;

  constructor(private readonly access: Access) {
    this.window = new ByteWindow(access.handle, access.snapshot, scratch, access.checkCancelled);
  }

  /** Counts the lines that start in a block. */
  survey(hint: BlockHint): BlockSurvey {
    const { framing, snapshot } = this.access;
    if (!(framing instanceof UnitFraming)) return this.surveyByWalking(hint);
    const { from, to } = this.load(hint);
    const { unitBytes, terminator } = framing;
    const isLast = to === snapshot.size;
    const start = this.window.addressOf(Math.max(0, from - unitBytes));
    const end = this.window.addressOf(isLast ? to - (to % unitBytes) : to - unitBytes);
    const terminators =
      unitBytes === 1
        ? kernel.survey(start, end, terminator)
        : kernel.surveyWide(start, end, terminator, framing.cr, unitBytes);
    const flags = kernel.surveyFlags();
    if (flags & HAS_NON_ASCII) this.noteNonAscii(from, to, start, end);
    const endsClosed = isLast && to % unitBytes === 0 && framing.findEnd(end - unitBytes, end) >= 0;
    return {
      lines: Number(from === 0) + terminators - Number(endsClosed),
      flags,
      endsOpen: isLast && !endsClosed,
    };
  }

  read(hint: BlockHint): Block {
    const { framing, times } = this.access;
    const origin = times?.templates && hint.times?.origin;
    const carriedEntry = origin && this.lastEntryOf(origin);
    const block = framing instanceof UnitFraming ? this.readAlone(hint, framing) : this.walk(hint);
    block.offset = this.window.offsetOf(block.start);
    block.carried = hint.carried;
    block.firstLine = hint.firstLine ?? 0;
    block.timeHint = hint.times ?? NO_HINT;
    block.carriedEntry = carriedEntry;
    lastRead.block = block;
    lastRead.hint = hint;
    return block;
  }

  /** In a scan, that has mostly been read just before. */
  private lastEntryOf(origin: BlockHint): Labelled | undefined {
    const { block, hint } = lastRead;
    const leadsHere =
      block?.access === this.access &&
      (hint!.block === origin.block || hint!.times?.origin?.block === origin.block);
    const isOrigin = leadsHere && hint!.block === origin.block;
    if (leadsHere && !isOrigin) return block.carriedEntry;
    return ((isOrigin && block.knownTemplates) || this.read(origin).templates).last;
  }

  private load({ block, readThrough = block }: BlockHint): { from: number; to: number } {
    const { size, layout } = this.access.snapshot;
    const from = block * layout.blockBytes;
    const to = Math.min(size, from + layout.blockBytes);
    const runEnd = Math.min((readThrough + 1) * layout.blockBytes, from + layout.chunkBytes);
    this.window.moveTo(from - LOOK_BEHIND, to + LOOK_AHEAD, runEnd);
    return { from, to };
  }

  private noteNonAscii(from: number, to: number, start: number, end: number): void {
    const { codec, findings, snapshot } = this.access;
    findings.nonAscii = true;
    if (snapshot.format.encoding !== 'utf-8') return;
    const first = from === 0 ? start : codec.boundary(start - 3, start);
    // The last character of all may be half written.
    const last = codec.boundary(first, to + LOOK_AHEAD > snapshot.size ? end - 1 : end);
    findings.undecodable ||= !isUtf8(heap.bytes.subarray(first, last));
  }

  /** The end of the line that goes on at `from`, reading on as needed. -1 if it ends after `limit`. */
  private findEnd(from: number, limit: number): number {
    const { window } = this;
    const { framing, snapshot } = this.access;
    for (let step = snapshot.layout.blockBytes; ; step *= 2) {
      const end = framing.findEnd(from, window.addressOf(Math.min(limit, window.end)));
      if (end >= 0 || window.end >= Math.min(limit, snapshot.size)) return end;
      window.extendTo(Math.min(limit, window.end + step));
    }
  }

  private readAlone(hint: BlockHint, framing: UnitFraming): Block {
    const { window, access } = this;
    const { size, layout } = access.snapshot;
    const { from, to } = this.load(hint);
    // A terminator from here on ends the block's last line.
    const lastUnit = window.addressOf(to - 1 - ((to - 1) % framing.unitBytes));
    const start =
      from === 0
        ? window.addressOf(0)
        : framing.findEnd(window.addressOf(from - framing.unitBytes), lastUnit);
    if (start < 0) return new Block(access, { start: lastUnit, end: lastUnit, isOpen: false, flags: 0 });

    const limit = to + layout.longLineBytes;
    const found = this.findEnd(lastUnit, limit);
    if (found >= 0 || limit >= size) {
      const end = found >= 0 ? found : window.addressOf(size);
      const flags =
        hint.flags === undefined ? undefined : hint.flags | surveyText(Math.max(start, lastUnit - 2), end);
      return new Block(access, { start, end, isOpen: found < 0, flags });
    }
    let end = start;
    for (let next = start; next >= 0; next = framing.findEnd(next, lastUnit)) end = next;
    return new Block(access, {
      start,
      end,
      isOpen: false,
      longLine: new LongLine(access, window.offsetOf(end)),
    });
  }

  private walk(hint: BlockHint): Block {
    const { window, access } = this;
    const { size, layout } = access.snapshot;
    const firstStart = hint.firstStart!;
    if (firstStart >= Math.min(size, (hint.block + 1) * layout.blockBytes)) {
      return new Block(access, { start: 0, end: 0, isOpen: false });
    }
    const { to } = this.load(hint);
    const start = window.addressOf(firstStart);
    const bounds = [start];
    let isOpen = false;
    let longLine: LongLine | undefined;
    for (let at = start; at < window.addressOf(to); bounds.push(at)) {
      const limit = window.offsetOf(at) + layout.longLineBytes;
      const end = this.findEnd(at, limit);
      if (end < 0 && limit < size) {
        longLine = new LongLine(access, window.offsetOf(at));
        break;
      }
      isOpen = end < 0;
      at = isOpen ? window.addressOf(size) : end;
    }
    return new Block(access, { start, end: bounds.at(-1)!, isOpen, longLine, bounds });
  }

  private surveyByWalking(hint: BlockHint): BlockSurvey {
    const { from, to } = this.load(hint);
    const [start, end] = [this.window.addressOf(from), this.window.addressOf(to)];
    if (this.access.codec.unitBytes === 1 && surveyText(start, end) & HAS_NON_ASCII)
      this.noteNonAscii(from, to, start, end);
    const block = this.walk(hint);
    return { lines: block.loadedLines + Number(block.longLine !== undefined), flags: 0, endsOpen: false };
  }
}
