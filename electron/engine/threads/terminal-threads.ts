import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { inlineExecutor, type Executor } from './executor';
import { guarded, type GuardOptions } from './guarded';
import type { Lanes, Threads } from './lanes';
import { Pool } from './pool';
import { Stalls } from './stalls';

/** Below this size, the calling thread is done before a worker has started. */
const WORKER_THRESHOLD_BYTES = 48 * 1024 * 1024;

/**
 * Node 20 optimises a function so early that compiling takes a third of a run of one second. Set any sooner, this
 * would make each worker turn away its compiled code.
 */
function optimiseOnlyHotCode(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=500000');
}

/** Runs tasks on the calling thread, until there is enough to read that workers pay, and one has started. */
export class TerminalThreads implements Threads {
  private pool?: Pool;
  private turn: Promise<unknown> = Promise.resolve();

  /** `guarding` is for an answer that runs a user's regular expression, which no key press will end. */
  constructor(private readonly guarding?: GuardOptions) {}

  lanes(): Lanes {
    const threads = (): number => this.pool?.threads ?? 1;
    const scan: Executor = {
      get threads() {
        return threads();
      },
      run: this.run,
    };
    const expect = (bytes: number): void => {
      if (bytes <= WORKER_THRESHOLD_BYTES || this.pool) return;
      this.pool = new Pool();
      void this.pool.start().then(optimiseOnlyHotCode);
    };
    return {
      scan: this.guarding ? guarded(scan, this.guarding) : scan,
      rows: inlineExecutor,
      slow: inlineExecutor,
      folders: inlineExecutor,
      startKeeper: () => inlineExecutor,
      stalls: new Stalls(),
      expect,
    };
  }

  private readonly run: Executor['run'] = (name, input, signal) => {
    const { pool } = this;
    if (!pool) return inlineExecutor.run(name, input, signal);
    if (pool.hasStarted) return pool.run(name, input, signal);
    // One in each turn, so that a worker can be heard to be ready in between.
    const turn = (this.turn = this.turn.then(() => (pool.hasStarted ? undefined : nextTurn())));
    return turn.then(() => (pool.hasStarted ? pool : inlineExecutor).run(name, input, signal));
  };
}
