import type { LineRef, Rank } from '../../../../shared/rows';
import type { File } from '../../files/file';
import type { Work } from '../../threads/executor';
import type { LineSpan } from '../../worker/block/select';
import { rowsInBlock } from '../plan';
import type { View } from '../view';

/** Rows that follow each other in one file. `first` is among that file's own rows. */
export interface Run {
  file: File;
  first: number;
  count: number;
}

export interface Between {
  first: LineRef;
  last: LineRef;
  /** In the document's order. */
  spans: Map<File, LineSpan>;
  /** In a sorted view, whose spans are then whole files: the rows from one end to the other. */
  rows?: { from: number; to: number };
}

/** Maps a view's rows to lines, and back. Nothing else knows how the files' rows are put together. */
export interface Order {
  /** The rows from `first` on; fewer than `count` where there are no more. */
  runsOf(first: number, count: number, work: Work): Promise<Run[]>;
  /** The line of the nth row or the nth match. */
  lineAt(kind: 'rows' | 'matches', index: number, work: Work): Promise<LineRef | undefined>;
  /** Where lines stand, all at the same moment. Nothing for one whose file is gone. */
  ranksOf(refs: LineRef[], work: Work): Promise<(Rank | undefined)[]>;
  /** Of each file, the lines from one to another, both included and in either order. Nothing if an end is gone. */
  spansBetween(ends: [LineRef, LineRef], work: Work): Promise<Between | undefined>;
  /** How many of each file's rows come before a line. */
  rowsBefore(ref: LineRef, work: Work): Promise<Map<File, number>>;
}

/** Where a line stands among its own file's rows. One past the end stands for the last. */
export async function rankInFile(view: View, file: File, wanted: number, work: Work): Promise<Rank> {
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
