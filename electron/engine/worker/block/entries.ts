import { MAX_RECORD_CHARACTERS } from '../../../../shared/limits';
import { isEmptyRow, joinRecord, type Joined, type NextLine } from '../fields/delimited';
import type { RecordRef } from '../fields/field-reader';
import type { Table } from '../fields/scheme';
import { heap, kernel } from '../kernel/kernel';
import { LineSet } from '../match/line-set';
import { decode } from '../text/codec';
import { textEndOf, type PlainText } from '../text/plain-text';
import type { Block } from './block';
import { linesFrom, type ReadLine } from './lines-from';

const allLines = new LineSet();
const openLines = new LineSet();

/** A record that is not simply one loaded line: it has a quote that is open at its line's end, or is very long. */
export interface JoinedEntry extends Joined {
  /** The offset of its first line, and its last line. */
  start: number;
  last: ReadLine;
}

/**
 * A block's lines as records. A record is known by its first line, and belongs to the block of that line.
 * Outside a table, each line is one. Valid until the next block's records are read.
 */
export class Entries {
  readonly joined = new Map<number, JoinedEntry>();
  readonly loadedLines: number;
  /** How many lines after this block's belong to records that have started. */
  readonly carry: number;
  /** The first record that an append could change. */
  unsettledFrom?: number;
  private readonly text?: PlainText;
  private readonly table?: Table;
  private readonly continuations = new Set<number>();
  private readonly ref: RecordRef = { bytes: heap.bytes, start: 0, end: 0, text: undefined };

  constructor(
    private readonly block: Block,
    private readonly carried = 0,
  ) {
    const { scheme } = block.access.snapshot;
    this.table = scheme?.kind === 'table' ? scheme : undefined;
    this.text = block.start === block.end ? undefined : block.text();
    this.loadedLines = (this.text ? allLines.fillWithAll(this.text) : allLines.reset(0)).size;
    let next = carried;
    for (const ordinal of this.linesToJoin()) {
      if (ordinal < next) continue;
      const record = this.join(ordinal, this.table!);
      if (!record) continue;
      this.joined.set(ordinal, record);
      for (next = ordinal + 1; next < ordinal + record.lines; next++) this.continuations.add(next);
    }
    this.carry = Math.max(0, next - this.lines);
  }

  get lines(): number {
    return this.loadedLines + Number(this.block.longLine !== undefined);
  }

  ordinalsOf(found: LineSet): number[] {
    return found.ordinalsIn(allLines);
  }

  /** False for a header, a title, an empty row, and any line of a record but its first. */
  startsEntry(ordinal: number): boolean {
    if (!this.table) return true;
    if (ordinal < this.carried || (this.joined.size > 0 && this.continuations.has(ordinal))) return false;
    if (ordinal >= this.loadedLines && !this.joined.has(ordinal)) return true;
    const { delimiter } = this.table;
    const { text, bytes, start, end } = this.at(ordinal);
    for (let at = start; at < end && text === undefined; at++) {
      if (bytes[at]! > 0x22 && bytes[at]! < 0x80 && bytes[at] !== delimiter.charCodeAt(0)) return true;
    }
    return !isEmptyRow(text ?? bytes.toString('utf8', start, end), delimiter);
  }

  /** The same object each time. */
  at(ordinal: number): RecordRef {
    const { ref, text } = this;
    ref.text = this.joined.size > 0 ? this.joined.get(ordinal)?.text : undefined;
    if (ordinal >= this.loadedLines) {
      ref.text ??= this.block.longLine!.head();
    } else {
      ref.bytes = heap.bytes;
      ref.start = ordinal === 0 ? text!.start : allLines.ends[ordinal - 1]! + 1;
      ref.end = textEndOf(text!, ref.start, allLines.ends[ordinal]!);
    }
    return ref;
  }

  private linesToJoin(): number[] {
    const { table, text } = this;
    if (!table) return [];
    const long = this.block.longLine ? [this.loadedLines] : [];
    if (!text || kernel.findUnit(text.start, text.end, 0x22, 1) < 0) return long;
    const delimiter = table.delimiter.charCodeAt(0);
    const open =
      delimiter > 0x7f
        ? allLines
        : openLines.fillFromKernel(text, (out) =>
            kernel.listOpenLines(text.start, text.end, text.terminator, delimiter, out),
          );
    return [...this.ordinalsOf(open), ...long];
  }

  private *linesFrom(first: number): Generator<ReadLine> {
    const { block } = this;
    const { codec, findings, snapshot } = block.access;
    const bounds = block.lineBounds();
    for (let ordinal = first; ordinal < this.loadedLines; ordinal++) {
      const [textEnd, end] = [block.textEnd(ordinal), bounds[ordinal + 1]!];
      const isOpen = block.isOpen && ordinal === this.loadedLines - 1;
      yield {
        text: block.lineText(ordinal),
        ending: decode(codec, textEnd, end, findings),
        textEnd: block.offsetOf(textEnd),
        end: block.offsetOf(end),
        isOpen,
      };
    }
    yield* linesFrom(
      block.access,
      block.offsetOf(block.end),
      first < this.loadedLines ? MAX_RECORD_CHARACTERS : snapshot.layout.regexLimit,
    );
  }

  /** Nothing for a line that is too long to load even for this. */
  private join(ordinal: number, { delimiter, names }: Table): JoinedEntry | undefined {
    const lines = this.linesFrom(ordinal);
    const read = [lines.next().value as ReadLine];
    if (read[0]!.ending === '' && !read[0]!.isOpen) return undefined;
    function* following(): Generator<NextLine> {
      for (const line of lines) yield { joint: read[read.push(line) - 2]!.ending, text: line.text };
    }
    const joined = joinRecord(read[0]!.text, following(), delimiter, names.length);
    if (joined.ranOut || read.at(-1)!.isOpen) this.unsettledFrom ??= ordinal;
    return {
      ...joined,
      start: this.block.offsetOf(this.block.lineBounds()[ordinal]!),
      last: read[joined.lines - 1]!,
    };
  }
}
