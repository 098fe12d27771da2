import type { File } from '../files/file';
import { Navigator } from '../view/navigator';
import { scanSteps, type ScanOptions } from '../view/scan';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';

/** Lines of one file whose place in or out of the view is final. */
export interface SettledSpan {
  file: File;
  lines: LineSpan;
  /** With a limit on matches, the last one that counts. */
  lastMatch?: number;
}

export interface SpanOptions extends ScanOptions {
  /** Stop after this many matches in each file. */
  maxMatches?: number;
  /** Only these lines of the document, which must be indexed. */
  positions?: LineSpan;
  /** Wait for pipes and archives to end, rather than stop at what is there. */
  waitsForEnd?: boolean;
  /** Told of a file once the last of its spans has been used. */
  onFinished?: (file: File) => void;
}

interface Cursor {
  line: number;
  stopAt: number;
  isFinished?: boolean;
  lastMatch?: number;
}

function isFinal(view: View, file: File): boolean {
  return file.failure !== undefined || (view.isCaughtUpIn(file) && !view.withholdsIn(file));
}

function settledLines(view: View, file: File): number {
  if (!file.failure && isFinal(view, file)) return file.lineCount;
  const counted = file.index.lines.before(view.resumeAt(file));
  // The last line that was counted may run on into bytes that have not been looked at.
  const isWhole = !file.failure && view.isCaughtUpIn(file) && !view.waitsForEndOf(file) && !file.endsOpen;
  const openEntryAt = view.fields && view.withholdsIn(file) ? view.resultIn(file).openEntryAt : undefined;
  const settled = Math.min(
    isWhole ? counted : counted - 1,
    openEntryAt === undefined ? Infinity : file.index.lines.before(openEntryAt),
  );
  if (view.before === 0) return settled;
  // Any line after the last row may yet become context for a match that is still to come.
  return Math.min(
    settled,
    (view.resultIn(file).previousMatch(view.resumeAt(file)) ?? -Infinity) + view.after + 1,
  );
}

/** Scans a view and hands out each line exactly once, in order, as soon as it is settled. */
export async function* settledSpans(view: View, options: SpanOptions): AsyncGenerator<SettledSpan> {
  const { document } = view;
  const { executor, signal, maxMatches = Infinity, positions, waitsForEnd } = options;
  const cursors = new WeakMap<File, Cursor>();
  let start = 0;
  for (const file of positions ? document.files : []) {
    cursors.set(file, {
      line: Math.max(0, positions!.from - start),
      stopAt: Math.max(0, positions!.to - start),
    });
    start += file.lineCount;
  }

  // The window's views count a half-written line too, so nothing of theirs is settled while more is coming.
  const awaitsEnd = (file: File): boolean => waitsForEnd === true && file.isGrowing && !view.withholds;

  async function nextSpan(file: File, cursor: Cursor): Promise<SettledSpan | undefined> {
    if (
      cursor.lastMatch === undefined &&
      view.countedIn(file).matches.before(view.resumeAt(file)) >= maxMatches
    ) {
      cursor.lastMatch =
        maxMatches === 0
          ? -1
          : await new Navigator(view, executor, signal).lineOf(file, 'matches', maxMatches - 1);
      cursor.stopAt = maxMatches === 0 ? 0 : cursor.lastMatch + view.after + 1;
    }
    const lines = {
      from: cursor.line,
      to: awaitsEnd(file) ? 0 : Math.min(cursor.stopAt, settledLines(view, file)),
    };
    if (lines.to <= lines.from) return undefined;
    cursor.line = lines.to;
    return { file, lines, lastMatch: cursor.lastMatch };
  }

  let steps = scanSteps(view, options);
  try {
    // Lines that have been counted before need no scan to be handed out.
    for (let done: boolean | undefined = false; ; { done } = await steps.next()) {
      const { revision } = document;
      let isFinished = true;
      for (const file of document.files) {
        let cursor = cursors.get(file);
        if (!cursor) cursors.set(file, (cursor = { line: 0, stopAt: Infinity }));
        if (cursor.isFinished) continue;
        // Asked first, since the file may grow while its span is being used.
        const wasFinal = isFinal(view, file) && !awaitsEnd(file);
        const blocksLaterFiles = file.isGrowing || !view.isCaughtUpIn(file);
        const span = await nextSpan(file, cursor);
        if (span) yield span;
        if (wasFinal || cursor.line >= cursor.stopAt) {
          // A followed file that has failed may yet turn up under another name.
          cursor.isFinished = !file.failure || file.hasEnded;
          options.onFinished?.(file);
          continue;
        }
        isFinished = false;
        if (blocksLaterFiles) break;
      }
      if (
        isFinished &&
        (view.withholds !== 'always' ||
          (maxMatches < Infinity && !document.files.some((file) => file.failure)))
      )
        return;
      if (!done) continue;
      if (view.isCaughtUp && !waitsForEnd) return;
      if (view.isCaughtUp && document.revision === revision) await document.nextChange(signal);
      steps = scanSteps(view, options);
    }
  } finally {
    await steps.return(undefined);
  }
}

/** Counts a view for as long as its lines would be handed out. */
export async function settle(view: View, options: SpanOptions): Promise<void> {
  const spans = settledSpans(view, options);
  while (!(await spans.next()).done);
}
