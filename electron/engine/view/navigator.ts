import type { Rank, Span } from '../../../shared/rows';
import { naming } from '../base/errors';
import type { File } from '../files/file';
import type { Executor } from '../threads/executor';
import type { BlockRows } from '../worker/block/select';
import type { View } from './view';

/** Converts between lines of the document and a view's rows and matches. All are counted from 0. */
export class Navigator {
  constructor(
    private readonly view: View,
    private readonly executor: Executor,
    private readonly signal: AbortSignal,
  ) {}

  async rankOf(position: number): Promise<Rank> {
    const { view } = this;
    const place = view.document.placeOf(position);
    if (!place) return { rowsBefore: view.rowCount, matchesBefore: view.matchCount, isMatch: false };
    const { file, line } = place;
    const block = file.index.lines.blockOf(line);
    const counted = view.countedIn(file);
    const rank = { rowsBefore: counted.rows.before(block), matchesBefore: counted.matches.before(block) };
    for (const earlier of view.document.files.slice(0, view.document.files.indexOf(file))) {
      rank.rowsBefore += view.countedIn(earlier).rows.total;
      rank.matchesBefore += view.countedIn(earlier).matches.total;
    }
    if (counted.rows.get(block) === 0) return { ...rank, isMatch: false };
    const ordinal = line - file.index.lines.before(block);
    const { shown, matches } = await this.rowsIn(file, block);
    return {
      rowsBefore: rank.rowsBefore + shown.filter((other) => other < ordinal).length,
      matchesBefore: rank.matchesBefore + matches.filter((other) => other < ordinal).length,
      isMatch: matches.includes(ordinal),
    };
  }

  /** The document line of a view's nth row or nth match. */
  async positionOf(kind: 'rows' | 'matches', index: number): Promise<number | undefined> {
    const { document } = this.view;
    let rest = index;
    for (const file of document.files) {
      const { total } = this.view.countedIn(file)[kind];
      if (rest < total) return document.positionOf(file) + (await this.lineOf(file, kind, rest));
      rest -= total;
    }
    return undefined;
  }

  /** The same within one file, which must have that many. */
  async lineOf(file: File, kind: 'rows' | 'matches', index: number): Promise<number> {
    if (!this.view.isFiltered) return index;
    const counts = this.view.countedIn(file)[kind];
    const block = counts.blockOf(index);
    const within = index - counts.before(block);
    const firstLine = file.index.lines.before(block);
    const { shown, matches } = await this.rowsIn(file, block);
    // A last line that has been finished since it was counted may have stopped matching.
    return firstLine + ((kind === 'rows' ? shown : matches)[within] ?? file.index.lines.get(block) - 1);
  }

  async firstMarkIn(position: number): Promise<Span | undefined> {
    const { view } = this;
    const place = view.document.placeOf(position);
    if (!place || (view.fields && !view.fields.shapeOf(place.file))) return undefined;
    const { file, line } = place;
    const input = { ...view.plan(file, [file.index.lines.blockOf(line)]), line, marking: view.queryKey };
    return naming(file.path, this.executor.run('firstMark', input, this.signal));
  }

  private rowsIn(file: File, block: number): Promise<BlockRows> {
    return naming(file.path, this.executor.run('blockRows', this.view.plan(file, [block]), this.signal));
  }
}
