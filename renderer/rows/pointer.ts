import type { TextPoint } from '../../shared/rows';
import { toggleBookmark } from '../actions/bookmarks';
import { choose, jumpTo } from '../actions/navigation';
import { showPanel } from '../actions/panel';
import { showMark } from '../actions/show-mark';
import type { LaidRow } from '../state/layout';
import type { Pane } from '../state/pane';
import { isExtended, selectionIn } from '../state/selection';
import type { Tab } from '../state/tab';
import { WORD } from '../state/words';

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const EDGE_SCROLL_MILLISECONDS = 30;

interface Hit extends Required<TextPoint> {
  laid: LaidRow;
  /** Of the row in the frame. */
  index: number;
  isInGutter: boolean;
}

function columnAt(x: number, y: number, rowElement: Element): number | undefined {
  const caret = document.caretRangeFromPoint(x, y);
  const node = caret?.startContainer;
  const line = (node instanceof Element ? node : node?.parentElement)?.closest<HTMLElement>('[data-from]');
  if (!caret || !line || !rowElement.contains(line)) return undefined;
  caret.setStart(line, 0);
  return Number(line.dataset.from) + caret.toString().length;
}

/** The place in the text that is nearest to a point on the screen. */
function hitTest({ clientX, clientY }: MouseEvent, pane: Pane): Hit | undefined {
  const list = pane.element!.getBoundingClientRect();
  const rows = [...pane.element!.querySelectorAll<HTMLElement>('.row')];
  const y = Math.min(Math.max(clientY, list.top + 1), list.bottom - 1);
  const element = rows.find((row) => y < row.getBoundingClientRect().bottom) ?? rows.at(-1);
  const index = Number(element?.dataset.index);
  const laid = pane.frame.rows[index];
  if (!element || !laid) return undefined;
  const textLeft = element.querySelector('.row-text')!.getBoundingClientRect().left;
  const x = Math.min(Math.max(clientX, textLeft + 1), list.right - 1);
  const column = columnAt(x, y, element) ?? laid.from + laid.text.length;
  return { ref: laid.row.ref, column, laid, index, isInGutter: clientX < textLeft };
}

function selectWord({ laid, column, ref }: Hit, tab: Tab, pane: Pane): void {
  const word = [...laid.text.matchAll(WORD)].findLast(({ index }) => laid.from + index <= column);
  const start = laid.from + (word?.index ?? 0);
  if (!word || column > start + word[0].length) return;
  tab.store.setState({
    selection: {
      pane: pane.kind,
      ends: [
        { ref, column: start },
        { ref, column: start + word[0].length },
      ],
    },
  });
}

function followDrag(press: MouseEvent, start: TextPoint, tab: Tab, pane: Pane): void {
  let latest = press;
  let isDragging = false;
  const extend = (): void => {
    const hit = isDragging ? hitTest(latest, pane) : undefined;
    if (!hit) return;
    const head = { ref: hit.ref, column: start.column === undefined ? undefined : hit.column };
    tab.store.setState({ selection: { pane: pane.kind, ends: [start, head] } });
  };
  const scrollAtEdges = setInterval(() => {
    const box = pane.element?.getBoundingClientRect();
    if (!box || !isDragging) return;
    const past = (at: number, low: number, high: number): number =>
      Math.min(0, at - low) + Math.max(0, at - high);
    const down = past(latest.clientY, box.top, box.bottom);
    const across = past(latest.clientX, box.right - pane.viewport!.width, box.right);
    if (down) pane.scrollBy(down);
    if (across && start.column !== undefined) pane.scrollSidewaysTo(pane.left + across);
    extend();
  }, EDGE_SCROLL_MILLISECONDS);

  const controller = new AbortController();
  const onMove = (event: MouseEvent): void => {
    latest = event;
    isDragging ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > DRAG_PIXELS;
    if (pane.element) extend();
  };
  const onRelease = (): void => {
    controller.abort();
    clearInterval(scrollAtEdges);
  };
  window.addEventListener('mousemove', onMove, { signal: controller.signal });
  window.addEventListener('mouseup', onRelease, { signal: controller.signal });
}

/** A click chooses a row, Shift+click a range of rows, a double click a word, and a drag text. */
export function startSelecting(event: MouseEvent, tab: Tab, pane: Pane): void {
  const hit = hitTest(event, pane);
  const { selection } = tab.state;
  if (!hit || event.button > 2 || !(event.target as Element).closest('.row')) return;
  const { ref } = hit;
  // A click on a match takes the lines above to it.
  const pick = (): void => void (pane.kind === 'matches' ? jumpTo : choose)(tab, ref, pane.kind);
  const sign = (event.target as Element).closest<HTMLElement>('.row-more, .row-note, .row-beyond');
  if (event.button === 0 && sign) {
    pick();
    if (sign.dataset.side) void showMark(tab, pane, ref, sign.dataset.side);
    else showPanel(tab, sign.matches('.row-note') ? 'bookmarks' : 'detail');
    return;
  }
  const name = (event.target as Element).closest<HTMLElement>('[data-field]')?.dataset.field;
  tab.store.setState({ cell: hit.laid.row.fields?.find((field) => field.name === name) });
  const hasText = !hit.isInGutter && !tab.state.records;
  if (event.button !== 0) {
    // The context menu is about the selection, or else about what is under the pointer.
    if (
      selection?.pane === pane.kind &&
      isExtended(selection) &&
      selectionIn(selection, pane.frame, hit.index)
    )
      return;
    pick();
    if (hasText) selectWord(hit, tab, pane);
  } else if (event.shiftKey && selection?.pane === pane.kind && selection.ends) {
    tab.store.setState({
      selection: { pane: pane.kind, ends: [{ ref: selection.ends[0].ref }, { ref }] },
    });
  } else if (event.detail === 2) {
    if (hit.isInGutter) toggleBookmark(tab, ref);
    else if (hasText) selectWord(hit, tab, pane);
  } else {
    pick();
    followDrag(event, { ref, column: hasText ? hit.column : undefined }, tab, pane);
  }
}
