import { visibleRowOf } from '../state/frame';
import type { Pane } from '../state/pane';
import * as scroll from '../state/scroll-model';
import { isExtended } from '../state/selection';
import type { Tab } from '../state/tab';
import { choose } from './navigation';

const SIDEWAYS_STEP = 8;

function chooseRow(tab: Tab, pane: Pane, index: number): void {
  const row = pane.rowAt(Math.min(Math.max(0, index), pane.rowCount - 1));
  if (row) void choose(tab, row.ref, pane.kind);
}

/**
 * With a chosen line in view, the choice moves, and the view too once the choice is past the middle. With
 * none, the lines scroll as in a pager, and the matches start from their top row.
 */
export function moveByLine(tab: Tab, step: 1 | -1, extendsSelection = false): void {
  const { pane } = tab;
  tab.inTurn(async () => {
    await pane.settled();
    const { current, selection } = tab.state;
    const ends = extendsSelection && selection?.pane === pane.kind ? selection.ends : undefined;
    const from = visibleRowOf(pane.frame, ends?.[1].ref ?? current);
    if (from === undefined && pane.kind === 'lines' && !extendsSelection)
      return pane.scrollBy(step * pane.lineHeight);
    const to = from === undefined ? pane.position.row + Math.sign(pane.position.offset) : from + step;
    const row = pane.rowAt(to);
    if (!row) return;
    const { geometry, position } = pane;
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
): void {
  const { pane } = tab;
  tab.inTurn(async () => {
    const from = visibleRowOf(pane.frame, tab.state.current);
    const { first } = pane.frame;
    const { selection } = tab.state;
    const isOneRow = !selection || !isExtended(selection);
    move(pane);
    if (from === undefined || !isOneRow) return;
    await pane.settled();
    chooseRow(tab, pane, chosenRow(pane, from - first));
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
    (pane) => pane.moveTo(() => scroll.START),
    () => 0,
  );
}

export function moveToEnd(tab: Tab): void {
  jump(
    tab,
    (pane) => pane.moveToEnd(),
    ({ frame }) => frame.first + frame.rows.length - 1,
  );
}

export function moveSideways({ pane }: Tab, step: number): void {
  pane.scrollSidewaysTo(pane.left + step * SIDEWAYS_STEP * (pane.viewport?.metrics.charWidth ?? 0));
}
