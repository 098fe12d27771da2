import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { UserError } from '../../../shared/errors';
import type { TaskInput, TaskName, TaskOutput } from '../worker/tasks/tasks';
import type { Executor } from './executor';
import { PoolWorker, type Job } from './pool-worker';
import { TASKS_PER_WORKER } from './protocol';
import type { Stalls } from './stalls';

/** Memory bandwidth runs out before this many cores do, and each worker costs about 12 MiB. */
const MAX_THREADS = 16;
/** A task that kills this many workers is itself the cause. */
const MAX_CRASHES = 2;

/** Worker threads that start when needed and are replaced when stuck or dead. One that waits on a disk is set aside. */
export class Pool implements Executor {
  private readonly workers = new Set<PoolWorker>();
  private readonly queue = new Set<Job>();
  private isClosed = false;

  constructor(
    readonly threads = Math.min(availableParallelism(), MAX_THREADS),
    private readonly givesWay = false,
  ) {}

  run<Name extends TaskName>(
    name: Name,
    input: TaskInput<Name>,
    signal: AbortSignal,
    stalls?: Stalls,
  ): Promise<TaskOutput<Name>> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const cancel = (): void => {
        this.queue.delete(job);
        reject(signal.reason as Error);
        for (const worker of this.workers) worker.passOnCancellations();
      };
      const settling =
        <T>(settle: (value: T) => void) =>
        (value: unknown): void => {
          signal.removeEventListener('abort', cancel);
          settle(value as T);
        };
      const job: Job = {
        name,
        input,
        signal,
        stalls,
        crashes: 0,
        resolve: settling(resolve),
        reject: settling(reject),
      };
      setMaxListeners(0, signal);
      signal.addEventListener('abort', cancel, { once: true });
      this.queue.add(job);
      this.dispatch();
    });
  }

  /** The pool for one document, whose stuck threads then delay nobody else. */
  laneFor(stalls: Stalls): Executor {
    return { threads: this.threads, run: (name, input, signal) => this.run(name, input, signal, stalls) };
  }

  /** Some thread could take a task at once. */
  get hasStarted(): boolean {
    return [...this.workers].some(({ isReady }) => isReady);
  }

  /** Resolves once every thread has loaded its code. One that cannot start says so with its first task. */
  async start(): Promise<void> {
    while (this.workers.size < this.threads) this.startWorker();
    await Promise.all([...this.workers].map(({ ready }) => ready));
  }

  /** Starts every thread and loads its code, ahead of the first real work. */
  async warmUp(): Promise<void> {
    const { signal } = new AbortController();
    await Promise.all(Array.from({ length: this.threads }, () => this.run('warmUp', undefined, signal)));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([...this.workers].map((worker) => worker.stop()));
  }

  private readonly dispatch = (): void => {
    for (const job of this.queue) {
      if (job.stalls?.stuckThreads) {
        job.stalls.onceFree(this.dispatch);
        continue;
      }
      const worker = this.freestWorker();
      if (!worker) return;
      this.queue.delete(job);
      worker.hand(job);
    }
  };

  /** They go first. */
  private queueAgain(jobs: Job[]): void {
    const waiting = [...jobs.filter((job) => !job.signal.aborted), ...this.queue];
    this.queue.clear();
    for (const job of waiting) this.queue.add(job);
    this.dispatch();
  }

  private freestWorker(): PoolWorker | undefined {
    if (this.isClosed) return undefined;
    const usable = [...this.workers].filter((worker) => !worker.isSetAside);
    const [freest] = usable.sort((a, b) => a.load - b.load);
    if (freest?.load !== 0 && usable.length < this.threads) return this.startWorker();
    return freest && freest.load < TASKS_PER_WORKER ? freest : undefined;
  }

  private startWorker(): PoolWorker {
    const worker: PoolWorker = new PoolWorker(
      {
        hasRoom: this.dispatch,
        setAside: (jobs) => this.queueAgain(jobs),
        lost: (jobs, crash) => {
          this.workers.delete(worker);
          if (crash && jobs[0] && ++jobs[0].crashes >= MAX_CRASHES) {
            jobs.shift()!.reject(new UserError(`The work could not be finished: ${crash.message}`));
          }
          this.queueAgain(jobs);
        },
      },
      this.givesWay,
    );
    this.workers.add(worker);
    return worker;
  }
}
