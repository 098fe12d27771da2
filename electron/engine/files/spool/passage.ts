import { abortable } from '../../base/abortable';
import { Ring } from '../../base/ring';
import type { Handle } from '../../base/snapshot';
import type { File } from '../file';
import type { FileState } from '../file-state';
import type { Tape, Tapes } from './tapes';

const MAX_OPENINGS = 16;
const OPENING_BYTES = 256 * 1024;

interface Placing {
  file: FileState;
  /** In the ring. */
  base: number;
  /** The file's bytes before this offset are no longer needed. */
  neededFrom: number;
  /** Set once it has moved to a tape, with the position in the ring at which that starts. */
  spilt?: { tape: Tape; start: number };
}

/**
 * A ring through which files pass one after another, for an answer that reads them once. What has to stay past its
 * size moves to a tape.
 */
export class Passage {
  readonly ring: Ring;
  /** Told when there may be room again. */
  onRoom?: () => void;
  /** Oldest first. */
  private inRing: Placing[] = [];
  private latest?: Placing;
  /** How much of the ring has been taken in. The writer may be further. */
  private end = 0;
  private turn: Promise<unknown> = Promise.resolve();

  /** `openings` gets the first bytes of the first files, which can still be looked at when the rest has gone by. */
  constructor(
    capacity: number,
    private readonly tapes: Tapes,
    private readonly openings: Map<File, Ring>,
  ) {
    this.ring = Ring.of(capacity);
  }

  /** Nothing more can come until something is freed or spilt. */
  get isFull(): boolean {
    return this.ring.room === 0 && this.end === this.ring.end && this.inRing.length > 0;
  }

  /** The latest file goes to the disk. */
  get isSpilling(): boolean {
    return this.latest?.spilt !== undefined;
  }

  /** Before a writer starts. The last one may have been stopped with bytes that nobody took in. */
  clear(): void {
    this.end = this.ring.end;
    this.freeRing();
  }

  /** Says whose the bytes from here on are. Returns how to get its handle, which changes if it moves. */
  begin(file: FileState): () => Handle {
    const placing = (this.latest = { file, base: this.end, neededFrom: 0 });
    this.inRing.push(placing);
    if (this.openings.size < MAX_OPENINGS) this.openings.set(file, Ring.of(OPENING_BYTES));
    return () => this.handleOf(placing);
  }

  /** Takes in the latest file, of which so many bytes have been written. */
  takeIn(bytes: number): Promise<void> {
    const placing = this.latest!;
    return this.inTurn(async () => {
      const pieces = this.ring.piecesOf(this.end, placing.base + bytes);
      for (const piece of pieces) this.openings.get(placing.file)?.write(piece);
      await placing.spilt?.tape.append(pieces);
      this.end = placing.base + bytes;
      this.freeRing();
    });
  }

  /** Moves what is in the ring to a tape, where the latest file then goes on. */
  spill(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.isFull) return;
      const moving = [...this.inRing];
      const { floor: start, end } = this.ring;
      const tape = await this.tapes.startFor(moving.map(({ file }) => file));
      await tape.append(this.ring.piecesOf(start, end));
      for (const placing of moving) {
        placing.spilt = { tape, start };
        placing.file.change({ handle: this.handleOf(placing) });
      }
      this.inRing = this.inRing.filter(({ spilt }) => !spilt);
      this.freeRing();
    });
  }

  freeBefore(file: FileState, offset: number): void {
    const placing = this.inRing.find((each) => each.file === file);
    if (!placing) return;
    placing.neededFrom = offset;
    this.freeRing();
  }

  /** The file must not be being written. */
  free(file: FileState): void {
    this.inRing = this.inRing.filter((placing) => placing.file !== file);
    this.freeRing();
  }

  whenRoom(signal: AbortSignal): Promise<void> {
    return abortable(
      new Promise<void>((resolve) => (this.onRoom = () => this.ring.room > 0 && resolve())),
      signal,
    );
  }

  /** Resolves once nothing is being copied. */
  settled(): Promise<unknown> {
    return this.turn;
  }

  private handleOf({ base, spilt }: Placing): Handle {
    return spilt ? spilt.tape.handleAt(base - spilt.start) : { ring: this.ring.buffer, base };
  }

  private freeRing(): void {
    const [first, next] = this.inRing;
    this.ring.freeBefore(
      Math.min(this.end, first ? first.base + first.neededFrom : Infinity, next?.base ?? Infinity),
    );
    this.onRoom?.();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const working = this.turn.then(work);
    this.turn = working.catch(() => undefined);
    return working;
  }
}
