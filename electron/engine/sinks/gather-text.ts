import { showControls } from '../../../shared/placeholders';
import { isSameLine } from '../../../shared/rows';
import type { File } from '../files/file';
import type { Between } from '../view/order/order';
import type { View } from '../view/view';
import type { TextStyle } from '../worker/output/style';
import type { SpanOptions } from './dealer';
import { emit } from './emit';

export interface TextWish {
  /** Where the text starts in the first line of a selection, and where it stops in the last. */
  columns?: { from: number; to: number };
  lineNumbers?: boolean;
  /** In UTF-16 units. */
  limit: number;
}

/** Lines of a view as one string with no final line end, or nothing if that would pass the limit. */
export async function gatherText(
  view: View,
  wish: TextWish,
  options: SpanOptions,
): Promise<string | undefined> {
  const { columns, lineNumbers = false, limit } = wish;
  const styleOf = ({ path }: File): TextStyle => ({
    kind: 'text',
    lineNumbers,
    path: lineNumbers && view.document.isSet ? showControls(path) : undefined,
    placeholders: true,
    marksGaps: false,
  });
  let text = '';
  // A line may be far longer than what is wanted of it, so it is cut as it streams.
  const add = async (between: Between | undefined, from = 0, to = Infinity): Promise<void> => {
    let seen = 0;
    for await (const bytes of emit(view, { ...options, between, styleOf })) {
      const piece = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
      text += piece.slice(Math.max(0, from - seen), to - seen);
      seen += piece.length;
      if (seen >= to || text.length > limit + 1) return;
    }
  };
  if (!options.between || !columns || lineNumbers) {
    await add(options.between);
  } else {
    const { first, last, spans, rows } = options.between;
    const isOneLine = isSameLine(first, last);
    const lastFile = view.document.fileOf(last)!;
    const lastSpan = { from: last.line, to: last.line + 1 };
    const earlier = new Map(spans).set(lastFile, { from: spans.get(lastFile)!.from, to: last.line });
    if (!isOneLine)
      await add({ first, last, spans: earlier, rows: rows && { ...rows, to: rows.to - 1 } }, columns.from);
    await add(
      {
        first: last,
        last,
        spans: new Map([[lastFile, lastSpan]]),
        rows: rows && { ...rows, from: rows.to - 1 },
      },
      isOneLine ? columns.from : 0,
      columns.to,
    );
  }
  return text.length > limit + 1 ? undefined : text.replace(/\n$/, '');
}

/** No more than the first so many units of some lines, as they are. */
export async function gatherStart(view: View, limit: number, options: SpanOptions): Promise<string> {
  const style: TextStyle = { kind: 'text', lineNumbers: false, placeholders: false, marksGaps: false };
  let text = '';
  for await (const bytes of emit(view, { ...options, styleOf: () => style })) {
    text += Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
    if (text.length > limit) return text.slice(0, limit);
  }
  return text.replace(/\n$/, '');
}
