import { UserError } from '../../../shared/errors';
import type { LineRef } from '../../../shared/rows';
import { CHANGED, errorWithCode, FileError } from '../base/errors';
import { isStale, type Snapshot } from '../base/snapshot';
import type { Document } from '../files/document';
import type { File } from '../files/file';
import { isReadingFinal } from '../files/judge';
import type { Work } from '../threads/executor';
import type { Counted } from '../view/file-result';
import { lineOf } from '../view/plan';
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

/** From one line to another, both included, in the document's order. */
export type Between = [first: LineRef, last: LineRef];

/** None, if either end is gone. */
export function filesBetween({ files }: Document, between?: Between): readonly File[] {
  if (!between) return files;
  const [from, to] = between.map(({ fileId }) => files.findIndex(({ id }) => id === fileId)) as [
    number,
    number,
  ];
  return from < 0 || to < 0 ? [] : files.slice(from, to + 1);
}

export interface SpanOptions extends Work {
  between?: Between;
  /** Takes what there is of an archive, rather than wait for the rest. */
  asShown?: boolean;
  /** Goes on for as long as the files are watched. */
  follows?: boolean;
  /** The lines will be read again, so the catalog must not let go of them. */
  looksBack?: boolean;
  /** Told how many of the document's bytes have been dealt with. */
  onProgress?: (bytes: number) => void;
}

interface Cursor {
  /** The next line to hand out, and the line to stop before. */
  line: number;
  stopAt: number;
  lastMatch?: number;
  isFinished?: boolean;
  /** All of the view's range has been handed out. */
  isPastRange?: boolean;
  /** An end of the selection is a line of this. Read in another way, the file has other lines. */
  selectedIn?: Snapshot;
  /** What the lines so far were handed out by. */
  basis?: { snapshot: Snapshot; counted: Counted };
}

/** Hands out each line of a view exactly once, in order. */
export class Dealer {
  private readonly cursors = new WeakMap<File, Cursor>();
  private readonly chosen: readonly File[];
  private checkedAt: number;
  /** The finished files at the start of those, which a round need not go through again. */
  private passed = { files: 0, bytes: 0 };
  private uniqueness?: { was: View['uniqueness'] };

  constructor(
    private readonly view: View,
    private readonly options: SpanOptions,
  ) {
    this.chosen = filesBetween(view.document, options.between);
    this.checkedAt = view.document.revision;
    if (!options.between) return;
    if (this.chosen.length === 0) throw new UserError('The selected lines are no longer there');
    for (const file of [this.chosen[0]!, this.chosen.at(-1)!]) this.cursorOf(file).selectedIn = file.snapshot;
    this.cursorOf(this.chosen[0]!).line = options.between[0].line;
    this.cursorOf(this.chosen.at(-1)!).stopAt = options.between[1].line + 1;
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
        const blocksLaterFiles = file.isGrowing || !view.isCaughtUpIn(file);
        yield* this.deal(file, cursor, isFinal, bytesBefore);
        // Lines past the last one that is wanted still make those of later files repeats.
        const isRestNeeded = view.uniqueness && passesOnce(file) && !looksBack && file !== files.at(-1);
        const isDone = isFinal || (cursor.line >= cursor.stopAt && !isRestNeeded);
        // A followed file that has failed may yet turn up under another name.
        cursor.isFinished = isDone && !(follows && file.failure && !file.hasEnded);
        if (cursor.isFinished) {
          this.refuseChange(file, cursor);
          if (!looksBack) view.context.catalog.release(file);
        } else {
          isOver = false;
          if (passesOnce(file) && !looksBack) this.releaseUsed(file, cursor);
          if (blocksLaterFiles && !isDone) {
            onProgress?.(bytesBefore + Math.min(file.size, view.resumeAt(file) * file.layout.blockBytes));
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
    if (!snapshot) return;
    const counted = view.countedIn(file);
    cursor.isPastRange = view.endsBefore(file, counted.coverage.stable);
    const { blocks, lines } = settledIn(view, file, isFinal);
    // Any line after the last row may yet become context for a match that is still to come.
    const isOpenEnded = view.before > 0 && !cursor.isPastRange && (!isFinal || file.failure !== undefined);
    const rowsEnd = isOpenEnded
      ? (view.resultIn(file)?.previousMatch(blocks) ?? -Infinity) + view.after + 1
      : Infinity;
    if (lines > 0) cursor.basis = { snapshot, counted };
    if (lines > 0) this.uniqueness = { was: view.uniqueness };
    if (view.maxMatches === 0) cursor.stopAt = 0;
    else if (cursor.lastMatch === undefined && counted.matches.before(blocks) >= view.maxMatches) {
      const line = await lineOf(view, file, 'matches', view.maxMatches - 1, this.options);
      if (line < lines) [cursor.lastMatch, cursor.stopAt] = [line, line + view.after + 1];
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
    cursor.line = span.stoppedAt ?? Math.max(from, to, lines - view.before);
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
    if (cursor.isPastRange) return catalog.releaseBefore(file, Infinity);
    // A table's header is written with its first records.
    if (entryRule && cursor.line <= entryRule.leadingLines) return;
    const walked = Math.min(file.stableBlocks, entryRule ? carried!.coverage.stable : Infinity);
    const block = Math.min(stable, walked, file.index.lines.blockOf(cursor.line));
    result?.dropBefore(block);
    catalog.releaseBefore(file, block);
  }

  /** Whether the file has all the lines that this job is to get, and they have been counted. */
  private isFinal(file: File): boolean {
    const { view } = this;
    if (file.failure || view.isDoneWith(file)) return true;
    // The window takes of a pipe what has come.
    const isAwaited =
      file.withholdsOpenLine || (file.isGrowing && file.kind === 'packed' && !this.options.asShown);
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
      const now = view.uniqueness ? filesBetween(view.document, this.options.between) : chosen;
      changed ??= chosen.find((each, at) => each !== now[at]);
    }
    if (basis && (isStale(basis.snapshot, file.snapshot) || basis.counted !== view.countedIn(file)))
      changed = file;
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
  // Where an open line matches nothing, the last block is settled too, up to that line or an open entry.
  const blocks = file.withholdsOpenLine
    ? Math.min(current, view.resultIn(file)?.openEntryAt ?? Infinity)
    : coverage.stable;
  // The last line that was counted may run on into bytes that have not been looked at.
  const isWhole = lines.before(blocks) < lines.total || (blocks >= file.blocks && !file.endsOpen);
  return { blocks, lines: lines.before(blocks) - Number(!isWhole) };
}
