import { comesBefore, MergeQueue, type Head } from '../base/merge-queue';
import type { File } from '../files/file';
import { BEFORE_ALL } from '../files/time/time-index';
import type { Work } from '../threads/executor';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';
import { ByteBuilder } from '../worker/output/byte-builder';
import { GAP, type OutputStyle } from '../worker/output/style';
import type { Planned } from '../worker/tasks/planned';
import type { Rendered } from '../worker/tasks/render';
import { batchesOf, BLOCKS_PER_TASK } from './batches';
import type { SettledSpan } from './dealer';
import { Emitter, passOver, type EmitOptions } from './emitter';
import { spansTogether } from './spans';

/** All the files that overlap in time have a batch in hand and one coming, and share about this many blocks. */
const BLOCKS_IN_HAND = 256;
const OUTPUT_BYTES = 256 * 1024;

/** One file's rendered rows, in its own order. */
class Stream implements Head {
  reach: number;
  piece?: Rendered;
  row = 0;
  private pieces: Rendered[] = [];
  private coming?: Promise<Rendered[] | undefined>;
  private readonly batches: Iterator<Planned & { lines: LineSpan }>;

  constructor(
    private readonly view: View,
    readonly span: SettledSpan,
    readonly order: number,
    readonly style: OutputStyle,
    scale: number,
    private readonly work: Work,
  ) {
    const { file, lines } = span;
    this.batches = batchesOf(view, span, () => scale);
    this.reach = view.time!.indexOf(file)?.reachAfter(file.index.lines.blockOf(lines.from) - 1) ?? BEFORE_ALL;
  }

  /** Returns whether there is another. */
  async nextPiece(): Promise<boolean> {
    while (this.pieces.length === 0) {
      const pieces = await (this.coming ?? this.render());
      if (!pieces) return false;
      this.pieces = pieces;
      this.coming = this.render();
      this.coming.catch(() => undefined);
    }
    this.piece = this.pieces.shift()!;
    this.row = 0;
    this.reach = this.piece.rows!.reaches[0]!;
    return true;
  }

  private async render(): Promise<Rendered[] | undefined> {
    const { span, style, view } = this;
    const batch = this.batches.next();
    if (batch.done) return undefined;
    const input = { ...batch.value, style, lastMatch: span.lastMatch, withReaches: true };
    return (await view.context.catalog.ledger.read(span.file, 'render', input, this.work)).pieces;
  }
}

class Merger {
  private readonly emitter: Emitter;
  private out = new ByteBuilder(OUTPUT_BYTES);
  /** For gaps, which are within a file. Other files' lines between two that follow each other are none. */
  private readonly lastLines = new WeakMap<File, number>();

  constructor(
    private readonly view: View,
    private readonly options: EmitOptions,
  ) {
    this.emitter = new Emitter(view, options);
  }

  async *merge(all: SettledSpan[]): AsyncGenerator<Uint8Array, void> {
    const { view, options, emitter } = this;
    const byFile = new Map<File, SettledSpan>();
    for (const span of all)
      byFile.set(span.file, {
        ...span,
        lines: { from: byFile.get(span.file)?.lines.from ?? span.lines.from, to: span.lines.to },
      });
    const scale = Math.min(BLOCKS_PER_TASK, Math.ceil(BLOCKS_IN_HAND / byFile.size)) / BLOCKS_PER_TASK;
    const streams: Stream[] = [];
    for (const [order, file] of view.document.files.entries()) {
      const span = byFile.has(file) ? yield* emitter.emitHeader(byFile.get(file)!) : undefined;
      if (span) streams.push(new Stream(view, span, order, options.styleOf(file), scale, options));
    }
    const queue = new MergeQueue(streams);
    let written = 0;
    for (let stream = queue.top; stream; stream = queue.top) {
      const { piece, span, style } = stream;
      let hasEnded = false;
      try {
        if (!piece) hasEnded = !(await stream.nextPiece());
        else if ('bytes' in piece) this.copyRun(stream, piece, queue.rival);
        else {
          this.beginRun(stream, piece);
          yield this.flush();
          yield* emitter.emitLongLine(span, piece, style);
          stream.piece = undefined;
        }
      } catch (error) {
        passOver(error, view, span.file, options);
        hasEnded = true;
      }
      queue.update(hasEnded);
      if (this.out.length < OUTPUT_BYTES) continue;
      options.onProgress?.(Math.min(view.document.totals().size, (written += this.out.length)));
      yield this.flush();
    }
    if (this.out.length > 0) yield this.flush();
  }

  private flush(): Uint8Array {
    const bytes = this.out.finish();
    this.out = new ByteBuilder(OUTPUT_BYTES);
    return bytes;
  }

  /** Within a piece, a row brings its own separator or gap. */
  private beginRun({ span: { file }, style, row }: Stream, piece: Rendered): void {
    const { emitter } = this;
    const hasOwn = row > 0 && style.kind === 'original' && style.separator !== undefined;
    const joint =
      style.kind === 'text' || hasOwn ? undefined : emitter.jointBefore(file, piece.firstLine, style);
    if (joint) this.out.copy(joint);
    if (row === 0) {
      const skips = piece.firstLine > (this.lastLines.get(file) ?? (emitter.last ? -1 : Infinity)) + 1;
      if (style.kind === 'text' && style.marksGaps && skips) this.out.write(GAP);
      this.lastLines.set(file, piece.lastLine);
    }
    if (emitter.last?.file !== file || emitter.last.isOpen)
      emitter.last = { file, line: piece.lastLine, isOpen: false };
  }

  private copyRun(
    stream: Stream,
    piece: Rendered & { bytes: Uint8Array; isOpen: boolean },
    rival?: Head,
  ): void {
    const { offsets, reaches } = piece.rows!;
    this.beginRun(stream, piece);
    let end = stream.row + 1;
    while (end < reaches.length && comesBefore(reaches[end]!, stream.order, rival)) end++;
    this.out.copy(piece.bytes, offsets[stream.row], offsets[end] ?? piece.bytes.length);
    stream.row = end;
    if (end < reaches.length) return void (stream.reach = reaches[end]!);
    this.emitter.last!.isOpen = piece.isOpen;
    stream.piece = undefined;
  }
}

/** A merged view's rows as bytes. */
export async function* emitMerged(view: View, options: EmitOptions): AsyncGenerator<Uint8Array, void> {
  const merger = new Merger(view, options);
  for await (const spans of spansTogether(view, options)) yield* merger.merge(spans);
}
