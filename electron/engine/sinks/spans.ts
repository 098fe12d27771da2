import type { Part } from '../files/file';
import { Navigator } from '../view/navigator';
import { scanSteps, type ScanOptions } from '../view/scan';
import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';

/** Lines of one part whose place in or out of the view is final. */
export interface SettledSpan {
  part: Part;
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
  /** Told of a part once the last of its spans has been used. */
  onFinished?: (part: Part) => void;
}

interface Cursor {
  line: number;
  stopAt: number;
  isFinished?: boolean;
  lastMatch?: number;
}

function isFinal(view: View, part: Part): boolean {
  return part.failure !== undefined || (view.isCaughtUpIn(part) && !view.holdsBackIn(part));
}

function settledLines(view: View, part: Part): number {
  if (!part.failure && isFinal(view, part)) return part.lineCount;
  const counted = part.index.lines.before(view.resumeAt(part));
  // The last line that was counted may run on into bytes that have not been looked at.
  const isWhole = !part.failure && view.isCaughtUpIn(part) && !view.waitsForEndOf(part) && !part.endsOpen;
  const openRecordAt = view.fields && view.holdsBackIn(part) ? view.resultIn(part).openRecordAt : undefined;
  const settled = Math.min(
    isWhole ? counted : counted - 1,
    openRecordAt === undefined ? Infinity : part.index.lines.before(openRecordAt),
  );
  if (view.before === 0) return settled;
  // Any line after the last row may yet become context for a match that is still to come.
  return Math.min(
    settled,
    (view.resultIn(part).previousMatch(view.resumeAt(part)) ?? -Infinity) + view.after + 1,
  );
}

/** Scans a view and hands out each line exactly once, in order, as soon as it is settled. */
export async function* settledSpans(view: View, options: SpanOptions): AsyncGenerator<SettledSpan> {
  const { document } = view;
  const { executor, signal, maxMatches = Infinity, positions, waitsForEnd } = options;
  const cursors = new WeakMap<Part, Cursor>();
  let start = 0;
  for (const part of positions ? document.parts : []) {
    cursors.set(part, {
      line: Math.max(0, positions!.from - start),
      stopAt: Math.max(0, positions!.to - start),
    });
    start += part.lineCount;
  }

  // The window's views count a half-written line too, so nothing of theirs is settled while more is coming.
  const awaitsEnd = (part: Part): boolean => waitsForEnd === true && part.isGrowing && !view.holdsBack;

  async function nextSpan(part: Part, cursor: Cursor): Promise<SettledSpan | undefined> {
    if (
      cursor.lastMatch === undefined &&
      view.countedIn(part).matches.before(view.resumeAt(part)) >= maxMatches
    ) {
      cursor.lastMatch =
        maxMatches === 0
          ? -1
          : await new Navigator(view, executor, signal).lineOf(part, 'matches', maxMatches - 1);
      cursor.stopAt = maxMatches === 0 ? 0 : cursor.lastMatch + view.after + 1;
    }
    const lines = {
      from: cursor.line,
      to: awaitsEnd(part) ? 0 : Math.min(cursor.stopAt, settledLines(view, part)),
    };
    if (lines.to <= lines.from) return undefined;
    cursor.line = lines.to;
    return { part, lines, lastMatch: cursor.lastMatch };
  }

  let steps = scanSteps(view, options);
  try {
    // Lines that have been counted before need no scan to be handed out.
    for (let done: boolean | undefined = false; ; { done } = await steps.next()) {
      const { revision } = document;
      let isFinished = true;
      for (const part of document.parts) {
        let cursor = cursors.get(part);
        if (!cursor) cursors.set(part, (cursor = { line: 0, stopAt: Infinity }));
        if (cursor.isFinished) continue;
        // Asked first, since the part may grow while its span is being used.
        const wasFinal = isFinal(view, part) && !awaitsEnd(part);
        const holdsUpOthers = part.isGrowing || !view.isCaughtUpIn(part);
        const span = await nextSpan(part, cursor);
        if (span) yield span;
        if (wasFinal || cursor.line >= cursor.stopAt) {
          // A followed file that has failed may yet turn up under another name.
          cursor.isFinished = !part.failure || part.hasEnded;
          options.onFinished?.(part);
          continue;
        }
        isFinished = false;
        if (holdsUpOthers) break;
      }
      if (
        isFinished &&
        (view.holdsBack !== 'always' ||
          (maxMatches < Infinity && !document.parts.some((part) => part.failure)))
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
