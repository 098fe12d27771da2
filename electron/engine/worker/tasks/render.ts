import { showControls } from '../../../../shared/placeholders';
import { CHANGED, errorWithCode } from '../../base/errors';
import type { Findings, Snapshot } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { matchingLinesOf, rowsOfBlock } from '../block/block-rows';
import type { LineSpan } from '../block/select';
import { LongLine, type LineCursor } from '../block/streamed-line';
import { ByteBuilder } from '../output/byte-builder';
import { writeColumns } from '../output/column-writer';
import { writeJson } from '../output/json-writer';
import { copyOriginal, writeOriginal, writeText, type LineBatch } from '../output/line-writers';
import { nextMarks, noLongMarks, type LongMarks } from '../output/long-marks';
import { paint } from '../output/paint';
import type { OutputStyle } from '../output/style';
import { stripEscapes } from '../text/ansi';
import { readPlanned, type Planned } from './planned';

export interface RenderInput extends Planned {
  lines: LineSpan;
  style: OutputStyle;
  /** Matches after this line count as context. */
  lastMatch?: number;
  /** Files are being merged, so each piece says where its rows start and how far their time reaches. */
  withReaches?: boolean;
  /** Only where they start. */
  withRows?: boolean;
}

interface RowStarts {
  offsets: number[];
  reaches: number[];
}

export type Rendered = { firstLine: number; lastLine: number; rows?: RowStarts } & (
  | { bytes: Uint8Array; /** The last line has no terminator. */ isOpen: boolean }
  | { /** Where a line starts that must be fetched piece by piece. */ longLine: number; isMatch: boolean }
);

/** Writes a view's rows from some blocks. */
export function render(
  input: RenderInput,
  checkCancelled: () => void,
): { pieces: Rendered[]; findings: Findings } {
  const { snapshot, rule, plans, lines, style, lastMatch = Infinity } = input;
  return withAccess(input, checkCancelled, (access) => {
    const pieces: Rendered[] = [];
    let run:
      | { out: ByteBuilder; firstLine: number; lastLine: number; isOpen: boolean; rows?: RowStarts }
      | undefined;
    const endRun = (): void => {
      if (run)
        pieces.push({
          bytes: run.out.finish(),
          firstLine: run.firstLine,
          lastLine: run.lastLine,
          isOpen: run.isOpen,
          rows: run.rows,
        });
      run = undefined;
    };
    const from = Math.max(lines.from, rule.range.from);
    const to = Math.min(lines.to, rule.range.to);
    const expectedBytes = (rule.query === undefined ? plans.length + 1 : 1) * snapshot.layout.blockBytes;

    for (const [block, plan] of readPlanned(access, plans)) {
      const { firstLine } = plan;
      const lastOrdinal = plan.lines - 1;
      const reaches = input.withReaches ? block.stamps.reaches(access.times!.reading) : undefined;
      const reachOf = (ordinal: number): number => reaches![block.stamps.entryOf(ordinal)]!;
      const asFields = style.kind === 'text' && (style.asJson || style.columns !== undefined);
      const streamed = asFields || block.joinedAt(lastOrdinal) ? undefined : block.longLine;
      const loadedLines = streamed ? lastOrdinal : plan.lines;
      const isWhole =
        !asFields &&
        !reaches &&
        rule.query === undefined &&
        plan.matches !== undefined &&
        from <= firstLine &&
        firstLine + lastOrdinal < to;
      const rows = isWhole ? undefined : rowsOfBlock(block, plan, rule);
      const shown = rows?.shown.filter((ordinal) => firstLine + ordinal >= from && firstLine + ordinal < to);
      const matching =
        rows && rows.shown !== matchingLinesOf(rows) ? new Set(matchingLinesOf(rows)) : undefined;
      const isMatch = (ordinal: number): boolean =>
        firstLine + ordinal <= lastMatch && (matching?.has(ordinal) ?? true);
      const showsLast = !shown || shown.at(-1) === lastOrdinal;
      if (streamed && showsLast) shown?.pop();

      if ((shown?.length ?? loadedLines) > 0) {
        const batch: LineBatch = {
          block,
          firstLine,
          ordinals: shown ?? 'all',
          isMatch,
          previousLine: run?.lastLine,
        };
        run ??= {
          out: new ByteBuilder(expectedBytes),
          firstLine: firstLine + (shown?.[0] ?? 0),
          lastLine: 0,
          isOpen: false,
          rows: reaches || input.withRows ? { offsets: [], reaches: [] } : undefined,
        };
        const { out, rows: starts } = run;
        if (starts)
          batch.onLine = (ordinal) => {
            starts.offsets.push(out.length);
            if (reaches) starts.reaches.push(reachOf(ordinal));
          };
        if (style.kind === 'text' && style.columns)
          writeColumns(out, batch, style.columns, style.placeholders);
        else if (asFields) writeJson(run.out, batch);
        else if (style.kind === 'text') writeText(run.out, batch, style);
        else writeOriginal(run.out, batch, style);
        run.lastLine = firstLine + (shown?.at(-1) ?? loadedLines - 1);
        run.isOpen =
          block.joinedAt(shown?.at(-1) ?? -1)?.last.isOpen ??
          (block.isOpen && showsLast && block.loadedLines === plan.lines);
      }
      if (streamed && showsLast) {
        endRun();
        const line = firstLine + lastOrdinal;
        pieces.push({
          longLine: streamed.start,
          isMatch: isMatch(lastOrdinal),
          firstLine: line,
          lastLine: line,
          rows: reaches && { offsets: [0], reaches: [reachOf(lastOrdinal)] },
        });
      }
    }
    endRun();
    return { pieces, findings: access.findings };
  });
}

type PieceCursor = LineCursor & { marks?: LongMarks };

export interface LongPiece {
  bytes: Uint8Array;
  next?: PieceCursor;
  isOpen: boolean;
  findings: Findings;
}

/** Writes the next piece of a long line. */
export function renderPiece(
  { snapshot, cursor, style }: { snapshot: Snapshot; cursor: PieceCursor; style: OutputStyle },
  checkCancelled: () => void,
): LongPiece {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const line = new LongLine(access, cursor.offset);
    const out = new ByteBuilder(snapshot.layout.longLineBytes);
    let next: PieceCursor | undefined;
    if (style.kind === 'text') {
      const piece = line.readDecoded(cursor);
      const text = snapshot.format.rawEscapes ? piece.text : stripEscapes(piece.text);
      const shown = style.placeholders ? showControls(text) : text;
      const found =
        style.colouring &&
        nextMarks(access, cursor.marks ?? noLongMarks(cursor.offset), text.length, style.colouring);
      next = piece.next && { ...piece.next, marks: found?.rest };
      out.write((found ? paint(shown, found.marks) : shown) + (next ? '' : '\n'));
    } else {
      const { start, textEnd, end, nextOffset, isLast } = line.readRaw(cursor.offset);
      copyOriginal(out, access, start, style.separator === undefined ? end : textEnd, style);
      next = isLast ? undefined : { offset: nextOffset, carry: '' };
    }
    return { bytes: out.finish(), next, isOpen: line.reachedOpenEnd, findings: access.findings };
  });
}

/** Where a run of lines starts and ends in the file. The plans are those of its first and its last line. */
export function byteRange(
  { snapshot, plans, lines }: Planned & { lines: LineSpan },
  checkCancelled: () => void,
): { from: number; to: number; isOpen: boolean } {
  return withAccess({ snapshot }, checkCancelled, (access) => {
    const blocks = readPlanned(access, plans);
    const [first, { firstLine }] = blocks.next().value!;
    const from = first.offsetOf(first.lineBounds()[lines.from - firstLine]!);
    const [last, plan] = blocks.next().value!;
    const count = lines.to - plan.firstLine;
    if (count <= last.loadedLines)
      return {
        from,
        to: last.offsetOf(last.lineBounds()[count]!),
        isOpen: last.isOpen && count === last.loadedLines,
      };
    if (!last.longLine) throw errorWithCode(CHANGED);
    const { end: to, isOpen } = last.longLine.measure();
    return { from, to, isOpen };
  });
}
