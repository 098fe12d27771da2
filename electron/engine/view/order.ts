import type { LineRef, Rank, RowRef } from '../../../shared/rows';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { lineOf, rowsInBlock } from './plan';
import type { View } from './view';

/** Rows that follow each other in one file. `first` is among that file's own rows. */
export interface Run {
  file: File;
  first: number;
  count: number;
}

/** Maps a view's rows to lines, and back. Nothing else knows how the files' rows are put together. */
export interface Order {
  /** The rows from `first` on; fewer than `count` where there are no more. */
  runsOf(first: number, count: number): Run[];
  /** The line of the nth row or the nth match. */
  lineAt(kind: 'rows' | 'matches', index: number, work: Work): Promise<LineRef | undefined>;
  /** Where lines stand, all at the same moment. Nothing for one whose file is gone. */
  ranksOf(refs: LineRef[], work: Work): Promise<(Rank | undefined)[]>;
  /** In a view with no filter, which needs no reading for it: the rows of those of the lines that are counted. */
  rowsOf(refs: LineRef[]): RowRef[];
  /** Negative if the first comes before the second. */
  compare(a: LineRef, b: LineRef): number;
}

/** Where a line stands among its own file's rows. One past the end stands for the last. */
async function rankInFile(view: View, file: File, wanted: number, work: Work): Promise<Rank> {
  const line = Math.max(0, Math.min(wanted, file.lineCount - 1));
  if (!view.isFiltered) return { rowsBefore: line, matchesBefore: line, isMatch: line < file.lineCount };
  const block = file.index.lines.blockOf(line);
  const ordinal = line - file.index.lines.before(block);
  const { rows, matches } = view.countedIn(file);
  const inBlock =
    rows.get(block) > 0 ? await rowsInBlock(view, file, block, work) : { shown: [], matches: [] };
  return {
    rowsBefore: rows.before(block) + inBlock.shown.filter((other) => other < ordinal).length,
    matchesBefore: matches.before(block) + inBlock.matches.filter((other) => other < ordinal).length,
    isMatch: inBlock.matches.some((other) => other === ordinal),
  };
}

/** One file after another. */
class EndToEnd implements Order {
  constructor(private readonly view: View) {}

  runsOf(first: number, count: number): Run[] {
    const runs: Run[] = [];
    for (const { file, rowsBefore, rows } of this.starts()) {
      if (rowsBefore >= first + count) break;
      const [from, to] = [Math.max(first, rowsBefore), Math.min(first + count, rowsBefore + rows)];
      if (from < to) runs.push({ file, first: from - rowsBefore, count: to - from });
    }
    return runs;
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

  rowsOf(refs: LineRef[]): RowRef[] {
    const starts = this.startsOf(refs);
    return refs.flatMap((ref) => {
      const start = starts.get(ref.fileId);
      return start && ref.line < start.rows ? { ref, row: start.rowsBefore + ref.line } : [];
    });
  }

  compare(a: LineRef, b: LineRef): number {
    const placeOf = ({ fileId }: LineRef): number =>
      this.view.document.files.findIndex(({ id }) => id === fileId);
    return placeOf(a) - placeOf(b) || a.line - b.line;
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

export function orderOf(view: View): Order {
  return new EndToEnd(view);
}
