import { messageKeyOf } from '../fields/built-in';
import { Columns, type ColumnMemory } from '../fields/columns';
import type { Scheme } from '../fields/scheme';
import { CELL_BYTES, FIRST_ADDRESS } from '../kernel/field-codes';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { OF_LINE, OF_MESSAGE } from '../kernel/skeleton-codes';
import { LineSet } from '../match/line-set';
import { LF, type PlainText } from '../text/plain-text';
import type { Sources } from '../templates/skeletons';
import { formatsOf, headerOf } from '../time/rule';
import type { Access } from './access';
import type { Entries } from './entries';
import type { Stamps } from './stamps';
import type { LongLine } from './streamed-line';

/** What the sources of templates need to know of their block. */
export interface EntryLines {
  access: Access;
  entries: Entries;
  stamps: Stamps;
  longLine?: LongLine;
  text(): PlainText;
}

const scratch = new Scratch();
const longScratch = new Scratch();
/** Other fields may be being read at the same time. */
const memory: ColumnMemory = { cells: new Scratch(), texts: new Scratch() };
const listed = new LineSet();
const messageColumns = new WeakMap<Scheme, Columns | undefined>();

/** The old syslog's header is found as well without its pattern, and many times as fast. */
function messageColumnOf(scheme: Scheme): Columns | undefined {
  if (!messageColumns.has(scheme)) {
    const isOldSyslog = scheme.label === 'syslog' && !scheme.names.includes('msgid');
    const hasKey = scheme.kind !== 'text' && !isOldSyslog && messageKeyOf(scheme) !== undefined;
    messageColumns.set(
      scheme,
      hasKey ? new Columns(scheme, [{ name: '_message' }], false, memory) : undefined,
    );
  }
  return messageColumns.get(scheme);
}

/** What sets a file's skeletons apart from those of files with other headers. */
export function layoutOf({ times }: Access): string {
  const { rule } = times!.reading;
  return formatsOf(rule) + headerOf(rule);
}

/** The first lines of some entries, and what their templates come from. Valid until the next are read. */
export class EntrySources implements Sources {
  readonly count: number;
  readonly cells: number;
  readonly leads: number;
  /** Cells, like the sources. */
  readonly lines: number;
  readonly mayHaveLines: boolean;

  /** A source is a record's message, or else what follows the line's stamp. */
  constructor(
    private readonly block: EntryLines,
    private readonly ordinals: Uint32Array,
  ) {
    const { access, longLine, stamps } = block;
    const count = (this.count = ordinals.length);
    const loadedLines = stamps.lines - Number(longLine !== undefined);
    const text = loadedLines > 0 ? block.text() : undefined;
    const column = messageColumnOf(access.scheme!);
    this.cells = scratch.reserve((2 * CELL_BYTES + 4 + 1) * count + 4 * loadedLines);
    this.lines = this.cells + CELL_BYTES * count;
    const [ordinalsAt, ownEnds] = [this.lines + CELL_BYTES * count, this.lines + (CELL_BYTES + 4) * count];
    this.leads = ownEnds + 4 * loadedLines;
    this.mayHaveLines = column !== undefined || longLine !== undefined || text?.terminator !== LF;
    const { group, layouts } = access.times!.reading.rule;
    const hasHeader = !group && layouts[0]?.place.kind === 'text';
    const endsLong = ordinals[count - 1] === loadedLines;
    heap.words.set(ordinals, ordinalsAt / 4);
    heap.bytes.fill(OF_LINE, this.leads, this.leads + count);
    if (text) {
      // Stamps that are a pattern's group were read from another text.
      if (group) kernel.listLineEnds(text.start, text.end, text.terminator, ownEnds);
      const [ends, records] = [group ? ownEnds : stamps.loaded.ends, hasHeader ? stamps.loaded.address : 0];
      kernel.listLineCells(
        text.start,
        ends,
        text.terminator === LF,
        records,
        ordinalsAt,
        count - Number(endsLong),
        this.lines,
        this.cells,
      );
    }
    if (endsLong) this.addLongLine(hasHeader ? (stamps.describe(loadedLines, 0).stamp?.end ?? 0) : 0);
    if (column) this.addMessages(column);
  }

  textOf(index: number): string {
    return heap.bytes.toString(
      'utf8',
      heap.words[this.cells / 4 + 2 * index],
      heap.words[this.cells / 4 + 2 * index + 1],
    );
  }

  private addLongLine(stampEnd: number): void {
    const head = this.block.longLine!.head();
    const start = longScratch.reserve(3 * head.length);
    const end = start + heap.bytes.write(head, start);
    heap.words.set([start, end], this.lines / 4 + 2 * (this.count - 1));
    heap.words.set([kernel.afterStamp(start, end, stampEnd), end], this.cells / 4 + 2 * (this.count - 1));
  }

  private addMessages(column: Columns): void {
    const messages =
      column.read({ ...this.block.entries.list(this.ordinals, listed), facts: undefined }).cellsOf(0) / 4;
    const [{ words, bytes }, cells] = [heap, this.cells / 4];
    for (let index = 0; index < this.count; index++) {
      if (words[messages + 2 * index]! < FIRST_ADDRESS) continue;
      words[cells + 2 * index] = words[messages + 2 * index]!;
      words[cells + 2 * index + 1] = words[messages + 2 * index + 1]!;
      bytes[this.leads + index] = OF_MESSAGE;
    }
  }
}
