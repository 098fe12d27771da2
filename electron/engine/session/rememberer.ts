import { totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { REMEMBERED_FROM_BYTES } from '../../../shared/limits';
import { ProgressMeter } from '../../../shared/progress';
import type { RememberedStatus } from '../../../shared/status';
import { NO_FILTER } from '../../../shared/view-spec';
import { causeOf, CHANGED, codeOf, isCancellation } from '../base/errors';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { Builder } from '../sinks/remember';
import type { Executor } from '../threads/executor';
import { View, type ViewContext } from '../view/view';
import { bytesFor } from '../worker/remember/segment';

/** More typing is likely to follow a filter. */
const REST_MILLISECONDS = 400;
const FOLLOW_MILLISECONDS = 20;
/** A growing file is left until this much is new, since each extension writes a segment again. */
const EXTENDS_BY_BLOCKS = 1024;

/** Builds the remembered indexes of a session's files in the background, whenever it is given the threads. */
export class Rememberer {
  /** The user has asked, so size does not matter. */
  private isAsked = false;
  private isStopped = false;
  private problem?: string;
  private builder?: Builder;
  private running?: { controller: AbortController; meter?: ProgressMeter };
  private turn = Promise.resolve();
  private built = new WeakSet<File>();

  private readonly catalog: Catalog;
  private readonly executor: Executor;
  private readonly large: () => ReadonlySet<File>;

  constructor(
    private readonly context: ViewContext,
    private readonly onChange: () => void,
  ) {
    this.catalog = context.catalog;
    this.executor = context.lanes.scan;
    this.large = context.catalog.document.facts.select(
      ({ size, segments }) => size >= REMEMBERED_FROM_BYTES || segments.length > 0,
    );
  }

  get hasWork(): boolean {
    return !this.isStopped && this.next() !== undefined;
  }

  /** Files that do not fit in memory are remembered while their lines are counted, so that they are read once. */
  get keepsPace(): boolean {
    const { document, setup } = this.catalog;
    const { size } = document.totals();
    return (
      size > totalmem() / 2 &&
      bytesFor(size / this.catalog.rules.layout.blockBytes) <= (setup.cache?.capBytes ?? 0)
    );
  }

  /** Builds while it is allowed to. Pausing loses nothing. */
  allow(isAllowed: boolean): void {
    if (!isAllowed || !this.hasWork) return this.pause();
    if (this.running) return;
    const running = (this.running = { controller: new AbortController() });
    this.inTurn(() =>
      this.build(running.controller.signal).finally(() => this.running === running && this.pause()),
    );
  }

  /** Goes on after Cancel or a problem. With `isAsked`, also for small files. */
  start(isAsked: boolean): void {
    this.isAsked ||= isAsked;
    this.isStopped = false;
    this.problem = undefined;
    this.built = new WeakSet();
    this.onChange();
  }

  /** Keeps what has been built, and builds no more. */
  cancel(): void {
    if (!this.hasWork) return;
    this.isStopped = true;
    this.pause();
    this.inTurn(() => this.finish());
  }

  /** Lets go of every index. Resolves once nothing more will be written. */
  drop(): Promise<void> {
    this.isStopped = true;
    this.isAsked = false;
    this.pause();
    this.inTurn(() => {
      this.builder = undefined;
      for (const file of this.catalog.files) this.catalog.ledger.setSegments(file, []);
    });
    return this.turn;
  }

  close(): Promise<void> {
    this.cancel();
    return this.turn;
  }

  status(): RememberedStatus | undefined {
    let [done, total] = [0, 0];
    for (const file of this.candidates()) {
      if (!this.isWanted(file) && file.segments.length === 0) continue;
      // The last block may yet grow, and is never remembered.
      total += (file.blocks - 1) * file.layout.blockBytes;
      done +=
        (file === this.builder?.file ? this.builder.blocksDone : file.rememberedBlocks) *
        file.layout.blockBytes;
    }
    if (total === 0) return undefined;
    const isBuilding = this.hasWork;
    const meter = this.running && (this.running.meter ??= new ProgressMeter('Remembering', done));
    return {
      share: done / total,
      isBuilding,
      progress: isBuilding ? meter?.read(done, total) : undefined,
      problem: this.problem,
    };
  }

  private candidates(): readonly File[] {
    const { setup, document } = this.catalog;
    return !setup.cache?.isOn ? [] : this.isAsked ? document.files : [...this.large()];
  }

  private isWanted(file: File): boolean {
    return (
      file.seen?.kind === 'plain' &&
      !file.isGone &&
      !file.failure &&
      (this.isAsked ? file.blocks > 1 : file.size >= REMEMBERED_FROM_BYTES)
    );
  }

  private next(): File | undefined {
    return this.candidates().find((file) => {
      const { stableBlocks, rememberedBlocks } = file;
      const isFirstLook = this.isAsked && !this.built.has(file);
      return (
        this.isWanted(file) &&
        (file === this.builder?.file ||
          stableBlocks - rememberedBlocks >= (isFirstLook ? 1 : EXTENDS_BY_BLOCKS))
      );
    });
  }

  private pause(): void {
    this.running?.controller.abort();
    this.running = undefined;
  }

  private inTurn(work: () => Promise<void> | void): void {
    this.turn = this.turn
      .then(work)
      .catch((error: unknown) => {
        if (isCancellation(error)) return;
        // A file that has changed is about to be read again, and starts afresh.
        this.isStopped ||= codeOf(error) !== CHANGED;
        this.problem = codeOf(error) === CHANGED ? undefined : causeOf(error);
        this.builder = undefined;
      })
      .then(this.onChange);
  }

  private async finish(): Promise<void> {
    const { builder } = this;
    if (builder && !builder.file.isDropped) await builder.finish(this.executor);
    if (builder) await this.catalog.times.remember(builder.file);
    this.builder = undefined;
  }

  private async build(signal: AbortSignal): Promise<void> {
    const { catalog, executor, onChange: onStep } = this;
    await sleep(REST_MILLISECONDS, undefined, { signal });
    for (let file = this.next(); file; file = this.next()) {
      if (this.builder?.file !== file) await this.finish();
      const builder = (this.builder ??= new Builder(
        new View(this.context, NO_FILTER),
        file,
        catalog.setup.cache!,
      ));
      await builder.run({ executor, signal, indexes: false, onStep });
      const { index, blocks } = file;
      // The count of the lines is still under way.
      if (index.lines.length < blocks - EXTENDS_BY_BLOCKS)
        await sleep(FOLLOW_MILLISECONDS, undefined, { signal });
      else {
        this.built.add(file);
        await this.finish();
      }
    }
  }
}
