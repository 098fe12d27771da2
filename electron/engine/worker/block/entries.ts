import { MAX_RECORD_CHARACTERS } from '../../../../shared/limits';
import type { LineFacts } from '../fields/built-in';
import type { RecordList } from '../fields/columns';
import type { Joined, NextLine } from '../fields/delimited';
import type { EntryRef } from '../fields/entry-ref';
import { heap } from '../kernel/kernel';
import { LineSet } from '../match/line-set';
import { decode } from '../text/codec';
import { textEndOf, type PlainText } from '../text/plain-text';
import type { Access } from './access';
import type { Grouping } from './entry-rule';
import { linesFrom, type ReadLine } from './lines-from';
import type { LongLine } from './streamed-line';

/** In place of how many lines a block carries over: none, and each of its own lines is known to be an entry. */
export const ALL_ENTRIES = -1;

const allLines = new LineSet();
const listed = new LineSet();

/** An entry that had to be put together: it may run on over other lines, or its line is very long. */
export interface JoinedEntry extends Joined {
  /** The offset of its first line, and its last line. */
  start: number;
  last: ReadLine;
}

/** What entries need to know of their block. */
interface BlockLines extends LineFacts {
  access: Access;
  start: number;
  end: number;
  isOpen: boolean;
  longLine?: LongLine;
  text(): PlainText;
  lineBounds(): number[];
  lineText(ordinal: number): string;
  textEnd(ordinal: number): number;
  offsetOf(address: number): number;
}

/**
 * A block's lines as entries. An entry is known by its first line, and belongs to the block of that line.
 * Valid until the next block's entries are read.
 */
export class Entries {
  readonly joined = new Map<number, JoinedEntry>();
  readonly loadedLines: number;
  /** How many lines after this block's belong to entries that have started. */
  readonly carry: number;
  /** The first entry that an append could change. */
  unsettledFrom?: number;
  private readonly text?: PlainText;
  private readonly continuations = new Set<number>();
  private readonly ref: EntryRef = { bytes: heap.bytes, start: 0, end: 0, text: undefined };

  constructor(
    private readonly block: BlockLines,
    private readonly grouping?: Grouping,
    private readonly carried = 0,
  ) {
    this.text = block.start === block.end ? undefined : block.text();
    this.loadedLines = (this.text ? allLines.fillWithAll(this.text) : allLines.reset(0)).size;
    let next = carried;
    for (const ordinal of this.linesToJoin()) {
      if (ordinal < next) continue;
      const entry = this.join(ordinal);
      if (!entry) continue;
      this.joined.set(ordinal, entry);
      for (next = ordinal + 1; next < ordinal + entry.lines; next++) this.continuations.add(next);
    }
    this.carry = Math.max(0, next - this.lines);
  }

  get lines(): number {
    return this.loadedLines + Number(this.block.longLine !== undefined);
  }

  ordinalsOf(found: LineSet): number[] {
    return found.ordinalsIn(allLines);
  }

  /** Each line is an entry, and lies in the block's text. */
  get areLines(): boolean {
    const { grouping, text } = this;
    if (this.carried === ALL_ENTRIES) return true;
    if (this.block.longLine || (grouping && (this.carried > 0 || this.joined.size > 0))) return false;
    return !(grouping && text && grouping.mayHaveBlanks(text, allLines));
  }

  /** False for a leading line, a blank entry, and any line of an entry but its first. */
  startsEntry(ordinal: number): boolean {
    if (!this.grouping || this.carried === ALL_ENTRIES) return true;
    if (ordinal < this.carried || (this.joined.size > 0 && this.continuations.has(ordinal))) return false;
    if (ordinal >= this.loadedLines && !this.joined.has(ordinal)) return true;
    return !this.grouping.isBlank(this.at(ordinal));
  }

  /** The same object each time. */
  at(ordinal: number): EntryRef {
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

  /** Some entries, for reading their fields. Valid until the next are listed. */
  list(ordinals: ArrayLike<number>, lines = listed): RecordList {
    const { text, loadedLines, joined } = this;
    const count = ordinals.length;
    const { ends } = lines.reset(count);
    const apart = new Map<number, string>();
    let areAll = true;
    for (let index = 0; index < count; index++) {
      const ordinal = ordinals[index]!;
      areAll &&= ordinal === index && ordinal < loadedLines;
      ends[index] = allLines.ends[ordinal < loadedLines ? ordinal : 0]!;
      if (ordinal >= loadedLines || (joined.size > 0 && joined.has(ordinal)))
        apart.set(index, this.at(ordinal).text!);
    }
    return { count, text, ends, areAll, apart, facts: this.block, ordinals };
  }

  private linesToJoin(): number[] {
    const { grouping, text } = this;
    if (!grouping || this.carried === ALL_ENTRIES) return [];
    const lines = text && grouping.mayRunOn(text, allLines);
    return [...(lines ? this.ordinalsOf(lines) : []), ...(this.block.longLine ? [this.loadedLines] : [])];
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
  private join(ordinal: number): JoinedEntry | undefined {
    const lines = this.linesFrom(ordinal);
    const read = [lines.next().value as ReadLine];
    if (read[0]!.ending === '' && !read[0]!.isOpen) return undefined;
    function* following(): Generator<NextLine> {
      for (const line of lines) yield { joint: read[read.push(line) - 2]!.ending, text: line.text };
    }
    const joined = this.grouping!.join(read[0]!.text, following());
    if (joined.ranOut || read.at(-1)!.isOpen) this.unsettledFrom ??= ordinal;
    return {
      ...joined,
      start: this.block.offsetOf(this.block.lineBounds()[ordinal]!),
      last: read[joined.lines - 1]!,
    };
  }
}
