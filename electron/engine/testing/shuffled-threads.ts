import { abortable } from '../base/abortable';
import { inlineExecutor, type Executor } from '../threads/executor';
import type { Lanes, Threads } from '../threads/lanes';
import { Stalls } from '../threads/stalls';

/** Tasks start and finish in an order that the seed decides, and get copies as they would on a real thread. */
export class ShuffledThreads implements Threads {
  private readonly waiting: (() => void)[] = [];

  constructor(private seed: number) {}

  lanes(): Lanes {
    const lane: Executor = {
      threads: 2,
      run: async (name, input, signal) => {
        const copy = structuredClone(input);
        await abortable(this.turn(), signal);
        const running = inlineExecutor.run(name, copy, signal).then((output) => structuredClone(output));
        await abortable(Promise.allSettled([running, this.turn()]), signal);
        return running;
      },
    };
    return {
      scan: lane,
      rows: lane,
      slow: lane,
      folders: lane,
      stalls: new Stalls(),
      startKeeper: () => this.keeper(),
      expect: () => undefined,
    };
  }

  /** One thread, so its tasks keep their order. */
  private keeper(): Executor {
    let last: Promise<unknown> = Promise.resolve();
    return {
      threads: 1,
      run: (name, input, signal) => {
        const running = last.then(() => this.turn()).then(() => inlineExecutor.run(name, input, signal));
        last = running.catch(() => undefined);
        return abortable(running, signal);
      },
    };
  }

  private turn(): Promise<void> {
    setImmediate(() => {
      this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
      this.waiting.splice(Math.floor((this.seed / 2 ** 32) * this.waiting.length), 1)[0]!();
    });
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** Threads on which `before` is awaited ahead of each task, to hold it up or to change the disk under it. */
export function threadsWith(before: (name: string, input: unknown) => unknown): Threads {
  const lanes = new ShuffledThreads(1).lanes();
  const lane: Executor = {
    threads: lanes.scan.threads,
    run: async (name, input, signal) => {
      await before(name, input);
      return lanes.scan.run(name, input, signal);
    },
  };
  return { lanes: () => ({ ...lanes, scan: lane, rows: lane, folders: lane }) };
}
