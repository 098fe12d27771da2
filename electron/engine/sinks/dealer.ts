import { CHANGED, errorWithCode, FileError } from '../base/errors';
import type { Misfit } from '../base/misfit';
import { isStale, type Snapshot } from '../base/snapshot';
import type { Document } from '../files/document';
import type { File } from '../files/file';
import { isReadingFinal } from '../files/judge';
import type { Work } from '../threads/executor';
import type { Counted } from '../view/file-result';
import type { Between } from '../view/order/order';
import { isMerged } from '../view/order/order-of';
import { lineOf, lineOfUnit, unitOfLine } from '../view/plan';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';

/** Lines of one file whose place in or out of the view is final. */
export interface SettledSpan {
  file: File;
  lines: LineSpan;
  /** With a limit on matches, the last one that counts. */
  lastMatch?: number;
  /** The size of the files before this one. */
  bytesBefore: number;
  /** Set by a consumer that could not read it all: the first line that it has not used. */
  stoppedAt?: number;
}

export function filesBetween({ files }: Document, between?: Between): readonly File[] {
  return between ? [...between.spans.keys()] : files;
}

export interface SpanOptions extends Work {
  between?: Between;
  /** Takes what there is of an archive, rather than wait for the rest. */
  asShown?: boolean;
  /** Takes the whole lines that a followed file has, rather than wait for its end. */
  soFar?: boolean;
  /** Goes on for as long as the files are watched. */
  follows?: boolean;
  /** The lines will be read again, so the catalog must not let go of them. */
  looksBack?: boolean;
  /** Told how many of the document's bytes have been dealt with. */
  onProgress?: (bytes: number) => void;
  /** Told of the lines that a sort or a summary could not use. */
  onMisfits?: (misfits: Misfit[]) => void;
}

interface Cursor {
  /** The next line to hand out, and the line to stop before. */
  line: number;
  stopAt: number;
  lastMatch?: number;
  /** The line or the entry that that match is. */
  lastUnit?: number;
  isFinished?: boolean;
  /** All of the view's range has been handed out. */
  isPastRange?: boolean;
  /** An end of the selection is a line of this. Read in another way, the file has other lines. */
  selectedIn?: Snapshot;
  /** What the lines so far were handed out by. */
  basis?: { snapshot: Snapshot; counted: Counted; isTimed?: boolean };
}

/** Hands out each line of a view exactly once, in order. */
export class Dealer {
  private readonly cursors = new WeakMap<File, Cursor>();
  private readonly chosen: readonly File[];
  private checkedAt: number;
  /** The finished files at the start of those, which a round need not go through again. */
  private passed = { files: 0, bytes: 0 };
  /** In a merged view, the files that have some of the matches that are wanted, and how many. */
  limits?: Map<File, number>;
  private uniqueness?: { was: View['uniqueness'] };

  constructor(
    private readonly view: View,
    private readonly options: SpanOptions,
  ) {
    this.chosen = filesBetween(view.document, options.between);
    this.checkedAt = view.document.revision;
    const { first, last, spans } = options.between ?? {};
    for (const [file, { from, to }] of spans ?? []) {
      const isEnd = file.id === first!.fileId || file.id === last!.fileId;
      Object.assign(this.cursorOf(file), {
        line: from,
        stopAt: to,
        selectedIn: isEnd ? file.snapshot : undefined,
      });
    }
  }

  hasFinished(file: File): boolean {
    return this.cursorOf(file).isFinished === true;
  }

  /** Hands out all that is settled now. Returns whether that was the last. */
  async *round(): AsyncGenerator<SettledSpan, boolean> {
    const { view, options } = this;
    const { follows, looksBack, onProgress } = options;
    const files = follows ? originalsFirst(view.document.files) : this.chosen;
    let isOver = !follows || view.maxMatches < Infinity;
    let bytesBefore = this.passed.bytes;
    for (let at = this.passed.files; at < files.length; at++) {
      const file = files[at]!;
      const cursor = this.cursorOf(file);
      if (file.awaitsOriginal || (file.original?.isGone && !file.original.isDropped)) {
        isOver = false;
      } else if (!cursor.isFinished) {
        this.refuseChange(file, cursor);
        if (view.mustRestart()) return false;
        // Asked first, since the file may grow while its span is being used.
        const isFinal = this.isFinal(file);
        const blocksLaterFiles =
          file.isGrowing || !view.isCaughtUpIn(file) || (!follows && view.awaitsTimeOf(file));
        yield* this.deal(file, cursor, isFinal, bytesBefore);
        // Lines past the last one that is wanted still make those of later files repeats.
        const isRestNeeded = view.uniqueness && passesOnce(file) && !looksBack && file !== files.at(-1);
        const isDone = isFinal || (cursor.line >= cursor.stopAt && !isRestNeeded);
        // A followed file that has failed may yet turn up under another name.
        cursor.isFinished = isDone && !(follows && file.failure && !file.hasEnded);
        if (cursor.isFinished) {
          this.refuseChange(file, cursor);
          if (!looksBack) view.context.catalog.release(file, this.stopsEarly(file, cursor));
        } else {
          isOver = false;
          if (passesOnce(file) && !looksBack) this.releaseUsed(file, cursor);
          if (blocksLaterFiles && !isDone) {
            onProgress?.(bytesBefore + view.bytesDoneIn(file));
            break;
          }
        }
      }
      bytesBefore += file.size;
      if (!follows && cursor.isFinished && at === this.passed.files)
        this.passed = { files: at + 1, bytes: bytesBefore };
    }
    return isOver;
  }

  private async *deal(
    file: File,
    cursor: Cursor,
    isFinal: boolean,
    bytesBefore: number,
  ): AsyncGenerator<SettledSpan> {
    const { view } = this;
    const { snapshot } = file;
    if (!snapshot || view.awaitsTimeOf(file)) return;
    const counted = view.countedIn(file);
    cursor.isPastRange = view.endsBefore(file, counted.coverage.stable);
    const { blocks, lines } = settledIn(view, file, isFinal);
    const lineAt = (unit: number): Promise<number> => lineOfUnit(view, file, unit, this.options);
    const limit = this.limits ? this.limits.get(file) : view.maxMatches;
    // Any line after the last row may yet become context for a match that is still to come.
    const isOpenEnded = view.before > 0 && !cursor.isPastRange && (!isFinal || file.failure !== undefined);
    const rowsEnd = isOpenEnded
      ? await lineAt((view.resultIn(file)?.previousMatch(blocks) ?? -Infinity) + view.after + 1)
      : Infinity;
    if (lines > 0) cursor.basis = { snapshot, counted, isTimed: view.time?.indexOf(file)?.hasTime };
    if (lines > 0) this.uniqueness = { was: view.uniqueness };
    if (limit === undefined || view.maxMatches === 0) {
      // A followed file may yet have some of the first matches.
      if (!this.options.follows || view.maxMatches === 0) cursor.stopAt = 0;
      return;
    }
    if (
      cursor.lastMatch === undefined &&
      counted.matches.before(blocks) >= limit &&
      !(this.limits && view.totals().matches < view.maxMatches)
    ) {
      // With a share of 0, it is the lines before the first stamp that are wanted.
      const line = limit === 0 ? 0 : await lineOf(view, file, 'matches', limit - 1, this.options);
      if (line < lines) cursor.lastUnit ??= await unitOfLine(view, file, line, this.options);
    }
    // An entry's end is known only once the next has begun.
    if (cursor.lastUnit !== undefined && (cursor.stopAt === Infinity || cursor.lastMatch === undefined)) {
      cursor.lastMatch = (await lineAt(cursor.lastUnit + 1)) - 1;
      cursor.stopAt = await lineAt(cursor.lastUnit + view.after + 1);
    }
    const from = this.dealtOf(file);
    if (from >= lines) return;
    const to = Math.min(lines, rowsEnd, cursor.stopAt);
    const span: SettledSpan = {
      file,
      lines: { from, to },
      lastMatch: cursor.lastMatch,
      bytesBefore,
    };
    if (to > from) yield span;
    // With whole entries, how far back the next match reaches is not known in lines.
    cursor.line =
      span.stoppedAt ?? Math.max(from, to, view.resultIn(file)?.entries ? 0 : lines - view.before);
  }

  /** Whether a limit or a range ends the answer on a whole line of the file, so that the rest has no part in it. */
  private stopsEarly(file: File, { stopAt }: Cursor): boolean {
    const { from = 1, to = -1 } = this.view.filter.range ?? {};
    const end = Math.min(stopAt, to > 0 ? to : Infinity);
    const needsAll = from < 0 || this.view.time !== undefined || this.view.uniqueness !== undefined;
    return !needsAll && end > 0 && end <= file.lineCount - Number(file.endsOpen);
  }

  /** How many of a file's lines have been handed out, as its own or as those of the file that it is a copy of. */
  private dealtOf(file: File): number {
    return Math.max(this.cursorOf(file).line, file.original ? this.dealtOf(file.original) : 0);
  }

  private releaseUsed(file: File, cursor: Cursor): void {
    const { view } = this;
    const { catalog } = view.context;
    const { stable } = view.countedIn(file).coverage;
    const result = view.resultIn(file);
    const { entryRule, carried } = result?.shape ?? {};
    // The first line of an entry, or of its context, may have to be looked up in any earlier block.
    if (result?.entries && view.before + view.after > 0) return;
    if (view.awaitsTimeOf(file) || (view.time && !result)) return;
    if (cursor.isPastRange) return catalog.releaseBefore(file, Infinity);
    // A table's header is written with its first records.
    if (cursor.line <= ((entryRule ?? file.timing?.shape?.entryRule)?.leadingLines ?? -1)) return;
    const walked = Math.min(file.stableBlocks, entryRule ? carried!.coverage.stable : Infinity);
    const { lines } = file.index;
    // A match that is still to come has the rows counted again from where its context would start.
    const needed = Math.min(cursor.line, Math.max(0, lines.before(stable) - view.before));
    const block = Math.min(stable, walked, lines.blockOf(needed));
    result?.dropBefore(block);
    catalog.releaseBefore(file, block);
  }

  /** Whether the file has all the lines that this job is to get, and they have been counted. */
  private isFinal(file: File): boolean {
    const { view } = this;
    if (file.failure || view.isDoneWith(file)) return true;
    if (view.awaitsTimeOf(file)) return false;
    // The window takes of a pipe what has come.
    const isAwaited =
      (file.withholdsOpenLine && !(this.options.soFar && file.kind === 'plain')) ||
      (file.isUnpacking && !this.options.asShown);
    return !isAwaited && view.isCaughtUpIn(file);
  }

  /** An answer must not be pieced together from before and after a change. Following starts afresh with a new file. */
  private refuseChange(file: File, { basis, selectedIn }: Cursor): void {
    const { view, chosen, uniqueness } = this;
    if (this.options.follows) return;
    let changed: File | undefined;
    if (this.checkedAt !== view.document.revision) {
      this.checkedAt = view.document.revision;
      const present = new Set(view.document.files);
      changed = chosen.find((each) => !present.has(each));
      // A new file among them would make some of their lines repeats, and its own are not handed out.
      const { files } = view.document;
      const now = this.options.between ? files.slice(files.indexOf(chosen[0]!)) : files;
      if (view.uniqueness && !(this.options.between && isMerged(view)))
        changed ??= chosen.find((each, at) => each !== now[at]);
    }
    // A pipe is counted again when its first lines turn out to be a log's banner.
    const isRecounted =
      basis?.counted !== view.countedIn(file) && !(basis?.isTimed === false && file.kind === 'stream');
    if (basis && (isStale(basis.snapshot, file.snapshot) || isRecounted)) changed = file;
    if (selectedIn && isStale(selectedIn, file.snapshot)) changed = file;
    if (file.isDropped || (uniqueness && uniqueness.was !== view.uniqueness)) changed = file;
    if (changed) throw new FileError(changed.path, errorWithCode(CHANGED));
  }

  private cursorOf(file: File): Cursor {
    let cursor = this.cursors.get(file);
    if (!cursor) this.cursors.set(file, (cursor = { line: 0, stopAt: Infinity }));
    return cursor;
  }
}

/** Whether a file's bytes are let go as soon as its spans have been used. */
export function passesOnce({ kind, rules }: File): boolean {
  return rules.isStrict && kind !== 'plain';
}

/** A copy of a file that is still there comes after it, so that the lines which they share are known. */
function originalsFirst(files: readonly File[]): readonly File[] {
  const waits = ({ original }: File): boolean => original !== undefined && !original.isDropped;
  return files.some(waits) ? [...files.filter((file) => !waits(file)), ...files.filter(waits)] : files;
}

/** The blocks at the start of a file whose matches can no longer change, and the lines in them that are whole. */
function settledIn(view: View, file: File, isFinal: boolean): { blocks: number; lines: number } {
  const { coverage } = view.countedIn(file);
  const { lines } = file.index;
  const current = view.resumeAt(file);
  const isWhollyKnown = isFinal && !file.failure;
  if (!isWhollyKnown && !isReadingFinal(file, view.fields?.key)) return { blocks: 0, lines: 0 };
  if (isWhollyKnown || view.endsBefore(file, coverage.stable)) return { blocks: current, lines: lines.total };
  const result = view.resultIn(file);
  // Where an open line matches nothing, the last block is settled too, up to that line or an open entry.
  const blocks = file.withholdsOpenLine
    ? Math.min(current, result?.openEntryAt ?? Infinity)
    : coverage.stable;
  // The last line that was counted may run on into bytes that have not been looked at.
  const isWhole = lines.before(blocks) < lines.total || (blocks >= file.blocks && !file.endsOpen);
  const settled = lines.before(blocks) - Number(!isWhole);
  if (!result?.entries || blocks <= coverage.stable) return { blocks, lines: settled };
  // A log's last entry may get more lines. They cannot undo a match, unless the query excludes something.
  const canUndo = view.query.invert || view.query.clauses.flat().some(({ negated }) => negated);
  const hasMatched = result.previousMatch(blocks) === result.entries.before(blocks) - 1;
  if (hasMatched && !canUndo) return { blocks, lines: settled };
  const lastStart = result.basis!.index.lastStartBefore(blocks);
  // Nor is the context of a match that may be undone sure.
  const isDoubtful = hasMatched && view.before > 0;
  return isDoubtful
    ? { blocks: coverage.stable, lines: lines.before(coverage.stable) }
    : { blocks, lines: Math.min(settled, lastStart) };
}
