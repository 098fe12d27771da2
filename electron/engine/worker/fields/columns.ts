import * as code from '../kernel/field-codes';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { lineStartOf, textEndOf, type PlainText } from '../text/plain-text';
import { valueOfBuiltIn, type LineFacts } from './built-in';
import { FieldReader } from './field-reader';
import { KernelSplitter } from './kernel-splitter';
import type { Scheme } from './scheme';

/** Some records of one block. */
export interface RecordList {
  count: number;
  /** Absent if all the records are `apart`. */
  text?: PlainText;
  /** The terminator of each one's line. One that is apart has any. */
  ends?: Int32Array;
  /** They are the text's lines, with none left out. */
  areAll?: boolean;
  /** The text of those that do not lie there in one piece, by their place in the list. */
  apart?: Map<number, string>;
  /** For the built-in fields. Without `ordinals`, a record's place in the list is its line's in the block. */
  facts?: LineFacts;
  ordinals?: ArrayLike<number>;
}

export interface FieldWish {
  name: string;
  /** Where a time, a level or a line number is built in, its cell only says so, and has no text. */
  keepsFacts?: boolean;
  /** The same for any built-in field, which a test of the line's facts is going to decide. */
  isTested?: boolean;
}

export interface ColumnMemory {
  cells: Scratch;
  texts: Scratch;
}

const USUAL_MEMORY: ColumnMemory = { cells: new Scratch(), texts: new Scratch() };

/**
 * The values of some fields in some records: for each field a column of cells in the kernel's memory, as
 * kernel/field-codes.ts has them. Valid until any other columns are read into the same memory.
 */
export class Columns {
  readonly readers: FieldReader[];
  records: RecordList = { count: 0 };
  private readonly splitters: KernelSplitter[];
  /** Of each field's column, among the columns. */
  private readonly places: number[];
  private address = 0;
  /** The values that do not stand in the text as they are, and their cells. */
  private spelled = { texts: [] as string[], cells: [] as number[] };

  constructor(
    scheme: Scheme,
    private readonly wishes: FieldWish[],
    caseSensitive: boolean,
    private readonly memory = USUAL_MEMORY,
  ) {
    this.readers = wishes.map(({ name }) => new FieldReader(scheme, name, caseSensitive));
    this.splitters = KernelSplitter.allFor(this.readers);
    const inOrder = [...new Set([...this.splitters.flatMap(({ readers }) => readers), ...this.readers])];
    this.places = this.readers.map((reader) => inOrder.indexOf(reader));
  }

  get count(): number {
    return this.records.count;
  }

  read(records: RecordList): this {
    const { count, text, ends, areAll = false, apart } = (this.records = records);
    if (this.readers.some(({ builtIn }) => builtIn === '_template')) records.facts?.readTemplates();
    const columnBytes = count * code.CELL_BYTES;
    this.address = this.memory.cells.reserve(this.readers.length * columnBytes + 4 * count);
    const endsAt = this.address + this.readers.length * columnBytes;
    if (text) heap.words.set(ends!.subarray(0, count), endsAt / 4);

    let [out, areSure] = [this.address, !apart?.size];
    for (const splitter of text ? this.splitters : []) {
      const program = splitter.write();
      if (!kernel.splitLines(program, text!.start, text!.terminator, endsAt, count, areAll, out))
        areSure = false;
      out += splitter.readers.length * columnBytes;
    }
    for (const [field, reader] of this.readers.entries()) {
      if (this.cellsOf(field) < out) continue;
      const word = this.cellsOf(field) / 4;
      heap.words.fill(reader.isOnlyBuiltIn ? code.CELL_BUILT_IN : code.CELL_UNSURE, word, word + 2 * count);
      areSure = false;
    }
    if (!areSure || this.readers.some(({ builtIn }) => builtIn)) this.complete();
    return this;
  }

  /** One record, with its line's place in the block if there are facts. */
  readOne(text: string, line?: { facts: LineFacts; ordinal: number }): this {
    return this.read({
      count: 1,
      apart: new Map([[0, text]]),
      facts: line?.facts,
      ordinals: [line?.ordinal ?? 0],
    });
  }

  cellsOf(field: number): number {
    return this.address + this.places[field]! * this.count * code.CELL_BYTES;
  }

  /** The address of a value, or the code for why there is none. */
  startOf(field: number, index: number): number {
    return heap.words[this.cellsOf(field) / 4 + 2 * index]!;
  }

  endOf(field: number, index: number): number {
    return heap.words[this.cellsOf(field) / 4 + 2 * index + 1]!;
  }

  textOf(field: number, index: number): string | undefined {
    const start = this.startOf(field, index);
    return start < code.FIRST_ADDRESS
      ? undefined
      : heap.bytes.toString('utf8', start, this.endOf(field, index));
  }

  ordinalOf(index: number): number {
    return this.records.ordinals?.[index] ?? index;
  }

  private recordAt(index: number): string {
    const { text, ends, apart } = this.records;
    if (apart?.has(index)) return apart.get(index)!;
    const start = lineStartOf(text!, ends![index]!);
    return heap.bytes.toString('utf8', start, textEndOf(text!, start, ends![index]!));
  }

  /** Fills in what the kernel has left, record by record, so that each is split once. */
  private complete(): void {
    const { readers, count } = this;
    const apart = this.records.apart?.size ? this.records.apart : undefined;
    // A regex may have been interrupted here.
    this.spelled = { texts: [], cells: [] };
    const firstWords = readers.map((_, field) => this.cellsOf(field) / 4);
    for (let index = 0; index < count; index++) {
      const isApart = apart?.has(index);
      let text: string | undefined;
      for (let field = 0; field < readers.length; field++) {
        const reader = readers[field]!;
        const word = firstWords[field]! + 2 * index;
        let start = heap.words[word]!;
        const mayHaveOtherKey = start === code.CELL_MISSING && reader.builtIn === '_message';
        if (start === code.CELL_UNSURE || mayHaveOtherKey || (isApart && start !== code.CELL_BUILT_IN)) {
          const found = reader.valueIn((text ??= this.recordAt(index)));
          if (typeof found === 'string') {
            this.spell(word, found);
            continue;
          }
          start = heap.words[word] = found;
        }
        if (reader.builtIn && start < code.FIRST_ADDRESS) this.fillBuiltIn(field, index, word);
      }
    }
    this.writeSpelled();
  }

  private fillBuiltIn(field: number, index: number, word: number): void {
    const { builtIn, key, part } = this.readers[field]!;
    const { name, keepsFacts, isTested } = this.wishes[field]!;
    const { facts } = this.records;
    const lacksMessageKey = heap.words[word] === code.CELL_MISSING && key !== name;
    if (!facts || lacksMessageKey) {
      heap.words[word] = code.CELL_MISSING;
    } else if (builtIn === '_message') {
      const text = this.recordAt(index);
      this.spell(word, text.slice(facts.headerLengthOf(this.ordinalOf(index), text)));
    } else if (isTested || (keepsFacts && builtIn !== '_file' && builtIn !== '_template')) {
      heap.words[word] = code.CELL_BUILT_IN;
    } else {
      const value = valueOfBuiltIn(builtIn!, facts, this.ordinalOf(index), part);
      if (value === undefined) heap.words[word] = code.CELL_MISSING;
      else this.spell(word, value);
    }
  }

  private spell(word: number, text: string): void {
    this.spelled.texts.push(text);
    this.spelled.cells.push(word);
  }

  /** All at once, since making room for more would drop those that are there. */
  private writeSpelled(): void {
    const { texts, cells } = this.spelled;
    const isRepeat = (at: number): boolean => texts[at] === texts[at - 1];
    let end = this.memory.texts.reserve(
      texts.reduce((sum, text, at) => sum + (isRepeat(at) ? 0 : 3 * text.length), 1),
    );
    for (let at = 0, start = end; at < texts.length; at++) {
      if (!isRepeat(at)) end += heap.bytes.write(texts[at]!, (start = end));
      heap.words[cells[at]!] = start;
      heap.words[cells[at]! + 1] = end;
    }
  }
}
