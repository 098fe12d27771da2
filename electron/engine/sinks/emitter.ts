import { NO_FILTER } from '../../../shared/view-spec';
import { CHANGED, errorWithCode, FileError, isCancellation } from '../base/errors';
import { encodeName } from '../base/names';
import { isStale, type Descriptor } from '../base/snapshot';
import type { File } from '../files/file';
import type { Ledger } from '../files/ledger';
import { inOrder, type Starter } from '../threads/in-order';
import { planOf } from '../view/plan';
import { View } from '../view/view';
import type { LineCursor } from '../worker/block/streamed-line';
import { GAP, prefixOf, type OriginalStyle, type OutputStyle } from '../worker/output/style';
import type { LongPiece, Rendered } from '../worker/tasks/render';
import { codecFor } from '../worker/text/codec';
import { batchesOf } from './batches';
import type { SettledSpan, SpanOptions } from './dealer';
import { VerbatimReader } from './verbatim';

export interface EmitOptions extends SpanOptions {
  styleOf: (file: File) => OutputStyle;
}

/** Text in the encoding that a file's lines are written in. */
export function encodeFor(file: File, text: string, { asUtf8 }: OriginalStyle): Buffer {
  return codecFor(asUtf8 ? 'utf-8' : file.probe!.format.encoding).encode(text);
}

/** The terminator to give a line of this file that has none. */
export function terminatorOf(file: File): string {
  return file.lineEnd === 'crlf' ? '\r\n' : file.probe!.format.terminator;
}

/** Turns a view into bytes. Workers write runs of lines; what goes between runs is decided here. */
export class Emitter {
  last?: { file: File; line: number; isOpen: boolean };
  private header?: string;
  private readonly ledger: Ledger;
  private readonly verbatim: VerbatimReader;

  constructor(
    private readonly view: View,
    private readonly options: EmitOptions,
  ) {
    this.verbatim = new VerbatimReader(view.context.lanes.stalls, options.signal);
    this.ledger = view.context.catalog.ledger;
  }

  /** The first line of a span that has not been written. */
  stopIn({ file, lines }: SettledSpan): number {
    return Math.max(lines.from, this.last?.file === file ? this.last.line + 1 : 0);
  }

  async *emit(span: SettledSpan): AsyncGenerator<Uint8Array, void> {
    const records = yield* this.emitHeader(span);
    if (records) yield* this.emitLines(this.view, records, this.options.styleOf(span.file));
  }

  /** Writes a table's header, where it is due. Returns the rest of the span, if there is any. */
  async *emitHeader({ lines, ...span }: SettledSpan): AsyncGenerator<Uint8Array, SettledSpan | undefined> {
    const { file } = span;
    const { view } = this;
    const style = this.options.styleOf(file);
    // A range or a level keeps no header, which the records need all the same.
    const timed =
      view.time?.hasBounds || view.filter.entries
        ? view.time?.indexOf(file) && file.timing?.shape
        : undefined;
    const table = (view.fields?.shapeOf(file) ?? timed)?.scheme;
    if (style.kind !== 'original' || table?.kind !== 'table') return { ...span, lines };
    const { headerLine, leadingLines, names } = table;
    if (lines.to < leadingLines) return undefined;
    // Files with the same columns share one header.
    if (style.keepsHeader && headerLine !== undefined && this.header !== JSON.stringify(names)) {
      this.header = JSON.stringify(names);
      yield* this.emitLines(
        new View(view.context, NO_FILTER),
        { ...span, lines: { from: headerLine, to: leadingLines } },
        style,
      );
    }
    return lines.to > leadingLines
      ? { ...span, lines: { from: Math.max(lines.from, leadingLines), to: lines.to } }
      : undefined;
  }

  private async *emitLines(
    view: View,
    span: SettledSpan,
    style: OutputStyle,
  ): AsyncGenerator<Uint8Array, void> {
    const { executor, signal, onProgress } = this.options;
    const { file } = span;
    const isVerbatim =
      style.kind === 'original' && !style.asUtf8 && style.separator === undefined && !view.isFiltered;
    if (isVerbatim && 'fd' in file.handle) return yield* this.emitVerbatim(view, span, file.handle, style);
    for await (const { pieces, reached } of inOrder(executor, this.tasks(view, span, style), signal)) {
      for (const piece of pieces) {
        const joint = this.jointBefore(file, piece.firstLine, style);
        if (joint) yield joint;
        this.last = { file, line: piece.lastLine, isOpen: 'isOpen' in piece && piece.isOpen };
        if ('bytes' in piece) yield piece.bytes;
        else yield* this.emitLongLine(span, piece, style);
      }
      onProgress?.(span.bytesBefore + reached);
    }
  }

  /** Every line of a span as it is: one stretch of the file. */
  private async *emitVerbatim(
    view: View,
    { file, lines, bytesBefore }: SettledSpan,
    handle: Descriptor,
    style: OutputStyle,
  ): AsyncGenerator<Uint8Array, void> {
    const { signal, onProgress } = this.options;
    const planned = planOf(
      view,
      file,
      [lines.from, lines.to - 1].map((line) => file.index.lines.blockOf(line)),
    );
    const { markBytes } = planned.snapshot.format;
    const joint = this.jointBefore(file, lines.from, style);
    if (joint) yield joint;
    try {
      const { from, to, isOpen } = await this.ledger.read(
        file,
        'byteRange',
        { ...planned, lines },
        this.options,
      );
      let offset = from;
      for await (const bytes of this.verbatim.pieces(handle, markBytes + from, markBytes + to)) {
        signal.throwIfAborted();
        if (isStale(planned.snapshot, file.snapshot)) throw errorWithCode(CHANGED);
        yield bytes;
        onProgress?.(bytesBefore + (offset += bytes.length));
      }
      this.last = { file, line: lines.to - 1, isOpen };
    } catch (error) {
      throw isCancellation(error) || error instanceof FileError ? error : new FileError(file.path, error);
    }
  }

  private *tasks(
    view: View,
    span: SettledSpan,
    style: OutputStyle,
  ): Generator<Starter<{ pieces: Rendered[]; reached: number }>> {
    const { file, lastMatch } = span;
    for (const batch of batchesOf(view, span)) {
      yield async (signal) => {
        const work = { executor: this.options.executor, signal };
        const { pieces } = await this.ledger.read(file, 'render', { ...batch, style, lastMatch }, work);
        return { pieces, reached: batch.plans.at(-1)!.block * file.layout.blockBytes };
      };
    }
  }

  jointBefore(file: File, line: number, style: OutputStyle): Uint8Array | undefined {
    const { last } = this;
    if (!last) return undefined;
    if (style.kind === 'text') {
      const isNext = last.file === file && last.line + 1 === line;
      return style.marksGaps && !isNext ? Buffer.from(GAP) : undefined;
    }
    if (style.separator !== undefined) return encodeFor(file, style.separator, style);
    return last.isOpen ? encodeFor(last.file, terminatorOf(last.file), style) : undefined;
  }

  async *emitLongLine(
    { file, bytesBefore }: SettledSpan,
    line: Rendered & { longLine: number; isMatch: boolean },
    style: OutputStyle,
  ): AsyncGenerator<Uint8Array, void> {
    const { snapshot } = planOf(this.view, file, []);
    if (style.kind === 'text') yield Buffer.from(encodeName(prefixOf(style, line.firstLine, line.isMatch)));
    for (let cursor: LineCursor | undefined = { offset: line.longLine, carry: '' }; cursor;) {
      this.options.onProgress?.(bytesBefore + cursor.offset);
      const piece: LongPiece = await this.ledger.read(
        file,
        'renderPiece',
        { snapshot, cursor, style },
        this.options,
      );
      this.last!.isOpen = piece.isOpen;
      cursor = piece.next;
      yield piece.bytes;
    }
  }
}

/** One file of many never ends the search, and a followed one is about to be read again. Throws any other error on. */
export function passOver(error: unknown, view: View, file: File, { follows }: SpanOptions): void {
  if (!(error instanceof FileError && (view.document.isSet || follows))) throw error;
  const hasChanged = error.code === CHANGED && file.rules.isWatched;
  if (hasChanged && !follows) throw error;
  if (!hasChanged) view.context.catalog.ledger.fail(file, error);
}
