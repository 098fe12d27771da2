import { UserError } from '../../../shared/errors';
import { CHANGED, errorWithCode } from '../base/errors';
import type { File } from '../files/file';
import { inOrder, type Starter } from '../threads/in-order';
import { orderOf } from '../view/order/order-of';
import { planOf } from '../view/plan';
import type { View } from '../view/view';
import type { MergeStep } from '../worker/sort/merge';
import type { RankInput } from '../worker/tasks/sort';
import type { LongLinePayload, PayloadWish } from '../worker/tasks/sort-payloads';
import { BLOCKS_PER_TASK } from './batches';
import { Emitter, encodeFor, terminatorOf, type EmitOptions } from './emitter';
import { Runs } from './runs';
import { Sort } from './sort';

/** A selection is fetched so many rows at a time, since it may be given up as too large. */
const SELECTED_ROWS_AT_ONCE = 32_768;

class SortedEmitter {
  private readonly emitter: Emitter;
  /** Every payload starts with the separator, which the first row of all must not have. */
  private toSkip = 0;

  constructor(
    private readonly view: View,
    private readonly options: EmitOptions,
  ) {
    this.emitter = new Emitter(view, options);
  }

  async *all(): AsyncGenerator<Uint8Array, void> {
    const sort = new Sort(this.view, { ...this.options, between: undefined }, this.outputOf);
    try {
      await sort.read();
      this.options.onMisfits?.(sort.misfits);
      yield* this.headers();
      yield* this.write(sort.merge('payload'));
    } finally {
      sort.dispose();
    }
  }

  /** Some rows of the order that a window shows. */
  async *selection({ from, to }: { from: number; to: number }): AsyncGenerator<Uint8Array, void> {
    const { view, options } = this;
    const order = orderOf(view);
    yield* this.headers();
    for (let first = from; first < to; first += SELECTED_ROWS_AT_ONCE) {
      const byFile = new Map<File, [row: number, rank: number][]>();
      let rank = 0;
      for (const run of await order.runsOf(first, Math.min(SELECTED_ROWS_AT_ONCE, to - first), options)) {
        if (!byFile.has(run.file)) byFile.set(run.file, []);
        for (let row = run.first; row < run.first + run.count; row++)
          byFile.get(run.file)!.push([row, rank++]);
      }
      const runs = new Runs(view.context, { limit: Infinity }, options.signal);
      try {
        for await (const { bytes } of inOrder(options.executor, this.tasks(byFile), options.signal))
          await runs.add(bytes);
        yield* this.write(runs.merge('payload'));
      } finally {
        runs.dispose();
      }
      options.onProgress?.((view.document.totals().size * (first + rank - from)) / (to - from));
    }
  }

  private *tasks(
    byFile: Map<File, [row: number, rank: number][]>,
  ): Generator<Starter<{ bytes: Uint8Array }>> {
    const { view } = this;
    const { executor } = this.options;
    for (const [file, rows] of byFile) {
      const counts = view.countedIn(file).rows;
      const byBlock = new Map<number, RankInput['ranks'][number]>();
      for (const [row, rank] of rows.sort(([a], [b]) => a - b)) {
        const block = counts.blockOf(row);
        if (!byBlock.has(block)) byBlock.set(block, []);
        byBlock.get(block)!.push([row - counts.before(block), rank]);
      }
      for (const blocks = [...byBlock.keys()]; blocks.length > 0;) {
        const some = blocks.splice(0, BLOCKS_PER_TASK);
        const input = {
          ...planOf(view, file, some),
          ranks: some.map((block) => byBlock.get(block)!),
          output: this.outputOf(file),
        };
        yield (signal) => view.context.catalog.ledger.read(file, 'rankRows', input, { executor, signal });
      }
    }
  }

  private readonly outputOf = (file: File): PayloadWish => {
    const style = this.options.styleOf(file);
    if (style.kind === 'text') return { style: { ...style, marksGaps: false }, fileId: file.id };
    const separator = style.separator === undefined ? undefined : encodeFor(file, style.separator, style);
    return { style, fileId: file.id, separator, terminator: encodeFor(file, terminatorOf(file), style) };
  };

  /** Their rows would stand under one header, which only some of them follow. */
  private refuseMixedHeaders(files: File[]): void {
    const headerOf = (file: File): string => {
      const scheme = this.view.fields!.shapeOf(file)?.scheme;
      return scheme?.kind === 'table' && scheme.headerLine !== undefined ? JSON.stringify(scheme.names) : '';
    };
    const [first, ...others] = files.filter(
      (file) => this.options.styleOf(file).kind === 'original' && headerOf(file),
    );
    const odd = others.find((file) => headerOf(file) !== headerOf(first!));
    if (odd)
      throw new UserError(
        `${first!.path} and ${odd.path} have different columns, so their rows cannot be saved as one sorted table; --columns can line them up`,
      );
  }

  private async *headers(): AsyncGenerator<Uint8Array, void> {
    const { emitter } = this;
    const files = this.view.document.files.filter(
      (file) => file.snapshot && file.lineCount > 0 && !file.failure,
    );
    const having = files.filter((file) => this.view.countedIn(file).rows.total > 0);
    this.refuseMixedHeaders(having);
    for (const file of having.length > 0 ? having : files.slice(0, 1))
      yield* emitter.emitHeader({ file, lines: { from: 0, to: file.lineCount }, bytesBefore: 0 });
    const { separator, terminator } = files[0] ? this.outputOf(emitter.last?.file ?? files[0]) : {};
    if (!emitter.last) this.toSkip = separator?.length ?? 0;
    else if (emitter.last.isOpen && !separator && this.view.totals().rows > 0) yield terminator!;
  }

  private async *write(steps: AsyncIterable<MergeStep>): AsyncGenerator<Uint8Array, void> {
    const { emitter } = this;
    const rest = (bytes: Uint8Array): Uint8Array[] => {
      const skipped = Math.min(this.toSkip, bytes.length);
      this.toSkip -= skipped;
      return bytes.length > skipped ? [bytes.subarray(skipped)] : [];
    };
    for await (const { bytes, longLine } of steps) {
      yield* rest(bytes);
      if (!longLine) continue;
      const { offset, ...ref } = JSON.parse(Buffer.from(longLine).toString()) as LongLinePayload;
      const [file, { line }] = [this.view.document.fileOf(ref), ref];
      if (!file) throw errorWithCode(CHANGED);
      const { style, separator, terminator } = this.outputOf(file);
      if (separator) yield* rest(separator);
      emitter.last = { file, line, isOpen: false };
      const span = { file, lines: { from: line, to: line + 1 }, bytesBefore: 0 };
      yield* emitter.emitLongLine(
        span,
        { longLine: offset, isMatch: true, firstLine: line, lastLine: line },
        style,
      );
      if (emitter.last.isOpen && terminator && !separator) yield terminator;
    }
  }
}

/** A sorted view's rows as bytes. */
export function emitSorted(view: View, options: EmitOptions): AsyncGenerator<Uint8Array, void> {
  const emitter = new SortedEmitter(view, options);
  const rows = options.between?.rows;
  // Reading the file through is far quicker than fetching each row from its place.
  const isAll =
    !rows ||
    (rows.from === 0 &&
      rows.to > SELECTED_ROWS_AT_ONCE &&
      rows.to === view.sorted?.count &&
      rows.to === view.totals().rows);
  return isAll ? emitter.all() : emitter.selection(rows);
}
