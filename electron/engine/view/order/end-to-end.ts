import type { LineRef, Rank, RowRef } from '../../../../shared/rows';
import type { File } from '../../files/file';
import type { Work } from '../../threads/executor';
import type { LineSpan } from '../../worker/block/select';
import { lineOf } from '../plan';
import type { View } from '../view';
import { rankInFile, type Between, type Order, type Run } from './order';

/** One file after another. */
export class EndToEnd implements Order {
  constructor(private readonly view: View) {}

  runsOf(first: number, count: number): Promise<Run[]> {
    const runs: Run[] = [];
    for (const { file, rowsBefore, rows } of this.starts()) {
      if (rowsBefore >= first + count) break;
      const [from, to] = [Math.max(first, rowsBefore), Math.min(first + count, rowsBefore + rows)];
      if (from < to) runs.push({ file, first: from - rowsBefore, count: to - from });
    }
    return Promise.resolve(runs);
  }

  async lineAt(kind: 'rows' | 'matches', index: number, work: Work): Promise<LineRef | undefined> {
    for (const start of this.starts()) {
      const within = index - start[`${kind}Before`];
      if (within < start[kind])
        return { fileId: start.file.id, line: await lineOf(this.view, start.file, kind, within, work) };
    }
    return undefined;
  }

  async ranksOf(refs: LineRef[], work: Work): Promise<(Rank | undefined)[]> {
    const { view } = this;
    const inFiles = await Promise.all(
      refs.map(async (ref) => {
        const file = view.document.fileOf(ref);
        return file && rankInFile(view, file, ref.line, work);
      }),
    );
    const starts = this.startsOf(refs);
    return inFiles.map((rank, at) => {
      const start = starts.get(refs[at]!.fileId);
      if (!rank || !start) return undefined;
      return {
        ...rank,
        rowsBefore: start.rowsBefore + rank.rowsBefore,
        matchesBefore: start.matchesBefore + rank.matchesBefore,
      };
    });
  }

  /** In a view with no filter, which needs no reading for it: the rows of those of the lines that are counted. */
  rowsOf(refs: LineRef[]): RowRef[] {
    const starts = this.startsOf(refs);
    return refs.flatMap((ref) => {
      const start = starts.get(ref.fileId);
      return start && ref.line < start.rows ? { ref, row: start.rowsBefore + ref.line } : [];
    });
  }

  spansBetween(ends: [LineRef, LineRef]): Promise<Between | undefined> {
    const { files } = this.view.document;
    const placeOf = ({ fileId }: LineRef): number => files.findIndex(({ id }) => id === fileId);
    const [first, last] = ends.toSorted((a, b) => placeOf(a) - placeOf(b) || a.line - b.line) as [
      LineRef,
      LineRef,
    ];
    const spanIn = ({ id }: File): LineSpan => ({
      from: id === first.fileId ? first.line : 0,
      to: id === last.fileId ? last.line + 1 : Infinity,
    });
    const spans = new Map(files.slice(placeOf(first), placeOf(last) + 1).map((file) => [file, spanIn(file)]));
    return Promise.resolve(placeOf(first) < 0 ? undefined : { first, last, spans });
  }

  async rowsBefore(ref: LineRef, work: Work): Promise<Map<File, number>> {
    const { view } = this;
    const { files } = view.document;
    const place = files.findIndex(({ id }) => id === ref.fileId);
    const own = place < 0 ? 0 : (await rankInFile(view, files[place]!, ref.line, work)).rowsBefore;
    return new Map(
      files.map((file, at) => [file, at < place ? view.countedIn(file).rows.total : at === place ? own : 0]),
    );
  }

  private startsOf(refs: LineRef[]): Map<number, Start> {
    const wanted = new Set(refs.map(({ fileId }) => fileId));
    const found = new Map<number, Start>();
    for (const start of this.starts()) {
      if (found.size === wanted.size) break;
      if (wanted.has(start.file.id)) found.set(start.file.id, { ...start });
    }
    return found;
  }

  /** The same object each time. */
  private *starts(): Generator<Start> {
    const start = { rowsBefore: 0, matchesBefore: 0, rows: 0, matches: 0 } as Start;
    for (const file of this.view.document.files) {
      const { rows, matches } = this.view.countedIn(file);
      start.file = file;
      start.rowsBefore += start.rows;
      start.matchesBefore += start.matches;
      start.rows = rows.total;
      start.matches = matches.total;
      yield start;
    }
  }
}

type Start = { file: File } & Record<'rows' | 'matches' | 'rowsBefore' | 'matchesBefore', number>;
