import { totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { REMEMBERED_FROM_BYTES, SIGNED_FROM_BYTES } from '../../../shared/limits';
import { ProgressMeter } from '../../../shared/progress';
import type { RememberedStatus } from '../../../shared/status';
import { NO_FILTER } from '../../../shared/view-spec';
import { causeOf, CHANGED, codeOf, isCancellation } from '../base/errors';
import { STANDARD_LAYOUT } from '../base/snapshot';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { Shelf } from '../files/remember/shelf';
import { Builder } from '../sinks/remember';
import type { Executor } from '../threads/executor';
import { View, type ViewContext } from '../view/view';
import { bytesFor } from '../worker/remember/segment';

/** More typing is likely to follow a filter. */
const REST_MILLISECONDS = 400;
const FOLLOW_MILLISECONDS = 20;
/** A growing file is left until this much is new, since each extension writes a segment again. */
const EXTENDS_BY_BLOCKS = 1024;

/** In blocks, so that tests with tiny ones need no large files. */
const isLarge = ({ blocks }: File): boolean => blocks >= SIGNED_FROM_BYTES / STANDARD_LAYOUT.blockBytes;

/**
 * Signs a session's large files in the background, whenever it is given the threads. The signatures of those that are
 * not to be remembered go on a shelf, and the user hears nothing of that.
 */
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
  private readonly shelf: Shelf;
  /** After a failure, which costs only speed and so is not reported. */
  private isShelfShut = false;
  private readonly large: () => ReadonlySet<File>;

  constructor(
    private readonly context: ViewContext,
    private readonly onChange: () => void,
  ) {
    this.catalog = context.catalog;
    this.executor = context.lanes.scan;
    this.shelf = new Shelf(context.catalog.setup.spoolFolder);
    this.large = context.catalog.document.facts.select((file) => isLarge(file) || file.segments.length > 0);
    context.catalog.document.onChange(() => this.shelf.tidy());
  }

  get hasWork(): boolean {
    return this.next() !== undefined;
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
    if (!this.nextToRemember()) return;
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
      this.shelf.tidy();
    });
    return this.turn;
  }

  close(): Promise<void> {
    this.cancel();
    this.isShelfShut = true;
    this.pause();
    this.inTurn(() => this.shelf.tidy(true));
    return this.turn;
  }

  status(): RememberedStatus | undefined {
    let [done, total] = [0, 0];
    for (const file of this.candidates()) {
      if (!this.isWanted(file) && !file.isRemembered) continue;
      // The last block may yet grow, and is never remembered.
      total += (file.blocks - 1) * file.layout.blockBytes;
      done +=
        (file === this.builder?.file && this.builder.store !== this.shelf
          ? this.builder.blocksDone
          : file.isRemembered
            ? file.signedBlocks
            : 0) * file.layout.blockBytes;
    }
    if (total === 0) return undefined;
    const isBuilding = this.nextToRemember() !== undefined;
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

  private nextToRemember(): File | undefined {
    const isDue = (file: File): boolean => {
      const isFirstLook = this.isAsked && !this.built.has(file);
      const unsigned = file.stableBlocks - (file.isRemembered ? file.signedBlocks : 0);
      return (
        (file === this.builder?.file && this.builder.store !== this.shelf) ||
        unsigned >= (isFirstLook ? 1 : EXTENDS_BY_BLOCKS)
      );
    };
    return this.isStopped ? undefined : this.candidates().find((file) => this.isWanted(file) && isDue(file));
  }

  private nextToShelve(): File | undefined {
    const remembers = this.catalog.setup.cache?.isOn;
    const isDue = (file: File): boolean =>
      isLarge(file) &&
      !(file.isRemembered || (remembers && this.isWanted(file)) || file.failure || file.isSkipped) &&
      // Unpacking needs the cores more.
      !(file.kind === 'packed' && file.isGrowing) &&
      (file === this.builder?.file || file.stableBlocks - file.signedBlocks >= EXTENDS_BY_BLOCKS);
    return this.isShelfShut ? undefined : [...this.large()].find(isDue);
  }

  private next(): File | undefined {
    return this.nextToRemember() ?? this.nextToShelve();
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
        const hasFailed = codeOf(error) !== CHANGED;
        if (this.builder?.store === this.shelf) this.isShelfShut ||= hasFailed;
        else {
          this.isStopped ||= hasFailed;
          this.problem = hasFailed ? causeOf(error) : undefined;
        }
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
      const store = file === this.nextToRemember() ? catalog.setup.cache! : this.shelf;
      if (this.builder?.file !== file || this.builder.store !== store) await this.finish();
      // An index in the cache can have no part that lasts only for this run.
      if (store !== this.shelf && file.segments.length > 0 && !file.isRemembered)
        catalog.ledger.setSegments(file, []);
      const builder = (this.builder ??= new Builder(new View(this.context, NO_FILTER), file, store));
      await builder.run({
        executor,
        signal,
        indexes: false,
        onStep: store === this.shelf ? undefined : onStep,
      });
      const { index, blocks } = file;
      // The count of the lines is still under way.
      if (index.lines.length < blocks - EXTENDS_BY_BLOCKS)
        await sleep(FOLLOW_MILLISECONDS, undefined, { signal });
      else {
        if (store !== this.shelf) this.built.add(file);
        await this.finish();
      }
    }
  }
}
