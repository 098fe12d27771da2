import { EventEmitter, once } from 'node:events';
import { cancellation } from '../../base/errors';
import type { Stalls } from '../../threads/stalls';
import { Unpacker } from '../../threads/unpacker';

/** A thread keeps its decoders' memory, so one that has had no work for this long is ended. */
const IDLE_MILLISECONDS = 1000;

/** A thread that is taken on first use. */
export interface Lease {
  get: () => Unpacker;
  /** Pauses it alone, or lets it go on. */
  hold: (holds: boolean) => void;
  release: () => void;
}

/** A document's unpacking threads, which start when they are needed, and pause together. */
export class Crew {
  isPaused = false;
  /** With whether each is held. */
  private readonly busy = new Map<Unpacker, boolean>();
  private readonly idle: Unpacker[] = [];
  private readonly events = new EventEmitter();
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly stalls: Stalls,
    private readonly isForWindow: boolean,
  ) {}

  lease(): Lease {
    let thread: Unpacker | undefined;
    let isHeld = false;
    const hold = (holds = isHeld): void => {
      isHeld = holds;
      if (thread) this.busy.set(thread, isHeld);
      thread?.setPaused(isHeld || this.isPaused);
    };
    const get = (): Unpacker => {
      thread ??= this.take();
      hold();
      return thread;
    };
    return { get, hold, release: () => thread && this.giveBack(thread) };
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    for (const [thread, isHeld] of this.busy) thread.setPaused(isPaused || isHeld);
    if (!isPaused) this.events.emit('resume');
  }

  async whenResumed(signal: AbortSignal): Promise<void> {
    if (this.isPaused) await once(this.events, 'resume', { signal });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await Promise.all([...this.busy.keys(), ...this.idle].map((thread) => thread.close()));
  }

  private take(): Unpacker {
    if (this.isClosed) throw cancellation();
    return this.idle.pop() ?? new Unpacker(this.stalls, this.isForWindow);
  }

  private giveBack(thread: Unpacker): void {
    this.busy.delete(thread);
    if (thread.isLost) return void thread.close();
    this.idle.push(thread);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.idle.splice(0).map((each) => each.close()), IDLE_MILLISECONDS).unref();
  }
}
