import { ROW_TEXT_LIMIT } from '../../../../shared/limits';
import type { StyledSpan } from '../../../../shared/rows';
import { ESC, readStyles, stripEscapes } from '../text/ansi';
import type { Block } from './block';
import type { LineCursor, LongLine } from './streamed-line';

/** Text kept on each side of an excerpt of a streamed line, so that marks on its edges are found. */
const MARGIN = 4096;
const KEPT_LINES = 256;

/** A stretch of a line that contains the wanted excerpt. */
export interface Stretch {
  text: string;
  /** Where `text` starts in the line. */
  offset: number;
  /** Of the whole line, if its end has been read. */
  length?: number;
  styles: StyledSpan[];
}

interface Checkpoint extends LineCursor {
  column: number;
}

interface Trail {
  checkpoints: Checkpoint[];
  end?: { length: number; fileSize: number };
}

/** Where the pieces of recently shown long lines start, so that scrolling sideways reads one piece. */
const trails = new Map<string, Trail>();

function trailOf(line: LongLine, readingId: number): Trail {
  const key = `${readingId}:${line.start}`;
  const trail = trails.get(key) ?? { checkpoints: [{ offset: line.start, carry: '', column: 0 }] };
  trails.delete(key);
  trails.set(key, trail);
  if (trails.size > KEPT_LINES) trails.delete(trails.keys().next().value!);
  return trail;
}

function toStretch(raw: string, offset: number, column: number, rawEscapes: boolean): Stretch {
  if (rawEscapes || !raw.includes(ESC)) return { text: raw, offset, styles: [] };
  const text = stripEscapes(raw);
  const from = offset === 0 && text.length <= ROW_TEXT_LIMIT ? 0 : column - offset;
  const styles = readStyles(raw, from, from + ROW_TEXT_LIMIT).map((span) => ({
    ...span,
    start: span.start + offset,
    end: span.end + offset,
  }));
  return { text, offset, styles };
}

function streamedStretch({ longLine, access }: Block, column: number): Stretch {
  const { readingId, size, format } = access.snapshot;
  const trail = trailOf(longLine!, readingId);
  const { checkpoints } = trail;
  const from = Math.max(0, column - MARGIN);
  const to = column + ROW_TEXT_LIMIT + MARGIN;
  const stretch: Stretch = { text: '', offset: from, styles: [] };
  for (let at = checkpoints.findLastIndex((point) => point.column <= from); ; at++) {
    const point = checkpoints[at]!;
    if (point.column >= to) break;
    const { text: raw, next } = longLine!.readDecoded(point);
    const piece = toStretch(raw, point.column, column, format.rawEscapes);
    stretch.text += piece.text.slice(Math.max(0, from - point.column), to - point.column);
    stretch.styles.push(...piece.styles);
    const end = point.column + piece.text.length;
    if (!next) {
      trail.end = { length: end, fileSize: size };
      break;
    }
    checkpoints[at + 1] = { ...next, column: end };
  }
  return { ...stretch, length: trail.end?.fileSize === size ? trail.end.length : undefined };
}

/** Enough of a block's line to show it from `column` on: all of it, unless it is streamed. */
export function readStretch(block: Block, ordinal: number, column: number): Stretch {
  const joined = block.joinedAt(ordinal);
  if (joined) return { text: joined.text, offset: 0, length: joined.text.length, styles: [] };
  if (ordinal < block.loadedLines) {
    const stretch = toStretch(block.decodeLine(ordinal), 0, column, block.access.snapshot.format.rawEscapes);
    return { ...stretch, length: stretch.text.length };
  }
  const stretch = streamedStretch(block, column);
  // Escapes or a wide encoding can make a streamed line short, and short lines are always sent whole.
  return column > 0 && (stretch.length ?? Infinity) <= ROW_TEXT_LIMIT ? streamedStretch(block, 0) : stretch;
}
