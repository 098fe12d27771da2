import { readFileSync } from 'node:fs';
import { unpackedFile } from '../../base/assets';
import { endsWithWordCharacter, startsWithWordCharacter } from './word-characters';
import { zoneCodeOf } from './zone-words';

/** See assembly/ for what each function does. Addresses are offsets into `memory`. */
interface Kernel {
  memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  release(address: number): void;
  survey(start: number, end: number, terminator: number): number;
  surveyWide(start: number, end: number, terminator: number, cr: number, unitBytes: number): number;
  surveyFlags(): number;
  findUnit(start: number, end: number, value: number, unitBytes: number): number;
  lineStart(textStart: number, end: number, terminator: number): number;
  listLineEnds(start: number, end: number, terminator: number, out: number): number;
  findLiteral(program: number, from: number, textStart: number, end: number): number;
  selectLiteral(program: number, start: number, end: number, terminator: number, out: number): number;
  findKeyword(program: number, from: number, textStart: number, end: number): number;
  keywordEnd(): number;
  selectKeywords(program: number, start: number, end: number, terminator: number, out: number): number;
  utf16ToUtf8(start: number, end: number, bigEndian: boolean, out: number): number;
  utf32ToUtf8(start: number, end: number, bigEndian: boolean, out: number): number;
  codePageToUtf8(start: number, end: number, table: number, out: number): number;
  areQuotesPaired(start: number, end: number, terminator: number, delimiter: number): boolean;
  listOpenLines(
    start: number,
    end: number,
    terminator: number,
    delimiter: number,
    hasEscapes: number,
    out: number,
  ): number;
  stripEscapes(start: number, end: number, allowsCrlf: boolean, out: number): number;
  splitLines(
    program: number,
    textStart: number,
    terminator: number,
    ends: number,
    count: number,
    areAll: boolean,
    out: number,
  ): boolean;
  addValueWord(
    start: number,
    length: number,
    kind: number,
    times: number,
    over: number,
    decimals: number,
  ): void;
  measureCells(
    cells: number,
    count: number,
    mayGroupByDots: boolean,
    wantsNumbers: boolean,
    amounts: number,
    kinds: number,
    places: number,
  ): number;
  compareMeasures(
    amounts: number,
    kinds: number,
    count: number,
    kind: number,
    from: number,
    last: number,
    accepted: number,
    verdicts: number,
  ): void;
  compareTexts(
    cells: number,
    count: number,
    wanted: number,
    length: number,
    folds: boolean,
    accepted: number,
    verdicts: number,
  ): void;
  lengthOfCells(cells: number, count: number): number;
  rehashGroups(table: number, oldSlots: number, oldCount: number): void;
  groupCells(table: number, cells: number, count: number, out: number): number;
  addMeasures(
    ofCells: number,
    amounts: number,
    kinds: number,
    places: number,
    count: number,
    kind: number,
    out: number,
  ): void;
  countBuckets(
    table: number,
    ofCells: number,
    amounts: number,
    kinds: number,
    count: number,
    kind: number,
  ): void;
  maskCells(
    cells: number,
    leads: number,
    count: number,
    mayHaveLines: boolean,
    written: number,
    out: number,
  ): void;
  numberCells(table: number, cells: number, count: number, out: number): void;
  afterStamp(start: number, end: number, stampEnd: number): number;
  listLineCells(
    textStart: number,
    ends: number,
    allowsCrlf: boolean,
    records: number,
    ordinals: number,
    count: number,
    lines: number,
    rests: number,
  ): void;
  addFacts(
    numbers: number,
    times: number,
    levels: number,
    lines: number,
    count: number,
    from: number,
    to: number,
    plotFrom: number,
    plotTo: number,
    bars: number,
    out: number,
  ): number;
  addLevelWord(start: number, length: number, level: number, kind: number): void;
  readStamps(rule: number, start: number, end: number, terminator: number, out: number, ends: number): number;
  sumStamps(records: number, count: number, out: number): boolean;
  listStamps(
    records: number,
    count: number,
    shift: number,
    starts: number,
    times: number,
    levels: number,
  ): void;
  symbolOf(codePoint: number): number;
  bitOf(symbols: number): number;
  toSymbols(start: number, end: number, out: number): number;
  fillSignature(isFull: boolean): void;
  sign(start: number, end: number): void;
  mergeSignature(plane: number, place: number): void;
  spreadPlane(plane: number, column: number, rowBytes: number): void;
}

const LONGEST_CHARACTER = 4;

const host = {
  zoneOfWord: (start: number, end: number): number => zoneCodeOf(heap.bytes.toString('latin1', start, end)),
  isWordBefore: (address: number, textStart: number): boolean =>
    endsWithWordCharacter(
      heap.bytes.toString('utf8', Math.max(textStart, address - LONGEST_CHARACTER), address),
    ),
  isWordAt: (address: number): boolean =>
    startsWithWordCharacter(heap.bytes.toString('utf8', address, address + LONGEST_CHARACTER)),
};

/** Each thread has an instance, and memory, of its own. */
export const kernel = new WebAssembly.Instance(
  new WebAssembly.Module(readFileSync(unpackedFile('kernel.wasm'))),
  {
    host,
  },
).exports as unknown as Kernel;

/** Views of the kernel's memory. Allocating can replace them, so keep addresses and never a view. */
export const heap = {
  bytes: Buffer.from(kernel.memory.buffer),
  words: new Int32Array(kernel.memory.buffer),
  doubles: new Float64Array(kernel.memory.buffer),
  view: new DataView(kernel.memory.buffer),
};

export function allocate(bytes: number): number {
  const address = kernel.allocate(bytes);
  if (heap.bytes.buffer !== kernel.memory.buffer) {
    heap.bytes = Buffer.from(kernel.memory.buffer);
    heap.words = new Int32Array(kernel.memory.buffer);
    heap.doubles = new Float64Array(kernel.memory.buffer);
    heap.view = new DataView(kernel.memory.buffer);
  }
  return address;
}

const ALIGNMENT = 64;

/** Kernel memory that is used again and again, and grows to the largest size asked of it. */
export class Scratch {
  private allocation = 0;
  private capacity = -1;

  /** An address on a cache line with room for `bytes`. Growing drops what was there. */
  reserve(bytes: number): number {
    if (bytes > this.capacity) {
      if (this.allocation) kernel.release(this.allocation);
      this.capacity = Math.max(bytes, this.capacity * 2);
      this.allocation = allocate(this.capacity + 2 * ALIGNMENT);
    }
    // Some loops look a few bytes back, so the address never starts the allocation.
    return (this.allocation + 2 * ALIGNMENT - 1) & -ALIGNMENT;
  }
}
