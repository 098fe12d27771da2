import { Worker } from 'node:worker_threads';
import { unpackedFile } from '../base/assets';
import { fromFault } from '../base/attempt';
import type { TaskName } from '../worker/tasks/tasks';
import { TASKS_PER_WORKER, type TaskMessage, type WorkerMessage, type WorkerSetup } from './protocol';
import { watchCalls, type Stalls } from './stalls';

/** A cancelled task normally ends within one read. One that takes this long is stuck in a regex. */
const GRACE_MILLISECONDS = 60;
/** Tasks leave only short-lived garbage, so V8's default of 48 MB a thread would be wasted. */
const YOUNG_GENERATION_MEGABYTES = 6;

export interface Job {
  name: TaskName;
  input: unknown;
  signal: AbortSignal;
  /** Of the document that it is for. */
  stalls?: Stalls;
  /** How many workers have died under it. */
  crashes: number;
  resolve: (output: unknown) => void;
  reject: (error: unknown) => void;
}

interface WorkerEvents {
  hasRoom: () => void;
  /** The thread is gone, with these jobs unanswered. The first was running. */
  lost: (jobs: Job[], crash?: Error) => void;
  /** The thread is stuck in its first job, and these others need another. */
  setAside: (jobs: Job[]) => void;
}

/** One thread and the jobs that it has been handed. */
export class PoolWorker {
  isReady = false;
  readonly ready: Promise<unknown>;
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4 * TASKS_PER_WORKER));
  private readonly calls = new Int32Array(new SharedArrayBuffer(4));
  private readonly thread: Worker;
  private readonly handed: { id: number; job: Job }[] = [];
  private nextId = 1;
  private isLost = false;
  private graceTimer?: NodeJS.Timeout;
  private checkTimer?: NodeJS.Timeout;
  /** Set while it is set aside. */
  private endStall?: () => void;

  constructor(
    private readonly events: WorkerEvents,
    givesWay: boolean,
  ) {
    this.thread = new Worker(unpackedFile('worker.cjs'), {
      workerData: { cancelled: this.cancelled, calls: this.calls, givesWay } satisfies WorkerSetup,
      // Otherwise Node makes our own output non-blocking, to pass the thread's on.
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES },
    });
    this.thread.on('message', (message: WorkerMessage) => this.receive(message));
    this.ready = new Promise((resolve) => this.thread.once('message', resolve));
    this.thread.on('error', (error) => void this.stop(error));
    this.thread.on('exit', () => void this.stop(new Error('a worker thread stopped')));
    this.thread.unref();
  }

  get load(): number {
    return this.handed.length;
  }

  get isSetAside(): boolean {
    return this.endStall !== undefined;
  }

  hand(job: Job): void {
    const id = this.nextId++;
    this.handed.push({ id, job });
    this.thread.ref();
    if (job.stalls) this.checkTimer ??= this.watchCalls();
    this.thread.postMessage({ id, name: job.name, input: job.input } satisfies TaskMessage);
  }

  /** Tells the thread which of its jobs are no longer wanted, and replaces it if it does not listen. */
  passOnCancellations(): void {
    for (const { id, job } of this.handed) {
      if (job.signal.aborted) Atomics.store(this.cancelled, id % TASKS_PER_WORKER, id);
    }
    if (this.isReady && this.handed[0]?.job.signal.aborted) {
      // The extra turn lets in an answer that arrived while this thread was busy.
      const { id } = this.handed[0];
      const stopIfStuck = (): void => {
        if (this.handed[0]?.id !== id) return;
        if (Atomics.load(this.calls, 0) % 2 === 0) return void this.stop();
        // It is the disk that takes long, and stopping the thread would not end that.
        this.graceTimer = undefined;
        if (!this.isSetAside) this.passOnCancellations();
      };
      this.graceTimer ??= setTimeout(() => setImmediate(stopIfStuck), GRACE_MILLISECONDS);
    }
  }

  async stop(crash?: Error): Promise<void> {
    if (this.isLost) return;
    this.isLost = true;
    clearTimeout(this.graceTimer);
    clearInterval(this.checkTimer);
    this.endStall?.();
    this.events.lost(
      this.handed.splice(0).map(({ job }) => job),
      crash,
    );
    await this.thread.terminate();
  }

  private watchCalls(): NodeJS.Timeout {
    return watchCalls(this.calls, (stuckFor) => {
      const stalls = stuckFor ? this.handed[0]?.job.stalls : undefined;
      if (!stalls && this.handed.length > 0) return;
      clearInterval(this.checkTimer);
      this.checkTimer = undefined;
      if (!stalls) return;
      this.endStall = stalls.addStuckThread(stuckFor);
      this.events.setAside(this.handed.splice(1).map(({ job }) => job));
    });
  }

  private receive(message: WorkerMessage): void {
    if (this.isLost) return;
    if (message === 'ready') {
      this.isReady = true;
    } else {
      clearTimeout(this.graceTimer);
      this.graceTimer = undefined;
      const { job } = this.handed.shift()!;
      if ('fault' in message) job.reject(fromFault(message.fault));
      else job.resolve(message.output);
      if (this.isSetAside) return void this.stop();
      if (this.handed.length === 0) this.thread.unref();
      this.events.hasRoom();
    }
    this.passOnCancellations();
  }
}
