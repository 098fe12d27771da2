import type { LineRef, Rank } from '../../../../shared/rows';
import type { File } from '../../files/file';
import type { Work } from '../../threads/executor';
import { ALL_LINES } from '../../worker/block/select';
import { lineOf } from '../plan';
import type { View } from '../view';
import { EndToEnd } from './end-to-end';
import { rankInFile, type Between, type Order, type Run } from './order';
import type { SortedRows } from './sorted-rows';

/** The rows that have been sorted, and after them those that have come since, end to end. */
export class ByField implements Order {
  private readonly sorted?: SortedRows;

  constructor(private readonly view: View) {
    this.sorted = view.sorted;
  }

  async runsOf(first: number, count: number): Promise<Run[]> {
    const { sorted, view } = this;
    const end = Math.min(first + count, sorted?.count ?? 0);
    // A last line that has been finished since may have stopped matching.
    const runs = (first < end ? await sorted!.rowsAt(first, end) : []).flatMap(({ file, row }): Run[] =>
      row < view.countedIn(file).rows.total ? [{ file, first: row, count: 1 }] : [],
    );
    for (const { file, start, firstRow, rows } of end < first + count ? this.rest() : []) {
      const [from, to] = [Math.max(first, start), Math.min(first + count, start + rows)];
      if (from < to) runs.push({ file, first: firstRow + from - start, count: to - from });
    }
    return runs;
  }

  /** Every row counts as a match. */
  async lineAt(_: 'rows' | 'matches', index: number, work: Work): Promise<LineRef | undefined> {
    const [run] = await this.runsOf(index, 1);
    return run && { fileId: run.file.id, line: await lineOf(this.view, run.file, 'rows', run.first, work) };
  }

  /** A line that is no row has the place of the next in its file that is. */
  ranksOf(refs: LineRef[], work: Work): Promise<(Rank | undefined)[]> {
    const { view, sorted } = this;
    const rankOf = async (ref: LineRef): Promise<Rank | undefined> => {
      const file = view.document.fileOf(ref);
      if (!file) return undefined;
      const { rowsBefore: row } = await rankInFile(view, file, ref.line, work);
      const isMatch =
        row < view.countedIn(file).rows.total && (await lineOf(view, file, 'rows', row, work)) === ref.line;
      const own = this.rest().find((each) => each.file === file);
      const place =
        (await sorted?.placeOf(file, row, work.signal)) ?? (own ? own.start + row - own.firstRow : 0);
      return { rowsBefore: place, matchesBefore: place, isMatch };
    };
    return Promise.all(refs.map(rankOf));
  }

  async spansBetween(ends: [LineRef, LineRef], work: Work): Promise<Between | undefined> {
    const [a, b] = await this.ranksOf(ends, work);
    if (!a || !b) return undefined;
    const [first, last] = a.rowsBefore <= b.rowsBefore ? ends : [ends[1], ends[0]];
    const rows = { from: Math.min(a.rowsBefore, b.rowsBefore), to: Math.max(a.rowsBefore, b.rowsBefore) + 1 };
    return { first, last, rows, spans: new Map(this.view.document.files.map((file) => [file, ALL_LINES])) };
  }

  /** By the files' own order, since no row here comes before all of another file's. */
  rowsBefore(ref: LineRef, work: Work): Promise<Map<File, number>> {
    return new EndToEnd(this.view).rowsBefore(ref, work);
  }

  private rest(): { file: File; start: number; firstRow: number; rows: number }[] {
    let next = this.sorted?.count ?? 0;
    return this.view.document.files.map((file) => {
      const firstRow = this.sorted?.rowsOf(file) ?? 0;
      const rows = Math.max(0, this.view.countedIn(file).rows.total - firstRow);
      return { file, start: (next += rows) - rows, firstRow, rows };
    });
  }
}
