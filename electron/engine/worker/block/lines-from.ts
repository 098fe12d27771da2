import { Scratch } from '../kernel/kernel';
import { stripEscapes } from '../text/ansi';
import { decode } from '../text/codec';
import type { Access } from './access';
import { LongLine } from './streamed-line';

const scratch = new Scratch();
const PIECE_BYTES = 4096;

export interface ReadLine {
  text: string;
  ending: string;
  /** The offsets at which its text and its terminator end. */
  textEnd: number;
  end: number;
  /** The file ends before the line does. */
  isOpen: boolean;
}

/** Lines from an offset on, whichever blocks they lie in. One of more than `limit` units is cut, and is the last. */
export function* linesFrom(whole: Access, offset: number, limit: number): Generator<ReadLine> {
  const { snapshot, codec, findings } = whole;
  const layout = { ...snapshot.layout, longLineBytes: Math.min(PIECE_BYTES, snapshot.layout.longLineBytes) };
  const reader = new LongLine({ ...whole, snapshot: { ...snapshot, layout } }, offset, scratch);
  let raw = '';
  for (let at = offset; at < snapshot.size;) {
    const { start, textEnd, end, nextOffset, isLast } = reader.readRaw(at);
    raw += decode(codec, start, textEnd, findings);
    at = nextOffset;
    if (!isLast && raw.length <= limit) continue;
    const text = snapshot.format.rawEscapes ? raw : stripEscapes(raw);
    yield {
      text,
      ending: decode(codec, textEnd, end, findings),
      textEnd: at - (end - textEnd),
      end: at,
      isOpen: reader.reachedOpenEnd,
    };
    if (!isLast) return;
    raw = '';
  }
}
