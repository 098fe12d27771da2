import { EventEmitter, once } from 'node:events';
import { cancellation } from '../../base/errors';
import type { Stalls } from '../../threads/stalls';
import { Unpacker } from '../../threads/unpacker';

/** A thread keeps its decoders' memory, so one that has had no work for this long is ended. */
const IDLE_MILLISECONDS = 1000;

/** A document's unpacking threads, which start when they are needed, and pause together. */
export class Crew {
  isPaused = false;
  private readonly busy = new Set<Unpacker>();
  private readonly idle: Unpacker[] = [];
  private readonly events = new EventEmitter();
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly stalls: Stalls,
    private readonly isForWindow: boolean,
  ) {}

  /** The thread is taken on first use. */
  lease(): { get: () => Unpacker; release: () => void } {
    let thread: Unpacker | undefined;
    return { get: () => (thread ??= this.take()), release: () => thread && this.giveBack(thread) };
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    for (const thread of this.busy) thread.setPaused(isPaused);
    if (!isPaused) this.events.emit('resume');
  }

  async whenResumed(signal: AbortSignal): Promise<void> {
    if (this.isPaused) await once(this.events, 'resume', { signal });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await Promise.all([...this.busy, ...this.idle].map((thread) => thread.close()));
  }

  private take(): Unpacker {
    if (this.isClosed) throw cancellation();
    const thread = this.idle.pop() ?? new Unpacker(this.stalls, this.isForWindow);
    thread.setPaused(this.isPaused);
    this.busy.add(thread);
    return thread;
  }

  private giveBack(thread: Unpacker): void {
    this.busy.delete(thread);
    if (thread.isLost) return void thread.close();
    this.idle.push(thread);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.idle.splice(0).map((each) => each.close()), IDLE_MILLISECONDS).unref();
  }
}
