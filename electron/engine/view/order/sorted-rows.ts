import { firstWhere } from '../../base/search';
import type { File } from '../../files/file';
import type { Spill } from '../../files/spool/spill';
import { fileOfTicket, rowOfTicket, ticketOf, type Stretch } from '../../worker/sort/run';
import type { FileResult } from '../file-result';

/** One file's part in a sort: so many of the first rows of its result. */
export interface SortedFile {
  file: File;
  result: FileResult;
  /** As its tickets have it. */
  number: number;
  rows: number;
}

/** A page is asked for again and again while one scrolls within it. */
const KEPT_PAGES = 8;
let nextId = 1;

/** The outcome of one sort: which row of which file stands at each place. */
export class SortedRows {
  readonly id = nextId++;
  readonly count: number;
  private readonly byFile: Map<File, SortedFile>;
  private readonly loaded = new Map<number, Float64Array>();

  constructor(
    readonly files: SortedFile[],
    private readonly pages: { tickets: Stretch; end: number }[],
    private readonly spill: Spill,
  ) {
    this.count = pages.at(-1)?.end ?? 0;
    this.byFile = new Map(files.map((each) => [each.file, each]));
  }

  rowsOf(file: File): number {
    return this.byFile.get(file)?.rows ?? 0;
  }

  async rowsAt(from: number, to: number): Promise<{ file: File; row: number }[]> {
    const { pages, files } = this;
    const rows: { file: File; row: number }[] = [];
    for (
      let page = firstWhere(pages.length, (at) => pages[at]!.end > from);
      from + rows.length < to;
      page++
    ) {
      const start = pages[page - 1]?.end ?? 0;
      const tickets = await this.load(page);
      this.keep(page, tickets);
      for (const ticket of tickets.subarray(from + rows.length - start, to - start))
        rows.push({ file: files[fileOfTicket(ticket)]!.file, row: rowOfTicket(ticket) });
    }
    return rows;
  }

  /** A search through all of it, but a row that is asked about has mostly just been shown. */
  async placeOf(file: File, row: number, signal: AbortSignal): Promise<number | undefined> {
    const own = this.byFile.get(file);
    if (!own || row >= own.rows) return undefined;
    for (const page of new Set([...this.loaded.keys(), ...this.pages.keys()])) {
      const tickets = await this.load(page);
      signal.throwIfAborted();
      const at = Math.max(
        ...[false, true].map((follows) => tickets.indexOf(ticketOf(own.number, row, follows))),
      );
      if (at < 0) continue;
      this.keep(page, tickets);
      return (this.pages[page - 1]?.end ?? 0) + at;
    }
    return undefined;
  }

  dispose(): void {
    this.spill.close();
  }

  private async load(page: number): Promise<Float64Array> {
    if (this.loaded.has(page)) return this.loaded.get(page)!;
    const { buffer, byteOffset, length } = await this.spill.read(this.pages[page]!.tickets);
    return new Float64Array(buffer, byteOffset, length / 8);
  }

  private keep(page: number, tickets: Float64Array): void {
    this.loaded.delete(page);
    if (this.loaded.set(page, tickets).size > KEPT_PAGES)
      this.loaded.delete(this.loaded.keys().next().value!);
  }
}
