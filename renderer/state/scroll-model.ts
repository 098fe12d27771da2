// Scrolling as plain arithmetic on a row number and a pixel offset. Nothing multiplies a row number by a
// height, so it is as exact at row 5 billion as at row 5. Row numbers pass 2^32: no bit operators here.

/** The row at the top edge, and how many of its pixels are above that edge. */
export interface Position {
  row: number;
  offset: number;
}

export interface Geometry {
  rowCount: number;
  /** Of the viewport. */
  height: number;
  heightOf: (row: number) => number;
}

export const START: Position = { row: 0, offset: 0 };

function normalise({ row, offset }: Position, { rowCount, heightOf }: Geometry): Position {
  if (row < 0) return START;
  while (offset < 0 && row > 0) offset += heightOf(--row);
  while (row < rowCount && offset >= heightOf(row)) offset -= heightOf(row++);
  return { row, offset: Math.max(0, offset) };
}

export function isBefore(a: Position, b: Position): boolean {
  return a.row < b.row || (a.row === b.row && a.offset < b.offset);
}

/** Where the last row sits on the bottom edge. */
export function endOf(geometry: Geometry): Position {
  return normalise({ row: geometry.rowCount, offset: -geometry.height }, geometry);
}

export function clamp(position: Position, geometry: Geometry): Position {
  const end = endOf(geometry);
  const normal = position.row > geometry.rowCount ? end : normalise(position, geometry);
  return isBefore(normal, end) ? normal : end;
}

export function scrollBy({ row, offset }: Position, pixels: number, geometry: Geometry): Position {
  return clamp({ row, offset: offset + pixels }, geometry);
}

/** How many rows show, in whole or in part. */
export function visibleCount({ row, offset }: Position, { rowCount, height, heightOf }: Geometry): number {
  let count = 0;
  for (let filled = -offset; filled < height && row + count < rowCount; count++)
    filled += heightOf(row + count);
  return count;
}

/** How far below the top edge a row starts, or `undefined` if none of it shows. */
export function topOf(row: number, position: Position, geometry: Geometry): number | undefined {
  if (row < position.row || row >= position.row + visibleCount(position, geometry)) return undefined;
  let top = -position.offset;
  for (let above = position.row; above < row; above++) top += geometry.heightOf(above);
  return top;
}

/** Puts a row in the middle, on the grid of `lineHeight`. One taller than the viewport starts at the top. */
export function centre(row: number, geometry: Geometry, lineHeight: number): Position {
  const spare = Math.max(0, geometry.height - geometry.heightOf(row));
  return clamp({ row, offset: -Math.floor(spare / 2 / lineHeight) * lineHeight }, geometry);
}

export function showsWhole(row: number, position: Position, geometry: Geometry): boolean {
  const top = topOf(row, position, geometry);
  return top !== undefined && top >= 0 && top + geometry.heightOf(row) <= geometry.height;
}

/** Scrolls as little as shows the whole row. */
export function reveal(row: number, position: Position, geometry: Geometry): Position {
  if (showsWhole(row, position, geometry)) return position;
  const offset = row <= position.row ? 0 : Math.min(0, geometry.heightOf(row) - geometry.height);
  return clamp({ row, offset }, geometry);
}

function inRows({ row, offset }: Position, geometry: Geometry): number {
  return row + offset / geometry.heightOf(row);
}

/** From 0 at the start to 1 at the end. */
export function fractionOf(position: Position, geometry: Geometry): number {
  const end = inRows(endOf(geometry), geometry);
  return end === 0 ? 0 : inRows(position, geometry) / end;
}

export function atFraction(fraction: number, geometry: Geometry, lineHeight: number): Position {
  const end = endOf(geometry);
  if (fraction >= 1) return end;
  const rows = Math.max(0, fraction) * inRows(end, geometry);
  const row = Math.floor(rows);
  return clamp(
    { row, offset: Math.floor(((rows - row) * geometry.heightOf(row)) / lineHeight) * lineHeight },
    geometry,
  );
}

/** The share of all rows that fits on one screen. 1 when there is nothing to scroll. */
export function visibleShare(geometry: Geometry): number {
  return geometry.rowCount === 0 ? 1 : 1 - inRows(endOf(geometry), geometry) / geometry.rowCount;
}
