import { ROW_TEXT_LIMIT } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import type { Row } from '../../shared/rows';
import { TAB_SIZE, type Metrics } from './metrics';

/** How much of a long line is wrapped at a time. Scrolling sideways moves that stretch along it. */
const WRAPPED_STRETCH = ROW_TEXT_LIMIT / 2;
/** A wrapped line breaks after a space if that leaves at most this share of the width unused. */
const RAGGEDNESS = 0.3;

export interface LayoutOptions {
  metrics: Metrics;
  /** Of the room for text. */
  width: number;
  wraps: boolean;
  /** Where long lines are drawn from. */
  column: number;
}

/** A row as it is drawn. */
export interface LaidRow {
  row: Row;
  /**
   * Short lines are drawn whole and slide sideways. A long one is drawn from the pane's column, so that
   * each of its characters takes one step of scrolling, however wide it is.
   */
  isLong: boolean;
  /** With placeholders for control characters. */
  text: string;
  /** Where `text` starts in the line. */
  from: number;
  /** Where each visual line starts in `text`. */
  breaks: number[];
  /** Characters after `text` that wrapping leaves out, and says so on a line of its own. */
  leftOut: number;
  height: number;
  /** How far sideways scrolling must reach for this row. */
  extent: number;
}

const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

function advance(x: number, character: string, { charWidth, widthOf }: Metrics): number {
  if (character !== '\t') return x + (character <= '~' ? charWidth : widthOf(character));
  const stop = TAB_SIZE * charWidth;
  // As CSS does, a tab passes over a stop that is less than half a character away.
  return (Math.floor((x + charWidth / 2) / stop) + 1) * stop;
}

export function widthOfText(text: string, metrics: Metrics): number {
  if (isPlain(text)) return text.length * metrics.charWidth;
  let x = 0;
  for (const character of text) x = advance(x, character, metrics);
  return x;
}

function findBreaks(text: string, width: number, metrics: Metrics): number[] {
  const breaks = [0];
  let x = 0;
  let afterSpace = 0;
  for (let at = 0; at < text.length;) {
    const character = text.codePointAt(at)! > 0xffff ? text.slice(at, at + 2) : text.charAt(at);
    const next = advance(x, character, metrics);
    if (next > width && x > 0 && next > x) {
      at = afterSpace || at;
      breaks.push(at);
      x = afterSpace = 0;
      continue;
    }
    x = next;
    at += character.length;
    if (character === ' ' && x >= width * (1 - RAGGEDNESS)) afterSpace = at;
  }
  return breaks;
}

export function layOut(row: Row, { metrics, width, wraps, column }: LayoutOptions): LaidRow {
  const isLong = row.length > ROW_TEXT_LIMIT;
  const from = isLong ? Math.max(column, row.from) : 0;
  const most = !isLong
    ? Infinity
    : wraps
      ? WRAPPED_STRETCH
      : Math.min(WRAPPED_STRETCH, (2 * width) / metrics.charWidth);
  const text = showControls(row.text.slice(from - row.from, from - row.from + most));
  const breaks = wraps ? findBreaks(text, width, metrics) : [0];
  const leftOut = wraps && isLong ? Math.max(0, row.length - from - text.length) : 0;
  // Wide characters and tabs take more than their one step, so the end needs room to come into view.
  const slack = isLong && !isPlain(text) ? width * (1 - 1 / TAB_SIZE) : 0;
  const extent = isLong ? row.length * metrics.charWidth + slack : wraps ? 0 : widthOfText(text, metrics);
  return {
    row,
    isLong,
    text,
    from,
    breaks,
    leftOut,
    height: (breaks.length + Math.sign(leftOut)) * metrics.lineHeight,
    extent,
  };
}
