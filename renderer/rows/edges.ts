import { formatTime, type Zone } from '../../shared/time/zone';
import type { ShownColumn } from '../state/columns';
import { widthOfText, type LaidRow } from '../state/layout';
import type { Viewport } from '../state/pane';

// What a row shows at its edges of the text that lies beyond them.

/** Where each mark starts and ends, in pixels from the start of the text. */
function placesOfMarks(
  { row, text, from, isLong }: LaidRow,
  { metrics }: Viewport,
  columns?: ShownColumn[],
): [number, number][] {
  if (columns && row.fields) {
    let next = 0;
    return columns.flatMap(({ name, width }) => {
      const [start, end] = [next, (next += width * metrics.charWidth)];
      const mark = row.fields!.find((field) => field.name === name)?.marks?.[0];
      return mark
        ? [[Math.min(end, start + (mark.start + 1) * metrics.charWidth), end] as [number, number]]
        : [];
    });
  }
  const xOf = (column: number): number =>
    isLong ? column * metrics.charWidth : widthOfText(text.slice(0, column - from), metrics);
  return row.marks.map(({ start, end }) => [xOf(start + 1), xOf(end)]);
}

/** On which side a row has a mark that is out of view. `isMatch` tells of one that a long line's excerpt lacks. */
export function hiddenMarkOf(
  laid: LaidRow,
  left: number,
  viewport: Viewport,
  isMatch: boolean,
  columns?: ShownColumn[],
): 'left' | 'right' | undefined {
  const fits = left === 0 && (viewport.tableWidth ?? laid.extent) <= viewport.width;
  if (fits || (viewport.wraps && !laid.isLong)) return undefined;
  if (laid.isLong && laid.row.marks.length === 0) return isMatch && left === 0 ? 'right' : undefined;
  if (viewport.wraps) return undefined;
  const places = placesOfMarks(laid, viewport, columns);
  if (places.some(([start]) => start > left + viewport.width)) return 'right';
  return places.length > 0 && places.every(([, end]) => end <= left) ? 'left' : undefined;
}

/** The time of day of a row whose stamp has been scrolled out of view. */
export function pinnedTimeOf(
  { row, isLong }: LaidRow,
  left: number,
  { metrics }: Viewport,
  clock: Zone,
  hasFraction: boolean,
): string | undefined {
  const { time, stamp, firstLine } = row.entry ?? {};
  const isOut = left > (isLong || row.fields ? 0 : (stamp?.start ?? 0) * metrics.charWidth);
  return isOut && firstLine === row.ref.line && Number.isFinite(time)
    ? formatTime(time!, clock)
        .split('T')[1]!
        .slice(0, hasFraction ? 12 : 8)
    : undefined;
}
