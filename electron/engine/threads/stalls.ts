/** A call that has taken this long is worth telling the user of. */
const WAITING_MILLISECONDS = 1000;

/** A thread that is seen in the same call to the disk this many times in a row is stuck. */
const STUCK_CHECKS = 3;
const CHECK_MILLISECONDS = 100;

/** Looks at a thread's count of calls from time to time. Tells for how long it has been stuck in one, or 0. */
export function watchCalls(calls: Int32Array, onCheck: (stuckFor: number) => void): NodeJS.Timeout {
  let [last, times] = [0, 0];
  return setInterval(() => {
    const now = Atomics.load(calls, 0);
    times = now % 2 !== 0 && now === last ? times + 1 : 1;
    last = now;
    onCheck(times >= STUCK_CHECKS ? STUCK_CHECKS * CHECK_MILLISECONDS : 0);
  }, CHECK_MILLISECONDS).unref();
}

/** The calls of one document that a disk or share has not answered. */
export class Stalls {
  /** Threads that are stuck in such a call. While there are any, the document gets no more. */
  stuckThreads = 0;
  private overdue = 0;
  private readonly whenFree = new Set<() => void>();

  constructor(private readonly onChange: () => void = () => undefined) {}

  get isWaiting(): boolean {
    return this.overdue > 0;
  }

  /** For an asynchronous call, which takes none of our threads. */
  watch<T>(call: Promise<T>): Promise<T> {
    return call.finally(this.begin(0));
  }

  /** Returns what to call once the thread is back. */
  addStuckThread(stuckFor: number): () => void {
    const end = this.begin(stuckFor);
    this.stuckThreads++;
    return () => {
      this.stuckThreads--;
      end();
      const listeners = this.stuckThreads === 0 ? [...this.whenFree] : [];
      for (const listener of listeners) if (this.whenFree.delete(listener)) listener();
    };
  }

  onceFree(listener: () => void): void {
    this.whenFree.add(listener);
  }

  /** For a call that is under way. Returns what to call once it is answered. */
  begin(alreadyFor: number): () => void {
    let isOverdue = false;
    const count = (step: number): void => {
      isOverdue = true;
      this.overdue += step;
      this.onChange();
    };
    const timer = setTimeout(count, WAITING_MILLISECONDS - alreadyFor, 1).unref();
    return () => (isOverdue ? count(-1) : clearTimeout(timer));
  }
}
