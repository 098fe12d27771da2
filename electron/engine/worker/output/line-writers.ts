import { isUtf8 } from 'node:buffer';
import { showControls } from '../../../../shared/placeholders';
import { encodeName } from '../../base/names';
import { readInto } from '../../base/read';
import type { Access } from '../block/access';
import type { Block } from '../block/block';
import { HAS_NON_ASCII } from '../kernel/flags';
import { heap, Scratch } from '../kernel/kernel';
import { LineSet } from '../match/line-set';
import { decode } from '../text/codec';
import { CR, LF, textEndOf } from '../text/plain-text';
import type { ByteBuilder } from './byte-builder';
import { Painter } from './paint';
import { GAP, prefixOf, type OriginalStyle, type TextStyle } from './style';

/** Loaded lines of one block that are to be written. */
export interface LineBatch {
  block: Block;
  firstLine: number;
  /** `all` spares listing them. */
  ordinals: number[] | 'all';
  isMatch: (ordinal: number) => boolean;
  /** The line written just before these, if any. */
  previousLine?: number;
  /** Called before anything is written of each line. */
  onLine?: (ordinal: number) => void;
}

const NEWLINE = Uint8Array.of(LF);
const textLines = new LineSet();
const scratch = new Scratch();
const NO_TEXT = { start: 0, end: 0, terminator: LF, flags: 0 };

export function listed({ block, ordinals }: LineBatch): number[] {
  return ordinals === 'all' ? Array.from({ length: block.loadedLines }, (_, ordinal) => ordinal) : ordinals;
}

export function writeText(out: ByteBuilder, batch: LineBatch, style: TextStyle): void {
  const { block, firstLine } = batch;
  const text = block.start === block.end ? NO_TEXT : block.text();
  const bytes = heap.bytes.subarray(text.start, text.end);
  const needsDecoding =
    style.placeholders ||
    style.colouring !== undefined ||
    ((text.flags & HAS_NON_ASCII) !== 0 && !isUtf8(bytes));
  const hasPrefix = style.lineNumbers || style.path !== undefined;
  const hasStrayBytes = typeof encodeName(style.path ?? '') !== 'string';
  const isVerbatim = !needsDecoding && !hasPrefix && text.terminator === LF && !bytes.includes(CR);
  if (isVerbatim && batch.ordinals === 'all') return out.copy(bytes);

  const { ends } = textLines.fillWithAll(text);
  const painter = style.colouring && new Painter(block, style.colouring);
  let { previousLine } = batch;
  for (const ordinal of listed(batch)) {
    const line = firstLine + ordinal;
    batch.onLine?.(ordinal);
    if (style.marksGaps && previousLine !== undefined && line > previousLine + 1) out.write(GAP);
    previousLine = line;
    if (hasStrayBytes) out.copy(Buffer.from(encodeName(prefixOf(style, line, batch.isMatch(ordinal)))));
    else if (hasPrefix) out.write(prefixOf(style, line, batch.isMatch(ordinal)));
    const joined = block.joinedAt(ordinal)?.text;
    if (joined !== undefined || needsDecoding) {
      const decoded = joined ?? block.lineText(ordinal);
      const shown = style.placeholders ? showControls(decoded) : decoded;
      const painted = painter?.paint(shown, ordinal, batch.isMatch(ordinal)) ?? shown;
      out.write(joined === undefined ? painted : painted.replaceAll('\r\n', '\n'));
    } else {
      const start = ordinal === 0 ? text.start : ends[ordinal - 1]! + 1;
      out.copy(heap.bytes, start, textEndOf(text, start, ends[ordinal]!));
    }
    out.copy(NEWLINE);
  }
}

export function copyOriginal(
  out: ByteBuilder,
  access: Access,
  start: number,
  end: number,
  style: OriginalStyle,
): void {
  if (style.asUtf8 && access.snapshot.format.encoding !== 'utf-8')
    out.write(decode(access.codec, start, end, access.findings));
  else out.copy(heap.bytes, start, end);
}

function copyFromFile(
  out: ByteBuilder,
  access: Access,
  from: number,
  to: number,
  style: OriginalStyle,
): void {
  const start = scratch.reserve(to - from);
  readInto(access.handle, heap.bytes, start, to - from, access.snapshot.format.markBytes + from);
  copyOriginal(out, access, start, start + to - from, style);
}

export function writeOriginal(out: ByteBuilder, batch: LineBatch, style: OriginalStyle): void {
  const { block } = batch;
  const { access } = block;
  if (style.separator === undefined && batch.ordinals === 'all')
    return copyOriginal(out, access, block.start, block.end, style);
  const joint =
    style.separator === undefined
      ? undefined
      : style.asUtf8
        ? Buffer.from(style.separator)
        : access.codec.encode(style.separator);
  const bounds = block.lineBounds();
  let followsLine = batch.previousLine !== undefined;
  for (const ordinal of listed(batch)) {
    batch.onLine?.(ordinal);
    if (joint && followsLine) out.copy(joint);
    followsLine = true;
    const joined = block.joinedAt(ordinal);
    if (joined) copyFromFile(out, access, joined.start, joint ? joined.last.textEnd : joined.last.end, style);
    else
      copyOriginal(
        out,
        access,
        bounds[ordinal]!,
        joint ? block.textEnd(ordinal) : bounds[ordinal + 1]!,
        style,
      );
  }
}
