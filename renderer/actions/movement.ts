import { isSameLine, type LineRef, type TextPoint } from '../../shared/rows';
import { visibleRowOf } from '../state/frame';
import type { Pane } from '../state/pane';
import * as scroll from '../state/scroll-model';
import { isExtended, type Selection } from '../state/selection';
import type { Tab } from '../state/tab';
import { noteJump } from './jumps';
import { lineAtHand } from './lines';
import { choose } from './navigation';

const SIDEWAYS_STEP = 8;

/** The selection's, if its head is in view. */
function endsToExtend(pane: Pane, selection: Selection | undefined, hand: LineRef): [TextPoint, TextPoint] {
  const ends = selection?.pane === pane.kind ? selection.ends : undefined;
  return ends && visibleRowOf(pane.frame, ends[1].ref) !== undefined ? ends : [{ ref: hand }, { ref: hand }];
}

function chooseRow(tab: Tab, pane: Pane, index: number): void {
  const row = pane.rowAt(Math.min(Math.max(0, index), pane.rowCount - 1));
  if (row) void choose(tab, row.ref, pane.kind);
}

/**
 * A chosen row moves, and the view too once that is past the middle. With none in view, the lines scroll under the
 * current row as in a pager. From the filter box, the matches start at their top row.
 */
export function moveByLine(tab: Tab, step: 1 | -1, extendsSelection = false): void {
  const { pane } = tab;
  tab.inTurn(async () => {
    await pane.settled();
    const { current, selection } = tab.state;
    const hand = lineAtHand(tab);
    const ends = extendsSelection && hand ? endsToExtend(pane, selection, hand) : undefined;
    const { geometry, position } = pane;
    const scrolled = scroll.scrollBy(position, step * pane.lineHeight, geometry);
    const canScroll = scrolled.row !== position.row || scrolled.offset !== position.offset;
    if (pane.kind === 'lines' && !extendsSelection && !isSameLine(hand, current) && canScroll)
      return pane.scrollBy(step * pane.lineHeight);
    const enters =
      pane.kind === 'matches' && document.activeElement !== pane.element && !isSameLine(hand, current);
    const from = enters ? undefined : visibleRowOf(pane.frame, ends?.[1].ref ?? hand);
    const to = from === undefined ? pane.position.row + Math.sign(pane.position.offset) : from + step;
    const row = pane.rowAt(to);
    if (!row) return;
    const middle = (scroll.topOf(to, position, geometry) ?? step * Infinity) + geometry.heightOf(to) / 2;
    const isPastMiddle = step * (middle - geometry.height / 2) > -pane.lineHeight;
    const moved =
      from !== undefined && isPastMiddle
        ? scroll.scrollBy(position, step * geometry.heightOf(Math.min(from, to)), geometry)
        : position;
    pane.moveTo((latest, at) => scroll.reveal(at, { ...moved, row: moved.row + at - to }, latest), to);
    if (!ends || from === undefined) return choose(tab, row.ref, pane.kind);
    tab.store.setState({ selection: { pane: pane.kind, ends: [{ ref: ends[0].ref }, { ref: row.ref }] } });
  });
}

/** Scrolls, and takes the choice along if it was in view. */
function jump(
  tab: Tab,
  move: (pane: Pane) => void,
  chosenRow: (pane: Pane, placeOnScreen: number) => number,
  choosesAnyway = false,
): void {
  const { pane } = tab;
  tab.inTurn(async () => {
    const from = visibleRowOf(pane.frame, tab.state.current);
    const { first } = pane.frame;
    const { selection } = tab.state;
    const isOneRow = !selection || !isExtended(selection);
    move(pane);
    if ((from === undefined && !choosesAnyway) || !isOneRow) return;
    await pane.settled();
    chooseRow(tab, pane, chosenRow(pane, (from ?? first) - first));
  });
}

export function moveByPage(tab: Tab, step: 1 | -1): void {
  const move = (pane: Pane): void => {
    // One line stays in view, so the eye keeps its place.
    const lines = Math.max(1, Math.floor(pane.geometry.height / pane.lineHeight) - 1);
    pane.scrollBy(step * lines * pane.lineHeight);
  };
  jump(tab, move, ({ frame }, place) => frame.first + Math.min(place, frame.rows.length - 1));
}

export function moveToStart(tab: Tab): void {
  jump(
    tab,
    (pane) => {
      noteJump(tab);
      pane.moveTo(() => scroll.START);
    },
    () => 0,
  );
}

export function moveToEnd(tab: Tab): void {
  jump(
    tab,
    (pane) => {
      noteJump(tab);
      pane.moveToEnd();
    },
    ({ frame }) => frame.first + frame.rows.length - 1,
    document.activeElement === tab.pane.element,
  );
}

export function moveSideways({ pane }: Tab, step: number): void {
  pane.scrollSidewaysTo(pane.left + step * SIDEWAYS_STEP * (pane.viewport?.metrics.charWidth ?? 0));
}
