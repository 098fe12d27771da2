import { createStore } from 'zustand/vanilla';
import { FIRST_ROWS, MAX_ROWS_PER_REQUEST } from '../../shared/limits';
import { isSameLine, type LineRef, type Row, type RowRef } from '../../shared/rows';
import { rowOfEnd, visibleRowOf, type Frame } from './frame';
import { keepEqual } from './keep-equal';
import { layOut, type LaidRow } from './layout';
import type { Metrics } from './metrics';
import { RowLoader, type Bearings, type Feed, type FetchRows, type Wish } from './row-loader';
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

/**
 * Where to be. Asked again as rows arrive, because wrapped rows have no height until then, and because the
 * row that it is measured from may have slid.
 */
type Aim = (geometry: scroll.Geometry, row: number) => scroll.Position;

const EMPTY_FRAME: Frame = { first: 0, offset: 0, left: 0, rows: [], located: [] };
const NO_THUMB: Thumb = { fraction: 0, share: 1 };
const FIRST_SCREEN: Wish = { first: 0, count: FIRST_ROWS, column: 0 };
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
  feed: Feed = { rowCount: 0, isFinal: false, slides: false, identity: '', freshness: '' };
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
  /** The row that the aim is measured from. Absent for the start, the end, or a share of the way. */
  private aimRow?: number;
  /** Where rows slide: the lines on screen, or the one that is aimed at, with their rows as last told. */
  private known: RowRef[] = [];
  /** All the rows have been counted at least once. */
  private wasCounted = false;
  private chosen?: LineRef;
  /** The line that the pane has been kept on since it was last moved. At the end it need not be the top one. */
  private kept?: { ref?: LineRef; moves: number };
  private ends: LineRef[] = [];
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

  get rowCount(): number {
    return this.loader.rowCount(this.feed);
  }

  get geometry(): scroll.Geometry {
    // While the rows are loaded anew, those on screen keep their heights, and so the pane its place.
    const drawn = (index: number): LaidRow | undefined =>
      this.known[0] && this.frame.rows[index - this.known[0].row];
    const heightOf = (index: number): number =>
      (this.viewport?.wraps ? (this.laidRowAt(index) ?? drawn(index))?.height : undefined) ?? this.lineHeight;
    return { rowCount: this.rowCount, height: this.viewport?.height ?? 0, heightOf };
  }

  attach(element: HTMLElement | undefined): void {
    this.element = element;
  }

  startAgain(): void {
    this.position = scroll.START;
    this.aim = undefined;
    this.known = [];
    this.wasCounted = false;
    this.isPinnedToEnd = this.follows;
    this.left = 0;
  }

  follow(follows: boolean): void {
    this.follows = follows;
    this.isPinnedToEnd = follows;
    this.refresh();
  }

  setFeed(feed: Feed): void {
    if (feed.viewId !== this.feed.viewId) {
      this.loader.leaveView();
      this.startAgain();
    }
    if (this.feed.isFinal && !this.aim && !this.follows) this.isPinnedToEnd = false;
    this.feed = feed;
    // A pane that is about to appear gets its rows while it is being built.
    if (!this.viewport && !this.loader.covers(FIRST_SCREEN, feed))
      this.loader.load(FIRST_SCREEN, 0, feed, { ...this.bearings, wishSlides: false }, (shift) => {
        this.slide(shift);
        this.refresh();
      });
    this.refresh();
  }

  setViewport(viewport: Viewport | undefined): void {
    if (viewport && this.viewport && viewport.wraps !== this.viewport.wraps) {
      this.position = { row: this.position.row, offset: 0 };
      this.left = 0;
    }
    const shrinks = viewport && this.viewport && viewport.height < this.viewport.height;
    const chosen = shrinks && !this.isPinnedToEnd ? visibleRowOf(this.frame, this.chosen) : undefined;
    this.viewport = viewport;
    this.laid = new WeakMap();
    // The matches that open below must not take the current row away.
    if (chosen !== undefined) this.position = scroll.reveal(chosen, this.position, this.geometry);
    this.refresh();
  }

  /** The chosen line stays where it is on screen. The ends of the selection are kept located. */
  track(chosen: LineRef | undefined, ends: LineRef[]): void {
    this.chosen = chosen;
    this.ends = isSameLine(ends[0], ends[1]) ? ends.slice(1) : ends;
    if (!this.drawsSelection) this.refresh();
  }

  moveTo(aim: Aim, row?: number): void {
    this.moves++;
    this.isPinnedToEnd = false;
    this.aim = aim;
    this.aimRow = row;
    this.refresh();
  }

  /** For a row that the engine has just told, and that may not agree with the rows in hand. */
  moveToLine(aim: Aim, line: RowRef): void {
    const row = this.rowOf(line.ref);
    if (row === undefined && this.feed.slides) {
      this.loader.forget();
      this.known = [line];
    }
    this.moveTo(aim, row ?? line.row);
  }

  moveToEnd(): void {
    this.moves++;
    this.isPinnedToEnd = true;
    this.aim = scroll.endOf;
    this.aimRow = undefined;
    this.refresh();
  }

  scrollBy(pixels: number): void {
    const { offset } = this.position;
    this.moveTo((geometry, row) => scroll.scrollBy({ row, offset }, pixels, geometry), this.position.row);
  }

  scrollToFraction(fraction: number): void {
    if (fraction >= 1) this.moveToEnd();
    else this.moveTo((geometry) => scroll.atFraction(fraction, geometry, this.lineHeight));
  }

  /** Brings a line into view, in the middle unless it shows already with its neighbours. */
  show(line: RowRef): void {
    const row = this.rowOf(line.ref) ?? (this.feed.slides ? undefined : line.row);
    const shows = (each: number): boolean =>
      scroll.showsWhole(Math.min(Math.max(0, each), this.rowCount - 1), this.position, this.geometry);
    if (this.viewport && !this.aim && row !== undefined && shows(row - NEIGHBOURS) && shows(row + NEIGHBOURS))
      return;
    this.moveToLine((geometry, at) => scroll.centre(at, geometry, this.lineHeight), line);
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

  /** The row of a line that is on screen or near it. */
  rowOf(ref: LineRef): number | undefined {
    return this.loader.rowOf(ref, this.feed);
  }

  private get drawsSelection(): boolean {
    return this.ends.length < 2 || this.ends.every((ref) => rowOfEnd(this.frame, ref) !== undefined);
  }

  private get bearings(): Bearings {
    const { known, ends, aim } = this;
    const chosen = known.find(({ ref }) => isSameLine(ref, this.chosen));
    // Files are not counted in order, and a view that has just opened should end up at its start.
    const staysAtStart = !this.wasCounted && !aim && this.position.row === 0;
    const kept =
      this.kept?.moves === this.moves ? known.find(({ ref }) => isSameLine(ref, this.kept!.ref)) : undefined;
    const anchor = chosen ?? (staysAtStart ? undefined : (kept ?? known[0]));
    // The last line stands in if the anchor's file is gone.
    const anchors = anchor ? [anchor, known.at(-1)!] : [];
    return { anchors, wishSlides: !this.isPinnedToEnd && (!aim || this.aimRow !== undefined), ends };
  }

  /** Renumbers all that counts in rows, once the lines on screen are known to have moved. */
  private slide(shift: number): void {
    if (shift === 0) return;
    this.position = { ...this.position, row: this.position.row + shift };
    if (this.aimRow !== undefined) this.aimRow += shift;
    this.known = this.known.map(({ ref, row }) => ({ ref, row: row + shift })).filter(({ row }) => row >= 0);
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
    const trailing = this.follows ? (feed.trailingRows ?? 0) : 0;
    const end = scroll.endOf({ ...geometry, rowCount: Math.max(0, geometry.rowCount - trailing) });
    this.position = scroll.clamp(
      this.isPinnedToEnd ? end : (this.aim?.(geometry, this.aimRow ?? 0) ?? this.position),
      geometry,
    );
    const { position } = this;
    const wish = this.wishAt(position);
    const isComplete = feed.rowCount === 0 || loader.covers(wish, feed);
    this.wasCounted ||= feed.isFinal && loader.isFresh(feed);
    if (isComplete) {
      // A row number as such means the right line only once the rows in hand are up to date.
      if (!feed.slides || this.aimRow !== undefined || loader.isFresh(feed)) this.aim = undefined;
      this.draw(position);
    }
    const { bearings } = this;
    if (!this.aim) this.kept = { ref: bearings.anchors[0]?.ref, moves: this.moves };
    loader.load(wish, Math.ceil(viewport.height / this.lineHeight), feed, bearings, (shift) => {
      this.slide(shift);
      const row = position.row + (bearings.wishSlides ? shift : 0);
      // While the scrollbar is dragged, every answer is for a place already left. Show it all the same.
      const isLeft = !loader.covers(this.wishAt(this.position), this.feed);
      const isInHand =
        row >= 0 && wish.column === this.column && loader.covers({ ...wish, first: row }, this.feed);
      if (isLeft && isInHand && !this.viewport?.wraps) this.draw({ ...position, row });
      this.refresh();
    });
    if (this.follows && isComplete && !scroll.isBefore(position, end)) this.isPinnedToEnd = true;
    if (this.isPinnedToEnd) this.rowsSeen = geometry.rowCount;
    const waiting =
      this.follows && !this.isPinnedToEnd ? Math.max(0, geometry.rowCount - this.rowsSeen) : undefined;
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
    const { sorted } = this.feed;
    if (this.feed.slides) this.known = rows.map(({ row }, index) => ({ ref: row.ref, row: first + index }));
    const previous = this.rowAt(first - 1);
    const ends = this.ends.flatMap((ref) => {
      const row = this.loader.locate(ref, this.feed);
      return row === undefined ? [] : { ref, row };
    });
    const located = keepEqual(frame.located, ends);
    const isSame =
      frame.sorted?.sort === sorted?.sort &&
      frame.sorted?.rows === sorted?.rows &&
      frame.offset === position.offset &&
      frame.left === left &&
      frame.previous === previous &&
      frame.located === located &&
      frame.rows.length === rows.length &&
      rows.every((row, at) => row === frame.rows[at]);
    if (!isSame)
      this.store.setState({
        frame: { first, offset: position.offset, left, rows, previous, located, sorted },
      });
    // The length of a very long line is an upper bound until its end has been read.
    const wasOverestimated = rows.some(({ row }) =>
      frame.rows.some((old) => isSameLine(old.row.ref, row.ref) && old.row.length > row.length),
    );
    if (wasOverestimated && left > this.maxLeft) this.scrollSidewaysTo(this.maxLeft);
  }

  private settle(): void {
    for (const resolve of this.onSettled.splice(0)) resolve();
  }
}
