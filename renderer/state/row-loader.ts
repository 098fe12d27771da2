import type { FirstMatches, RequestOf } from '../../shared/ipc';
import { MAX_ROWS_PER_REQUEST, ROW_TEXT_LIMIT } from '../../shared/limits';
import { isSameLine, type LineRef, type Row, type RowRef, type RowsAnswer } from '../../shared/rows';
import type { SortedRows } from './frame';
import { keepEqual } from './keep-equal';

/** Where a pane's rows come from. */
export interface Feed {
  viewId?: number;
  rowCount: number;
  /** So many come after the place where rows are added. */
  trailingRows?: number;
  isFinal: boolean;
  /** In a set, a line's row changes whenever an earlier file does. */
  slides: boolean;
  sorted?: SortedRows;
  /** Rows of another identity are never shown together with these, nor after them. */
  identity: string;
  /** When only this changes, the rows in hand may stay until new ones come. */
  freshness: string;
}

export interface Wish {
  first: number;
  count: number;
  column: number;
}

/** The lines whose rows a pane needs to know, beside those that it wishes for. */
export interface Bearings {
  /** Where the pane believes some lines are. The first that is still there tells how far rows have slid. */
  anchors: RowRef[];
  /** Whether the wish slides with them. A wish for the start or the end does not. */
  wishSlides: boolean;
  /** Of the selection. */
  ends: LineRef[];
}

export type FetchRows = (request: Omit<RequestOf<'rows'>, 'tabId'>) => Promise<RowsAnswer | undefined>;

/** Spares a request that asks for no more than these. */
export function answerFrom(
  known: FirstMatches | undefined,
  { viewId, first, count, column, locate = [] }: Parameters<FetchRows>[0],
): RowsAnswer | undefined {
  const isPlain = first === 0 && column === 0 && locate.length === 0;
  return known && isPlain && viewId === known.viewId && count <= known.answer.rows.length
    ? { ...known.answer, rows: known.answer.rows.slice(0, count) }
    : undefined;
}

interface Loaded extends Wish, RowsAnswer {
  feed: Feed;
  /** The lines that `located` answers for. */
  locate: LineRef[];
  hasLongRows: boolean;
  isAnswered: boolean;
}

/** Excerpts of long lines start on this grid, so that scrolling sideways seldom needs new ones. */
const COLUMN_STEP = ROW_TEXT_LIMIT / 4;
/** Rows that only need new marks wait this long, so that a new filter's matches are drawn first. */
const STALE_MILLISECONDS = 40;

/** Caches the rows around the viewport. One request is under way at a time, always for the newest wish. */
export class RowLoader {
  private loaded?: Loaded;
  private pending?: { identity: string };

  constructor(private readonly fetchRows: FetchRows) {}

  rowAt(index: number, feed: Feed): Row | undefined {
    const loaded = this.loadedFor(feed);
    return loaded?.rows[index - loaded.first];
  }

  /** The row of a line that is among those in hand. */
  rowOf(ref: LineRef, feed: Feed): number | undefined {
    const { first = 0, rows = [] } = this.loadedFor(feed) ?? {};
    const index = rows.findIndex((row) => isSameLine(row?.ref, ref));
    return index < 0 ? undefined : first + index;
  }

  /** The same for any line that the last request named. */
  locate(ref: LineRef, feed: Feed): number | undefined {
    return this.rowOf(ref, feed) ?? this.loadedFor(feed)?.located[this.indexOfAsked(ref)];
  }

  /**
   * A status tells that rows are gone before an answer tells which. Until then the old count stands, or
   * the pane would be pushed off its lines by an end that has come nearer.
   */
  rowCount(feed: Feed): number {
    const { loaded } = this;
    if (!feed.slides || feed.rowCount === 0 || !loaded || loaded.feed.viewId !== feed.viewId)
      return feed.rowCount;
    return this.isFresh(feed) ? loaded.rowCount : Math.max(loaded.rowCount, feed.rowCount);
  }

  isFresh(feed: Feed): boolean {
    return this.loadedFor(feed)?.feed.freshness === feed.freshness;
  }

  forget(): void {
    this.loaded = this.pending = undefined;
  }

  /** What was asked of a view that is left gets no answer, and has to be asked again should that view come back. */
  leaveView(): void {
    this.pending = undefined;
    if (!this.loaded?.isAnswered) this.loaded = undefined;
  }

  /** Whether these rows have been asked for and answered. */
  covers({ first, count, column }: Wish, feed: Feed): boolean {
    const loaded = this.loadedFor(feed);
    if (!loaded) return false;
    const fitsColumn = !loaded.hasLongRows || loaded.column === column - (column % COLUMN_STEP);
    return (
      fitsColumn &&
      Math.max(0, first) >= loaded.first &&
      Math.min(this.rowCount(feed), first + count) <= loaded.first + loaded.count
    );
  }

  /**
   * Loads the wish and `margin` rows on each side, unless most of them are in hand. `onLoaded` is told by
   * how many rows the anchors have slid.
   */
  load(wish: Wish, margin: number, feed: Feed, bearings: Bearings, onLoaded: (shift: number) => void): void {
    if (feed.rowCount === 0 || this.pending?.identity === feed.identity) return;
    const around = (rows: number): Wish => ({
      ...wish,
      first: wish.first - rows,
      count: wish.count + 2 * rows,
    });
    const room = Math.max(0, Math.floor((MAX_ROWS_PER_REQUEST - wish.count) / 2));
    const spare = Math.min(margin, room);
    const { anchors, wishSlides, ends } = bearings;
    const isKnown = (ref: LineRef): boolean =>
      this.indexOfAsked(ref) >= 0 || this.rowOf(ref, feed) !== undefined;
    const knowsEnds = ends.length < 2 || ends.every(isKnown);
    if (this.covers(around(Math.floor(spare / 2)), feed) && this.isFresh(feed) && knowsEnds) return;

    const first = Math.max(0, wish.first - spare);
    // Rows that slide may by now reach past the last count.
    const count = Math.min(feed.slides ? Infinity : feed.rowCount, wish.first + wish.count + spare) - first;
    const locate = [...anchors.map(({ ref }) => ref), ...ends];
    const request = { first, count, column: wish.column - (wish.column % COLUMN_STEP), locate };
    const pending = (this.pending = { identity: feed.identity });
    const isOnlyStale = !this.isFresh(feed) && this.covers(wish, feed);
    const fetch = (): Promise<RowsAnswer | undefined> =>
      this.fetchRows({ ...request, viewId: feed.viewId, anchor: wishSlides ? anchors[0] : undefined });
    const answering = isOnlyStale
      ? new Promise((resolve) => setTimeout(resolve, STALE_MILLISECONDS)).then(fetch)
      : fetch();
    void answering.then((answer) => {
      if (this.pending !== pending) return;
      this.pending = undefined;
      // With no answer, what is in hand stays, and nothing is asked again until something changes.
      const got = answer ?? {
        first,
        rows: Array.from({ length: count }, (_, index) => this.rowAt(first + index, feed)!),
        rowCount: this.rowCount(feed),
        located: [],
      };
      this.loaded = {
        ...request,
        ...got,
        rows: got.rows.map((row, index) => keepEqual(this.rowAt(got.first + index, feed), row)),
        count: feed.slides ? Math.min(count, got.rowCount - got.first) : count,
        feed,
        isAnswered: answer !== undefined,
        hasLongRows: answer?.rows.some((row) => row.length > ROW_TEXT_LIMIT) ?? false,
      };
      const index = anchors.findIndex((_, at) => got.located[at] !== undefined);
      onLoaded(index < 0 ? 0 : got.located[index]! - anchors[index]!.row);
    });
  }

  private loadedFor(feed: Feed): Loaded | undefined {
    return this.loaded?.feed.identity === feed.identity ? this.loaded : undefined;
  }

  private indexOfAsked(ref: LineRef): number {
    return this.loaded?.locate.findIndex((asked) => isSameLine(asked, ref)) ?? -1;
  }
}
