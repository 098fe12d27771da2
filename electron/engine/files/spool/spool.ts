import { availableParallelism } from 'node:os';
import { ProgressMeter, type Progress } from '../../../../shared/progress';
import type { Notice } from '../../../../shared/status';
import { FileError, isCancellation } from '../../base/errors';
import type { Ring } from '../../base/ring';
import type { Stalls } from '../../threads/stalls';
import type { Document } from '../document';
import type { File } from '../file';
import type { FileRules, FileState } from '../file-state';
import { Crew, type Lease } from './crew';
import { Growth } from './growth';
import { Passage } from './passage';
import { Tapes } from './tapes';
import type { Finds, Turn } from './turn';
import type { Unpacking } from './unpacking';

/** Each takes a ring or a dictionary, and a few of them outrun the scan. */
const MOST_AT_ONCE = 4;
/** Of those that are running, with those that wait for an answer. */
const MOST_THREADS = 8;
/** One thread has unpacked this much before a second has compiled its decoder. */
const ALONE_BYTES = 8 * 1024 * 1024;

interface Errand {
  unpacking: Unpacking;
  controller: AbortController;
  /** Set while it is only being looked into. With `isText`, it goes on to wait for its text to be unpacked. */
  survey?: { finds: Finds; onEnd: (isText: boolean, damage: unknown) => void };
  passage?: Passage;
  working?: Promise<void>;
  thread?: Lease;
  /** It waits for the user: to take its file back in, or to let it unpack further. */
  hold?: 'left out' | 'asking';
}

/** Brings pipes and packed files, a few at a time, to where they can be read at any offset. */
export class Spool {
  private readonly tapes: Tapes;
  private readonly crew: Crew;
  private readonly growth: Growth;
  private readonly errands = new Map<File, Errand>();
  private readonly running = new Set<Errand>();
  /** Surveys have threads of their own, since an answer waits for them before it frees any ring. */
  private readonly surveys = new Set<Errand>();
  /** Text is unpacked in the document's order. None of the files before `cursor` is waiting. */
  private order: readonly File[] = [];
  private cursor = 0;
  private isStarting = false;
  private readonly passages: Passage[] = [];
  private readonly passageOf = new WeakMap<File, Passage>();
  private readonly openings = new Map<File, Ring>();
  private meter?: ProgressMeter;
  /** Of the errands since there last were none: the bytes of those that have ended, and of all. */
  private ended = 0;
  private total = 0;

  constructor(
    private readonly rules: FileRules & { document: Document },
    stalls: Stalls,
    private readonly refresh: () => Promise<void>,
    folder?: string,
  ) {
    this.tapes = new Tapes(folder);
    this.crew = new Crew(stalls, !rules.isStrict);
    this.growth = new Growth(() => rules.document.announceChange(this.total < Infinity));
  }

  get isPaused(): boolean {
    return this.crew.isPaused || this.question !== undefined;
  }

  /** On a file that has unpacked to more than it may without asking. */
  get question(): Notice | undefined {
    return [...this.running].find(({ hold }) => hold === 'asking')?.unpacking.allowance.question;
  }

  get progress(): Progress | undefined {
    if (this.crew.isPaused || [...this.running].every(({ hold }) => hold)) return undefined;
    return this.meter?.read(this.done, this.total < Infinity ? this.total : undefined);
  }

  private get done(): number {
    return [...this.running].reduce((sum, { unpacking }) => sum + unpacking.done, this.ended);
  }

  /** Its text is unpacked once it is among the document's files. With a survey, it is looked into first, and at once. */
  add(unpacking: Unpacking, survey?: Errand['survey']): void {
    if (this.errands.size === 0) [this.ended, this.total, this.meter] = [0, 0, undefined];
    const errand = { unpacking, survey, controller: new AbortController() };
    this.errands.set(unpacking.file, errand);
    this.total += unpacking.weight;
    if (survey) this.surveys.add(errand);
    this.cursor = 0;
    this.startSoon();
  }

  /** Says that the document's files are other ones. */
  arrange(): void {
    [this.order, this.cursor] = [this.rules.document.files, 0];
    this.updateHolds();
  }

  /** Says that nothing more will come of a file. */
  finish(file: FileState, cause?: unknown): void {
    const damage = cause instanceof FileError ? cause : new FileError(file.path, cause);
    this.growth.end(file, cause === undefined || isCancellation(cause) ? undefined : damage);
  }

  pause(): void {
    this.crew.setPaused(this.running.size > 0);
  }

  /** `isByUser` also answers a question. */
  resume(isByUser = true): void {
    if (!(isByUser ? this.isPaused : this.crew.isPaused)) return;
    for (const { hold, unpacking } of isByUser ? this.running : [])
      if (hold === 'asking') unpacking.allowance.raise();
    this.startMeter();
    this.crew.setPaused(false);
    this.updateHolds();
  }

  /** Says that the file's bytes before an offset will not be read again. */
  freeBefore(file: FileState, offset: number): void {
    this.passageOf.get(file)?.freeBefore(file, offset);
  }

  /** What is kept of a file that is read in one pass. */
  openingOf(file: File): Ring | undefined {
    return this.openings.get(file);
  }

  /** Stops unpacking a file, and gives back its room. */
  free(file: FileState): void {
    const errand = this.errands.get(file);
    errand?.controller.abort();
    if (errand?.working) return;
    if (errand) this.end(errand);
    this.passageOf.get(file)?.free(file);
    this.tapes.free(file);
  }

  /** Says that the reader can free no more until it has more. Only then does a one-pass answer take to the disk. */
  askForMore(): void {
    this.resume(false);
    const full = [...this.running].filter(({ passage }) => passage?.isFull);
    if (full.length === 0 || this.growth.hasNews(full.map(({ unpacking }) => unpacking.file))) return;
    // The later files are only being read ahead, unless they keep the first from its turn.
    const first = this.errands.get(this.order.find((file) => this.errands.has(file))!);
    const awaited = first?.working ? full.find((errand) => errand === first) : full[0];
    awaited?.passage!.spill().catch((error: unknown) => awaited.controller.abort(error));
  }

  async close(): Promise<void> {
    this.order = [];
    this.surveys.clear();
    for (const { controller } of this.errands.values()) controller.abort();
    await this.crew.close();
    for (const { working } of [...this.running]) await working;
    this.growth.close();
    await this.tapes.close();
  }

  private startMeter(): void {
    this.meter = new ProgressMeter(this.total < Infinity ? 'Unpacking' : 'Reading', this.done);
  }

  /** An answer has nobody to wait for. */
  private updateHolds(): void {
    for (const errand of this.rules.isStrict ? [] : this.running) {
      const { file, allowance } = errand.unpacking;
      const isLeftOut = !errand.survey && !this.order.includes(file);
      errand.hold = isLeftOut ? 'left out' : allowance.isUsedUp ? 'asking' : undefined;
      errand.thread!.hold(errand.hold !== undefined);
    }
    this.startSoon();
  }

  /** Files come by the thousand, and the order is gone through once for all of them. */
  private startSoon(): void {
    if (this.isStarting) return;
    this.isStarting = true;
    queueMicrotask(() => {
      this.isStarting = false;
      this.start();
    });
  }

  private start(): void {
    const count = (isSurvey: boolean): number =>
      [...this.running].filter(({ survey, hold }) => !hold && (survey !== undefined) === isSurvey).length;
    const hasRoom = (isSurvey: boolean): boolean =>
      count(isSurvey) < atOnce &&
      (this.rules.isStrict ||
        [...this.running].filter(({ hold }) => hold !== 'left out').length < MOST_THREADS);
    const atOnce = this.total < ALONE_BYTES ? 1 : Math.max(2, Math.min(MOST_AT_ONCE, availableParallelism()));
    for (const errand of this.surveys) {
      if (!hasRoom(true)) break;
      this.surveys.delete(errand);
      errand.working = this.work(errand);
    }
    for (; this.cursor < this.order.length && hasRoom(false); this.cursor++) {
      const errand = this.errands.get(this.order[this.cursor]!);
      if (errand && !errand.survey) errand.working ??= this.work(errand);
    }
  }

  private async work(errand: Errand): Promise<void> {
    const { unpacking, survey, controller } = errand;
    const thread = (errand.thread = this.crew.lease());
    this.running.add(errand);
    if (!this.meter) this.startMeter();
    let [isDone, damage]: [boolean, unknown] = [true, undefined];
    try {
      isDone = await unpacking.run(this.turnFor(errand, thread.get), survey?.finds);
    } catch (error) {
      damage = controller.signal.aborted ? controller.signal.reason : error;
    }
    await errand.passage?.settled();
    thread.release();
    this.running.delete(errand);
    Object.assign(errand, { survey: undefined, passage: undefined, working: undefined, hold: undefined });
    unpacking.done = 0;
    if (isDone) this.end(errand, survey, unpacking.damage ?? damage);
    else survey!.onEnd(true, undefined);
    if (survey) this.cursor = 0;
    if (controller.signal.aborted && isCancellation(controller.signal.reason)) this.free(unpacking.file);
    this.start();
    if (this.running.size > 0) return;
    this.crew.setPaused(false);
    this.growth.announce();
  }

  private end(errand: Errand, survey = errand.survey, damage?: unknown): void {
    const { file, weight } = errand.unpacking;
    this.errands.delete(file);
    this.surveys.delete(errand);
    if (weight < Infinity) this.ended += weight;
    if (survey) survey.onEnd(false, damage);
    else this.finish(file, damage);
  }

  private turnFor(errand: Errand, thread: Turn['thread']): Turn {
    const { tapes, crew, growth, rules } = this;
    const { signal } = errand.controller;
    return {
      signal,
      tapes,
      thread,
      passage: rules.isStrict
        ? () => (errand.passage ??= this.freePassage(errand.unpacking.file))
        : undefined,
      grow: growth.note,
      whenResumed: () => crew.whenResumed(signal),
      findAgain: this.refresh,
      checkAllowance: () => {
        const { allowance } = errand.unpacking;
        if (!allowance.isUsedUp || errand.hold) return;
        if (rules.isStrict) throw allowance.refusal;
        this.updateHolds();
        growth.announce();
      },
    };
  }

  private freePassage(file: FileState): Passage {
    const taken = [...this.running].map(({ passage }) => passage);
    let passage = this.passages.find((each) => !taken.includes(each));
    if (!passage)
      this.passages.push((passage = new Passage(file.layout.ringBytes, this.tapes, this.openings)));
    this.passageOf.set(file, passage);
    return passage;
  }
}
