import { isCancellation } from '../base/errors';
import type { File } from '../files/file';
import { dropAfter, type IndexCache } from '../files/remember/index-cache';
import { Shelf } from '../files/remember/shelf';
import { writeEntry } from '../files/remember/write-entry';
import type { Executor, Work } from '../threads/executor';
import { inOrder, type Starter } from '../threads/in-order';
import { indexSteps } from '../view/pass';
import { planOf } from '../view/plan';
import type { View } from '../view/view';
import { SIGNATURE_BITS } from '../worker/kernel/flags';
import { addFacts, bytesFor, rowBytesFor, type BlockFacts, type Segment } from '../worker/remember/segment';

const BLOCKS_PER_TASK = 512;

/** The rows of some blocks' signatures. `first` is a multiple of eight. */
interface Tile {
  first: number;
  count: number;
  bytes: Uint8Array;
}

interface BuildOptions extends Work {
  /** Counts the lines too. Otherwise it goes only as far as another scan has counted them. */
  indexes: boolean;
  onStep?: () => void;
}

/** An idle app may collect no garbage for hours. Node 20 lacks the means, and the terminal does not stay. */
function free({ buffer }: Uint8Array): void {
  (buffer as { transfer?: (bytes: number) => unknown }).transfer?.(0);
}

/** Builds or extends the segments of one file, in the cache or on a shelf. It keeps one segment in memory, whatever the file's size. */
export class Builder {
  /** The segment being filled, with rows of full length. It goes on from `basis`. */
  private open?: { buffer: Uint8Array; first: number; end: number; basis: readonly Segment[] };

  /** `view` is that of all lines. */
  constructor(
    private readonly view: View,
    readonly file: File,
    readonly store: IndexCache | Shelf,
  ) {}

  get blocksDone(): number {
    return this.isCurrent ? this.open!.end : this.file.signedBlocks;
  }

  /** A file takes a new list of segments when it is read in another way, or loses its index. */
  private get isCurrent(): boolean {
    return this.open?.basis === this.file.segments;
  }

  /** Signs all that there is, writing each segment that fills. It goes on from where it was stopped. */
  async run(options: BuildOptions): Promise<void> {
    const { executor, signal, onStep } = options;
    do {
      if (!this.isCurrent) await this.reopen(executor, signal);
      for await (const tile of inOrder(executor, this.tasks(options), signal)) {
        if (!this.isCurrent) break;
        this.place(tile);
        if (this.open!.end % this.file.layout.segmentBlocks === 0) await this.write(executor);
        onStep?.();
      }
    } while (!this.isCurrent);
  }

  /** Writes the segment that has not filled, and lets go of it. */
  async finish(executor: Executor): Promise<void> {
    const { file, open } = this;
    try {
      const isNews = this.blocksDone > file.signedBlocks || file.segments.length === 0;
      if (this.isCurrent && file.probe && isNews) await this.write(executor);
    } finally {
      this.open = undefined;
      if (open) free(open.buffer);
    }
  }

  /** Takes up a last segment that has not filled, so that a growing file does not gather many small ones. */
  private async reopen(executor: Executor, signal: AbortSignal): Promise<void> {
    const { segments, signedBlocks, layout } = this.file;
    const first = signedBlocks - (signedBlocks % layout.segmentBlocks);
    const last = segments.find((segment) => segment.first === first);
    const rows =
      last &&
      (await executor.run('readAllRows', last, signal).catch(async (error: unknown) => {
        if (isCancellation(error)) throw error;
        await dropAfter(error, last);
        this.view.context.catalog.ledger.setSegments(this.file, []);
      }));
    this.open = {
      buffer: this.open?.buffer ?? new Uint8Array(bytesFor(layout.segmentBlocks)),
      first,
      end: first,
      basis: segments,
    };
    if (rows) this.place({ first, count: last.blocks, bytes: rows.bytes });
  }

  private async *tasks({ indexes, ...options }: BuildOptions): AsyncGenerator<Starter<Tile>> {
    const { file, view } = this;
    const { segmentBlocks } = file.layout;
    // Not the view's scan, which would wait for every pipe and archive before this file.
    const steps = indexes ? indexSteps(view, file, options.signal) : undefined;
    try {
      for (let done = this.open!.end, isCounted = false; !isCounted;) {
        isCounted = (await steps?.next())?.done ?? true;
        while (done < file.stableBlocks) {
          const first = done - (done % 8);
          const full = Math.min(BLOCKS_PER_TASK, segmentBlocks - (first % segmentBlocks));
          const count = Math.min(full, file.stableBlocks - first);
          if (count < full && !isCounted) break;
          yield this.signing(first, count, options.executor);
          done = first + count;
        }
      }
    } finally {
      await steps?.return(undefined);
    }
  }

  private signing(first: number, count: number, executor: Executor): Starter<Tile> {
    const { file, view } = this;
    const blocks = Array.from({ length: count }, (_, at) => first + at);
    const planned = planOf(
      view,
      file,
      blocks.filter((block) => file.index.lines.get(block) > 0),
    );
    return async (signal) => {
      const { bytes } = await view.context.catalog.ledger.read(
        file,
        'sign',
        { ...planned, first, count },
        { executor, signal },
      );
      return { first, count, bytes };
    };
  }

  private place({ first, count, bytes }: Tile): void {
    const open = this.open!;
    const inBytes = [
      rowBytesFor(this.file.layout.segmentBlocks),
      rowBytesFor(count),
      (first - open.first) / 8,
    ];
    // Whole words go four times as fast.
    const Unit = inBytes.every((each) => each % 4 === 0) ? Int32Array : Uint8Array;
    const [rowUnits, tileUnits, offset] = inBytes.map((each) => each / Unit.BYTES_PER_ELEMENT) as [
      number,
      number,
      number,
    ];
    const rows = new Unit(open.buffer.buffer as ArrayBuffer, 0, SIGNATURE_BITS * rowUnits);
    const tile = new Unit(bytes.buffer as ArrayBuffer);
    for (let from = 0, start = offset; from < tile.length; start += rowUnits) {
      for (let to = start; to < start + tileUnits;) rows[to++] = tile[from++]!;
    }
    open.end = first + count;
    free(bytes);
  }

  private async write(executor: Executor): Promise<void> {
    const { file, store } = this;
    const { buffer, first, end } = this.open!;
    const blocks = end - first;
    const [full, used] = [rowBytesFor(file.layout.segmentBlocks), rowBytesFor(blocks)];
    for (let bit = 1; bit < SIGNATURE_BITS && used < full; bit++)
      buffer.copyWithin(bit * used, bit * full, bit * full + used);
    this.open = undefined;
    const content = addFacts(buffer, factsOf(file, first, blocks));
    if (store instanceof Shelf) await store.add(file, { first, blocks, content });
    else await writeEntry(store, file, { first, blocks, content }, executor);
    if (file.signedBlocks === end) this.open = { buffer, first: end, end, basis: file.segments };
  }
}

function factsOf({ index, starts, isWalked }: File, first: number, count: number): BlockFacts {
  return {
    lines: index.lines.copy(first, count),
    flags: index.flags.copy(first, count),
    starts: isWalked ? starts.offsets.copy(first, count + 1) : undefined,
  };
}
