import { MAX_ROWS_PER_REQUEST, ROW_TEXT_LIMIT } from '../../shared/limits';
import type { Row } from '../../shared/rows';

/** Where a pane's rows come from. */
export interface Feed {
  viewId?: number;
  rowCount: number;
  isFinal: boolean;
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

export type FetchRows = (viewId: number | undefined, wish: Wish) => Promise<Row[] | undefined>;

interface Loaded extends Wish {
  feed: Feed;
  rows: Row[];
  hasLongRows: boolean;
}

/** Excerpts of long lines start on this grid, so that scrolling sideways seldom needs new ones. */
const COLUMN_STEP = ROW_TEXT_LIMIT / 4;
/** Rows that only need new marks wait this long, so that a new filter's matches are drawn first. */
const STALE_MILLISECONDS = 40;

/** Caches the rows around the viewport. One request is under way at a time, always for the newest wish. */
export class RowLoader {
  private loaded?: Loaded;
  private pending?: Feed;

  constructor(private readonly fetchRows: FetchRows) {}

  rowAt(index: number, feed: Feed): Row | undefined {
    return this.loaded?.feed.identity === feed.identity
      ? this.loaded.rows[index - this.loaded.first]
      : undefined;
  }

  /** Whether these rows have been asked for and answered. */
  covers({ first, count, column }: Wish, feed: Feed): boolean {
    const { loaded } = this;
    if (loaded?.feed.identity !== feed.identity) return false;
    const fitsColumn = !loaded.hasLongRows || loaded.column === column - (column % COLUMN_STEP);
    return (
      fitsColumn &&
      Math.max(0, first) >= loaded.first &&
      Math.min(feed.rowCount, first + count) <= loaded.first + loaded.count
    );
  }

  /** Loads the wish and `margin` rows on each side, unless most of them are in hand. */
  load(wish: Wish, margin: number, feed: Feed, onLoaded: () => void): void {
    if (feed.rowCount === 0 || this.pending?.identity === feed.identity) return;
    const around = (rows: number): Wish => ({
      ...wish,
      first: wish.first - rows,
      count: wish.count + 2 * rows,
    });
    const room = Math.max(0, Math.floor((MAX_ROWS_PER_REQUEST - wish.count) / 2));
    const spare = Math.min(margin, room);
    if (this.covers(around(Math.floor(spare / 2)), feed) && this.loaded?.feed.freshness === feed.freshness)
      return;

    const first = Math.max(0, wish.first - spare);
    const count = Math.min(feed.rowCount, wish.first + wish.count + spare) - first;
    const request = { first, count, column: wish.column - (wish.column % COLUMN_STEP) };
    this.pending = feed;
    const isOnlyStale = this.loaded?.feed.freshness !== feed.freshness && this.covers(wish, feed);
    const fetch = (): Promise<Row[] | undefined> => this.fetchRows(feed.viewId, request);
    const answering = isOnlyStale
      ? new Promise((resolve) => setTimeout(resolve, STALE_MILLISECONDS)).then(fetch)
      : fetch();
    void answering.then((answer) => {
      if (this.pending !== feed) return;
      this.pending = undefined;
      // With no answer, what is in hand stays, and nothing is asked again until something changes.
      const kept = (): Row[] => Array.from({ length: count }, (_, index) => this.rowAt(first + index, feed)!);
      const rows = answer ?? kept();
      this.loaded = {
        ...request,
        feed,
        rows,
        hasLongRows: answer?.some((row) => row.length > ROW_TEXT_LIMIT) ?? false,
      };
      onLoaded();
    });
  }
}
