import { createStore } from 'zustand/vanilla';
import { MAX_ROWS_PER_REQUEST } from '../../shared/limits';
import type { Row } from '../../shared/rows';
import { layOut, type LaidRow } from './layout';
import type { Metrics } from './metrics';
import { RowLoader, type Feed, type FetchRows, type Wish } from './row-loader';
import * as scroll from './scroll-model';

export type PaneKind = 'lines' | 'matches';

export interface Viewport {
  /** Of the room for text. */
  width: number;
  height: number;
  metrics: Metrics;
  wraps: boolean;
  /** Set in the table view. */
  tableWidth?: number;
}

/** One complete picture. It stays on screen until the next is complete, so no blank area ever shows. */
export interface Frame {
  first: number;
  offset: number;
  left: number;
  rows: LaidRow[];
  /** The row before the first, which tells whether that follows a gap. */
  previous?: Row;
}

/** A scrollbar's thumb: how far along it is, and what share of the track it takes. */
export interface Thumb {
  fraction: number;
  share: number;
}

interface PaneState {
  frame: Frame;
  vertical: Thumb;
  horizontal: Thumb;
  /** Set while following is paused: the rows that have come since. */
  waiting?: number;
}

/** Where to be. Asked again as rows arrive, because wrapped rows have no height until then. */
type Aim = (geometry: scroll.Geometry) => scroll.Position;

const EMPTY_FRAME: Frame = { first: 0, offset: 0, left: 0, rows: [] };
const NO_THUMB: Thumb = { fraction: 0, share: 1 };
const FIRST_SCREEN: Wish = { first: 0, count: 60, column: 0 };
/** Room after the widest row. */
const END_MARGIN = 24;
const NEIGHBOURS = 2;

/** A scrolling list of any number of rows, apart from the DOM that shows it. */
export class Pane {
  readonly store = createStore<PaneState>(() => ({
    frame: EMPTY_FRAME,
    vertical: NO_THUMB,
    horizontal: NO_THUMB,
  }));
  feed: Feed = { rowCount: 0, isFinal: false, identity: '', freshness: '' };
  /** Set while the pane is on screen. */
  viewport?: Viewport;
  element?: HTMLElement;
  position = scroll.START;
  left = 0;
  /** Counts the times that it has been sent somewhere. */
  moves = 0;
  /** The end stays in view as rows are added. */
  private isPinnedToEnd = false;
  private follows = false;
  /** How many rows there were when the end was last in view. */
  private rowsSeen = 0;
  private aim?: Aim;
  private extent = 0;
  private laid = new WeakMap<Row, LaidRow>();
  private readonly loader: RowLoader;
  private onSettled: (() => void)[] = [];

  constructor(
    readonly kind: PaneKind,
    fetchRows: FetchRows,
  ) {
    this.loader = new RowLoader(fetchRows);
  }

  get frame(): Frame {
    return this.store.getState().frame;
  }

  get lineHeight(): number {
    return this.viewport?.metrics.lineHeight ?? 1;
  }

  get geometry(): scroll.Geometry {
    const heightOf = (index: number): number =>
      (this.viewport?.wraps ? this.laidRowAt(index)?.height : undefined) ?? this.lineHeight;
    return { rowCount: this.feed.rowCount, height: this.viewport?.height ?? 0, heightOf };
  }

  attach(element: HTMLElement | undefined): void {
    this.element = element;
  }

  startAgain(): void {
    this.position = scroll.START;
    this.aim = undefined;
    this.isPinnedToEnd = this.follows;
    this.left = 0;
  }

  follow(follows: boolean): void {
    this.follows = follows;
    this.isPinnedToEnd = follows;
    this.refresh();
  }

  setFeed(feed: Feed): void {
    if (feed.viewId !== this.feed.viewId) this.startAgain();
    if (this.feed.isFinal && !this.aim && !this.follows) this.isPinnedToEnd = false;
    this.feed = feed;
    // A pane that is about to appear gets its rows while it is being built.
    if (!this.viewport && !this.loader.covers(FIRST_SCREEN, feed))
      this.loader.load(FIRST_SCREEN, 0, feed, () => this.refresh());
    this.refresh();
  }

  setViewport(viewport: Viewport | undefined): void {
    if (viewport && this.viewport && viewport.wraps !== this.viewport.wraps) {
      this.position = { row: this.position.row, offset: 0 };
      this.left = 0;
    }
    this.viewport = viewport;
    this.laid = new WeakMap();
    this.refresh();
  }

  moveTo(aim: Aim): void {
    this.moves++;
    this.isPinnedToEnd = false;
    this.aim = aim;
    this.refresh();
  }

  moveToEnd(): void {
    this.moves++;
    this.isPinnedToEnd = true;
    this.aim = scroll.endOf;
    this.refresh();
  }

  scrollBy(pixels: number): void {
    const from = this.position;
    this.moveTo((geometry) => scroll.scrollBy(from, pixels, geometry));
  }

  scrollToFraction(fraction: number): void {
    if (fraction >= 1) this.moveToEnd();
    else this.moveTo((geometry) => scroll.atFraction(fraction, geometry, this.lineHeight));
  }

  /** Brings a row into view, in the middle unless it shows already with its neighbours. */
  show(row: number): void {
    const around = [Math.max(0, row - NEIGHBOURS), Math.min(this.feed.rowCount - 1, row + NEIGHBOURS)];
    if (
      this.viewport &&
      !this.aim &&
      around.every((each) => scroll.showsWhole(each, this.position, this.geometry))
    )
      return;
    this.moveTo((geometry) => scroll.centre(row, geometry, this.lineHeight));
  }

  get maxLeft(): number {
    return Math.max(0, this.extent + END_MARGIN - (this.viewport?.width ?? Infinity));
  }

  /** With `mayPassEnd`, for a place in a row whose length is not in hand. */
  scrollSidewaysTo(left: number, mayPassEnd = false): void {
    this.left = Math.max(0, mayPassEnd ? left : Math.min(left, Math.max(this.left, this.maxLeft)));
    this.refresh();
  }

  /** Resolves when the rows for the present position are on screen, or the pane is not. */
  settled(): Promise<void> {
    return new Promise((resolve) => {
      this.onSettled.push(resolve);
      this.refresh();
    });
  }

  rowAt(index: number): Row | undefined {
    return this.loader.rowAt(index, this.feed);
  }

  private get column(): number {
    return Math.floor(this.left / (this.viewport?.metrics.charWidth ?? 1));
  }

  private laidRowAt(index: number): LaidRow | undefined {
    const row = this.rowAt(index);
    if (!row || !this.viewport) return undefined;
    let laid = this.laid.get(row);
    if (!laid || (laid.isLong && laid.from !== Math.max(this.column, row.from))) {
      this.laid.set(row, (laid = layOut(row, { ...this.viewport, column: this.column })));
    }
    return laid;
  }

  private wishAt(position: scroll.Position): Wish {
    const count = Math.min(MAX_ROWS_PER_REQUEST, scroll.visibleCount(position, this.geometry));
    return { first: position.row, count, column: this.column };
  }

  private refresh(): void {
    const { feed, viewport, geometry, loader } = this;
    if (!viewport) return this.settle();
    this.position = scroll.clamp(
      this.isPinnedToEnd ? scroll.endOf(geometry) : (this.aim?.(geometry) ?? this.position),
      geometry,
    );
    const { position } = this;
    const wish = this.wishAt(position);
    const isComplete = feed.rowCount === 0 || loader.covers(wish, feed);
    loader.load(wish, Math.ceil(viewport.height / this.lineHeight), feed, () => {
      // While the scrollbar is dragged, every answer is for a place already left. Show it all the same.
      const isLeft = !loader.covers(this.wishAt(this.position), this.feed);
      if (isLeft && !this.viewport?.wraps && wish.column === this.column && loader.covers(wish, this.feed))
        this.draw(position);
      this.refresh();
    });
    if (isComplete) {
      this.aim = undefined;
      this.draw(position);
    }
    if (this.follows && isComplete && !scroll.isBefore(position, scroll.endOf(geometry)))
      this.isPinnedToEnd = true;
    if (this.isPinnedToEnd) this.rowsSeen = feed.rowCount;
    const waiting =
      this.follows && !this.isPinnedToEnd ? Math.max(0, feed.rowCount - this.rowsSeen) : undefined;
    const vertical = {
      fraction: scroll.fractionOf(position, geometry),
      share: scroll.visibleShare(geometry),
    };
    const reach = Math.max(this.left, this.maxLeft);
    this.store.setState({
      waiting,
      vertical,
      horizontal: { fraction: reach && this.left / reach, share: viewport.width / (viewport.width + reach) },
    });
    if (isComplete) this.settle();
  }

  private draw(position: scroll.Position): void {
    const { first, count } = this.wishAt(position);
    const rows: LaidRow[] = [];
    for (
      let laid = this.laidRowAt(first);
      laid && rows.length < count;
      laid = this.laidRowAt(first + rows.length)
    )
      rows.push(laid);
    this.extent = Math.max(
      0,
      ...rows.map(({ row, extent }) => (row.fields && this.viewport?.tableWidth) || extent),
    );
    const { frame, left } = this;
    const isSame =
      frame.offset === position.offset &&
      frame.left === left &&
      frame.rows.length === rows.length &&
      rows.every((row, at) => row === frame.rows[at]);
    if (!isSame)
      this.store.setState({
        frame: { first, offset: position.offset, left, rows, previous: this.rowAt(first - 1) },
      });
    // The length of a very long line is an upper bound until its end has been read.
    const wasOverestimated = rows.some(({ row }) =>
      frame.rows.some((old) => old.row.position === row.position && old.row.length > row.length),
    );
    if (wasOverestimated && left > this.maxLeft) this.scrollSidewaysTo(this.maxLeft);
  }

  private settle(): void {
    for (const resolve of this.onSettled.splice(0)) resolve();
  }
}
