import type { FieldOptions } from '../../../../shared/fields';
import type { TimeOptions } from '../../../../shared/time/options';
import { offsetAt, UTC, type Zone } from '../../../../shared/time/zone';
import { fromFault } from '../../base/attempt';
import { isStale } from '../../base/snapshot';
import type { Work } from '../../threads/executor';
import { entryRuleOf } from '../../worker/block/entry-rule';
import type { TimeJudgement } from '../../worker/tasks/judge-time';
import { formatsOf, headerOf } from '../../worker/time/rule';
import type { BlockTimes } from '../../worker/tasks/time-blocks';
import { yearOf } from '../../worker/time/calendar';
import type { Batch } from '../coverage';
import type { Document } from '../document';
import type { File } from '../file';
import { stateOf, type FileRules } from '../file-state';
import { FILES_PER_TASK, isUndecided, type Judge } from '../judge';
import type { Ledger } from '../ledger';
import type { IndexCache } from '../remember/index-cache';
import { recallTimes, rememberTimes } from '../remember/times';
import { Shape } from '../shape';
import { lastZoneOf, zoneChooser } from './clock';
import { isOutgrown, mayHaveBegunALog, Patience } from './patience';
import { TimeIndex } from './time-index';
import { lacksYears, lastYearOf, timeReadingOf, type Timing } from './timing';

/** A leap day can make one correction of the years call for another. */
const MAX_CORRECTIONS = 3;

interface Surroundings {
  rules: FileRules & { document: Document };
  ledger: Ledger;
  judge: Judge;
  cache?: IndexCache;
}

/** Settles how each file's time is read, and the clock that they share. It does nothing until a view asks. */
export class Timekeeper {
  /** Unknown until the files have been judged. */
  clock?: Zone;
  /** Rises when a time that was given may now be another. */
  revision = 0;
  /** Rises only when the lines that are there may have other messages. */
  messageRevision = 0;
  private options: TimeOptions;
  private fields: FieldOptions = {};
  private key = '';
  private isArranged = false;
  private isWatching = false;
  private readonly patience = new Patience();
  private readonly unjudged: () => ReadonlySet<File>;
  /** With a time index that is behind; and the same for those that have time. */
  private readonly behind: Record<'all' | 'logs', () => ReadonlySet<File>>;
  /** Those that hold up the clock; and those whose span is not known yet. */
  private readonly awaited: () => ReadonlySet<File>;
  private readonly unchecked: () => ReadonlySet<File>;

  constructor(private readonly around: Surroundings) {
    const { facts } = around.rules.document;
    this.options = around.rules.read.time ?? {};
    this.unjudged = facts.select((file) => file.needsProbe || this.needsVerdict(file));
    this.behind = {
      all: facts.select((file) => this.isBehind(file)),
      logs: facts.select((file) => this.indexOf(file)?.hasTime && this.isBehind(file)),
    };
    this.awaited = facts.select((file) => file.isGrowing && !this.timingOf(file) && !file.isSkipped);
    this.unchecked = facts.select(
      (file) =>
        file.isUnpacking || (isReadable(file) && this.indexOf(file)?.hasTime && !file.timing!.isChecked),
    );
  }

  get givenOptions(): TimeOptions {
    return this.options;
  }

  /** Every file has been read to its end, so the log's span is known. */
  get isWhole(): boolean {
    return this.clock !== undefined && this.unjudged().size + this.unchecked().size === 0 && this.isArranged;
  }

  get span(): { start: number; end: number } | undefined {
    const spans = this.around.rules.document.files.flatMap((file) => this.indexOf(file)?.span ?? []);
    if (spans.length === 0) return undefined;
    return spans.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
  }

  /** The split into fields says whether a file is a table, and which its columns are. */
  setOptions(options: TimeOptions = this.options, fields: FieldOptions = this.fields): void {
    if (JSON.stringify([options, fields]) === JSON.stringify([this.options, this.fields])) return;
    const { format, field, year, dateOrder } = (this.options = options);
    this.key = JSON.stringify([format, field, year, dateOrder, (this.fields = fields)]);
    this.isArranged = false;
    this.around.rules.document.touch();
  }

  /** For the one job of a strict catalog, before it starts. Levels and entries alone need no file's end. */
  prepareAnswer(
    view: { usesTimes: boolean; requiresTimes: boolean } | undefined,
    fields?: FieldOptions,
  ): void {
    this.setOptions(undefined, fields);
    this.patience.needsEnd = view?.usesTimes ?? false;
    this.patience.needsStamps = view?.requiresTimes ?? false;
  }

  /** Has typed times read again, such as "15m". */
  refresh(): void {
    this.revision++;
  }

  timingOf(file: File): Timing | undefined {
    return file.timing?.isProvisional ? undefined : file.timing;
  }

  indexOf(file: File): TimeIndex | undefined {
    return this.timingOf(file)?.index;
  }

  /** Whether an answer may be given from what has been read so far. */
  isSure(file: File): boolean {
    const timing = this.timingOf(file);
    if (!timing?.index) return false;
    return (
      timing.isChecked ||
      !file.rules.isStrict ||
      !(timing.verdict.guessedOrder ?? (this.patience.needsEnd && lacksYears(timing)))
    );
  }

  /** How many of a file's blocks have their lines and times. Those before the first stamp wait for its time. */
  reachedIn(file: File): number {
    const index = this.indexOf(file);
    if (!index) return 0;
    const blocks = Math.min(
      index.coverage.resumeAt(file.snapshot),
      file.index.coverage.resumeAt(file.snapshot),
    );
    return index.hasTime && Number.isNaN(index.totals.first) && blocks < file.blocks ? 0 : blocks;
  }

  /** `logs` leaves out the files that have no time, whose levels are seldom wanted. */
  hasWork(which: 'all' | 'logs'): boolean {
    return (
      this.unjudged().size > 0 || this.behind[which]().size > 0 || (!this.isArranged && this.canSetClock())
    );
  }

  filesBehind(which: 'all' | 'logs'): File[] {
    const behind = this.behind[which]();
    return behind.size > 0 ? this.around.rules.document.files.filter((file) => behind.has(file)) : [];
  }

  /** Judges some of the files that need it. Once all are, gives each its index. */
  async judge(work: Work): Promise<void> {
    const { rules, judge } = this.around;
    if (rules.isStrict && judge.isPrompt && !this.isWatching) this.watchPipes();
    const files = [...this.unjudged()].slice(0, FILES_PER_TASK * work.executor.threads);
    await judge.probe(files, work);
    const waiting = files.filter((file) => this.needsVerdict(file));
    const tasks: Promise<void>[] = [];
    while (waiting.length > 0) tasks.push(this.judgeBatch(waiting.splice(0, FILES_PER_TASK / 8), work));
    await Promise.all(tasks);
    // In the window, a file that is being written would otherwise hold up the rest for ever.
    const isLast = files.length < FILES_PER_TASK * work.executor.threads;
    if (!this.isArranged && isLast && this.canSetClock()) await this.arrange(work);
  }

  /** Returns whether the counts stand. If not, reading has to go on from where the index then is. */
  add(file: File, index: TimeIndex, batch: Batch, times: BlockTimes): boolean {
    if (index !== this.indexOf(file) || !index.add(batch, times)) return false;
    const { document } = this.around.rules;
    const { size, layout } = batch.snapshot;
    if ((batch.first + batch.count) * layout.blockBytes >= size && !file.timing!.isChecked) this.check(file);
    document.touch(file);
    return index === this.indexOf(file);
  }

  /** Keeps a file's time index beside its remembered index, if it has one. */
  async remember(file: File): Promise<void> {
    const { cache } = this.around;
    const index = this.indexOf(file);
    if (cache?.isOn && index?.hasTime && file.timing!.isChecked && file.isRemembered)
      await rememberTimes(cache, file, index);
  }

  private isBehind(file: File): boolean {
    const index = this.indexOf(file);
    if (!index || !isReadable(file)) return false;
    return (
      Math.min(index.coverage.resumeAt(file.snapshot), file.index.coverage.resumeAt(file.snapshot)) <
      file.blocks
    );
  }

  private needsVerdict(file: File): boolean {
    const { timing } = file;
    if (!isReadable(file) || file.needsProbe || isUndecided(file)) return false;
    if (timing && timing.key !== this.keyFor(timing)) return true;
    if (!file.rules.isStrict) return !timing || isOutgrown(file, timing);
    if (timing && !timing.isProvisional) return mayHaveBegunALog(file, timing);
    const isOpen = !timing || timing.size !== file.size || timing.wasGrowing !== file.isGrowing;
    return isOpen && this.patience.mayJudge(file, timing);
  }

  private keyFor(timing?: Timing): string {
    return this.key + (timing?.corrections.order ?? '');
  }

  private canSetClock(): boolean {
    const { rules } = this.around;
    const waits = rules.isStrict && this.patience.needsEnd && this.clock === undefined;
    return !waits || this.unjudged().size + this.awaited().size === 0;
  }

  private watchPipes(): void {
    const { document } = this.around.rules;
    this.isWatching = true;
    this.patience.watch(
      () => document.files,
      (file) => {
        stateOf(file).isReadOnAGuess ||= this.patience.needsEnd && !this.timingOf(file);
        if (file.timing?.isProvisional) stateOf(file).timing = undefined;
        document.touch(file);
        document.announceChange();
      },
    );
  }

  private async judgeBatch(files: File[], { executor, signal }: Work): Promise<void> {
    const { ledger, rules } = this.around;
    const inputs = files.map(({ snapshot, path, seen, kind, timing, isGrowing, modified }) => ({
      snapshot: snapshot!,
      path,
      fields: this.fields,
      options: { ...this.options, dateOrder: this.options.dateOrder ?? timing?.corrections.order },
      // A pipe's own time is when it was made.
      modified:
        modified ?? (kind === 'stream' && !seen!.size ? Date.now() : Number(seen!.modified / 1_000_000n)),
      key: this.keyFor(timing),
      wasGrowing: isGrowing,
    }));
    for (const [at, { value: verdict, fault }] of (
      await executor.run('judgeTime', inputs, signal)
    ).entries()) {
      const [file, { snapshot, key, wasGrowing, modified }] = [stateOf(files[at]!), inputs[at]!];
      if (fault) await ledger.fault(file, snapshot.handle, fromFault(fault));
      if (fault || isStale(snapshot, file.snapshot)) continue;
      const old = file.timing;
      const keepsMessages = old?.key === key && hasSameStamps(old.verdict, verdict);
      verdict.rule.firstHeader = headerOf((keepsMessages ? old.verdict : verdict).rule);
      if (old?.index && !keepsMessages) this.messageRevision++;
      const isAlike = old !== undefined && readsAlike(old.verdict, verdict);
      const corrections = {
        years: isAlike && old.key === key ? old.corrections.years : 0,
        order: old?.corrections.order,
        count: 0,
      };
      const shape = isAlike ? old.shape : verdict.isTable ? new Shape(verdict.scheme) : undefined;
      const timing: Timing = {
        verdict,
        key,
        size: snapshot.size,
        wasGrowing,
        modified,
        shape,
        corrections,
        index: isAlike ? old.index : undefined,
        isChecked: false,
      };
      timing.isProvisional =
        rules.isStrict && (!old || old.isProvisional) && !this.patience.isFinal(file, timing);
      file.timing = timing;
      if (old?.index && !timing.index) this.revision++;
      this.isArranged = false;
      rules.document.touch(file);
    }
  }

  /** An answer keeps the clock that it began with. */
  private async arrange(work: Work): Promise<void> {
    const { rules, cache } = this.around;
    const { document } = rules;
    const { options } = this;
    const zoneOf = await zoneChooser(options.zones);
    const timed = document.files.filter((file) => this.timingOf(file) && isReadable(file));
    const clock =
      options.zone ??
      (rules.isStrict ? this.clock : undefined) ??
      lastZoneOf(timed.map(({ timing }) => timing!)) ??
      UTC;
    if (clock !== this.clock) this.revision++;
    this.clock = clock;
    this.isArranged = options === this.options;
    const fresh: [File, TimeIndex][] = [];
    for (const file of timed) {
      const timing = file.timing!;
      timing.isZoneGiven = zoneOf(file.path) !== undefined;
      const reading = timeReadingOf(timing, zoneOf(file.path) ?? clock, options.year);
      if (JSON.stringify(reading) !== JSON.stringify(timing.index?.reading)) {
        if (timing.index) this.revision++;
        Object.assign(timing, {
          index: new TimeIndex(reading, file.index.lines, timing.verdict.isTable),
          isChecked: false,
        });
        // A table's records would have to be walked all the same.
        if (cache?.isOn && file.isRemembered && !timing.shape) fresh.push([file, timing.index!]);
      }
      if (!timing.isChecked && !this.isBehind(file)) this.check(file);
      document.touch(file);
    }
    for (const [file, index] of fresh) {
      await recallTimes(cache!, file, index, work);
      document.touch(file);
    }
  }

  /** The samples may have missed a new year, or the one date that shows which number is the day. */
  private check(file: File): void {
    const timing = file.timing!;
    const { corrections, verdict, modified } = timing;
    const { totals, reading } = timing.index!;
    const { last, lastWritten, swapped } = totals;
    const mayCorrect = corrections.count++ < MAX_CORRECTIONS && (!file.rules.isStrict || !this.isSure(file));
    const years =
      lacksYears(timing) && lastWritten && timing.size === file.size
        ? lastYearOf(lastWritten, reading.zone, modified, this.options.year) -
          yearOf(last + offsetAt(lastWritten.zone ?? reading.zone, last))
        : 0;
    if (mayCorrect && swapped > 0 && verdict.guessedOrder && !corrections.order)
      corrections.order = verdict.guessedOrder === 'dmy' ? 'mdy' : 'dmy';
    else if (mayCorrect && years !== 0) corrections.years += years;
    else timing.isChecked = true;
    if (timing.isChecked) return void (file.rules.isStrict || this.remember(file).catch(() => undefined));
    timing.index = undefined;
    this.isArranged = false;
    this.revision++;
  }
}

function isReadable(file: File): boolean {
  return file.snapshot !== undefined && !file.failure && !file.isSkipped && !file.isSpent;
}

function readsAlike(a: TimeJudgement, b: TimeJudgement): boolean {
  const essence = ({ rule, isTable, scheme }: TimeJudgement): string =>
    JSON.stringify([rule, isTable && entryRuleOf(scheme)]);
  return essence(a) === essence(b);
}

function hasSameStamps(a: TimeJudgement, b: TimeJudgement): boolean {
  return formatsOf(a.rule) === formatsOf(b.rule) && a.scheme.kind === b.scheme.kind;
}
