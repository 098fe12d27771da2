import type { Rank, Span } from '../../../shared/rows';
import type { Work } from '../threads/executor';
import { lineOf, planOf, rowsInBlock } from './plan';
import type { View } from './view';

/** Converts between lines of the document and a view's rows and matches. All are counted from 0. */
export class Navigator {
  constructor(
    private readonly view: View,
    private readonly work: Work,
  ) {}

  async rankOf(position: number): Promise<Rank> {
    const { view } = this;
    const place = view.document.placeOf(position);
    if (!place)
      return { rowsBefore: view.totals().rows, matchesBefore: view.totals().matches, isMatch: false };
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
    const { shown, matches } = await rowsInBlock(view, file, block, this.work);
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
      if (rest < total)
        return document.positionOf(file) + (await lineOf(this.view, file, kind, rest, this.work));
      rest -= total;
    }
    return undefined;
  }

  async firstMarkIn(position: number): Promise<Span | undefined> {
    const { view } = this;
    const place = view.document.placeOf(position);
    if (!place || (view.fields && !view.fields.shapeOf(place.file))) return undefined;
    const { file, line } = place;
    const input = { ...planOf(view, file, [file.index.lines.blockOf(line)]), line, marking: view.queryKey };
    return view.context.catalog.ledger.read(file, 'firstMark', input, this.work);
  }
}
