import { on } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { UserError } from '../../../shared/errors';
import { abortable } from '../base/abortable';
import { unpackedFile } from '../base/assets';
import { fromFault } from '../base/attempt';
import { Ring } from '../base/ring';
import { watchCalls, type Stalls } from './stalls';
import {
  CANCELLED,
  PAUSED,
  PULSE,
  RUNNING,
  STATE,
  type Report,
  type UnpackMessage,
  type UnpackSetup,
} from './unpack-protocol';

const TRANSIT_BYTES = 4 * 1024 * 1024;
/** It makes little garbage. */
const YOUNG_GENERATION_MEGABYTES = 4;

export interface UnpackEvents {
  /** `stored` is the report's frames, end to end. It is valid until this resolves. */
  onReport: (report: Report, stored: Uint8Array[]) => Promise<void>;
  /** Nothing at the end. */
  readPipe?: () => Promise<Uint8Array | undefined>;
}

/** A thread that takes layers off packed files, one at a time. Decoders block, and would delay any that they shared. */
export class Unpacker {
  /** It cannot be used again. */
  isLost = false;
  private readonly control = new Int32Array(new SharedArrayBuffer(8));
  private readonly calls = new Int32Array(new SharedArrayBuffer(4));
  private readonly transit = Ring.of(TRANSIT_BYTES);
  private readonly pipe = new MessageChannel();
  private readonly thread: Worker;
  private readonly reports: AsyncIterator<[Report]>;
  private isPaused = false;

  constructor(
    private readonly stalls: Stalls,
    isForWindow: boolean,
  ) {
    const { control, calls, transit, pipe } = this;
    this.thread = new Worker(unpackedFile('unpacker.cjs'), {
      workerData: {
        control,
        calls,
        transit: transit.buffer,
        pipe: pipe.port2,
        isForWindow,
      } satisfies UnpackSetup,
      transferList: [pipe.port2],
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MEGABYTES },
    });
    this.reports = on(this.thread, 'message') as AsyncIterator<[Report]>;
    this.thread.on('error', () => (this.isLost = true));
    this.thread.on('exit', () => this.thread.emit('error', new Error('it has stopped')));
  }

  /** There may be room in a ring again. */
  readonly wake = (): void => {
    Atomics.add(this.control, PULSE, 1);
    Atomics.notify(this.control, PULSE);
  };

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (Atomics.load(this.control, STATE) !== CANCELLED) this.setState(isPaused ? PAUSED : RUNNING);
  }

  /** However it ends, the thread has stopped writing by then. */
  async run(message: UnpackMessage, events: UnpackEvents, given: AbortSignal): Promise<void> {
    given.throwIfAborted();
    const failure = new AbortController();
    const signal = AbortSignal.any([given, failure.signal]);
    const cancel = (): void => this.setState(CANCELLED);
    this.setState(this.isPaused ? PAUSED : RUNNING);
    signal.addEventListener('abort', cancel);
    const stopWatching = this.watchDisk();
    this.transit.freeBefore(Infinity);
    this.thread.ref();
    this.thread.postMessage(message);
    try {
      for (;;) {
        const report = await this.nextReport();
        if (!signal.aborted)
          await this.take(report, events, signal).catch((error: unknown) => failure.abort(error));
        if (!report.isLast) continue;
        // A pipe's bytes that it did not get to would pass for the next one's.
        this.isLost ||= signal.aborted && events.readPipe !== undefined;
        signal.throwIfAborted();
        if (report.fault) throw fromFault(report.fault);
        return;
      }
    } finally {
      signal.removeEventListener('abort', cancel);
      stopWatching();
      this.thread.unref();
    }
  }

  async close(): Promise<void> {
    this.isLost = true;
    this.pipe.port1.close();
    await this.thread.terminate();
  }

  private async nextReport(): Promise<Report> {
    try {
      return ((await this.reports.next()).value as [Report])[0];
    } catch {
      throw new UserError('unpacking stopped, as its thread was lost');
    }
  }

  private async take(
    report: Report,
    { onReport, readPipe }: UnpackEvents,
    signal: AbortSignal,
  ): Promise<void> {
    const { floor } = this.transit;
    const end = report.frames.reduce((sum, { storedLength }) => sum + storedLength, floor);
    await onReport(report, this.transit.piecesOf(floor, end));
    this.transit.freeBefore(end);
    if (report.wantsPipe) {
      const bytes = await abortable(readPipe!(), signal);
      // A view would bring all of its buffer with it.
      this.pipe.port1.postMessage(bytes && new Uint8Array(bytes));
    }
    this.wake();
  }

  private setState(state: number): void {
    Atomics.store(this.control, STATE, state);
    this.wake();
  }

  /** Returns what ends the watch. */
  private watchDisk(): () => void {
    let endWait: (() => void) | undefined;
    const timer = watchCalls(this.calls, (stuckFor) => {
      if (stuckFor) return void (endWait ??= this.stalls.begin(stuckFor));
      endWait?.();
      endWait = undefined;
    });
    return () => {
      clearInterval(timer);
      endWait?.();
    };
  }
}
