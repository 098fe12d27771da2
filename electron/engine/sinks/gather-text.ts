import type { View } from '../view/view';
import type { LineSpan } from '../worker/block/select';
import type { TextStyle } from '../worker/output/style';
import { emit, type EmitOptions } from './emit';

export interface TextWish {
  positions?: LineSpan;
  /** Where the text starts in the first of those lines, and where it stops in the last. */
  columns?: { from: number; to: number };
  lineNumbers?: boolean;
  placeholders: boolean;
  /** In UTF-16 units. */
  limit: number;
}

type Options = Omit<EmitOptions, 'styleOf'>;

/** Lines of a view as one string with no final line end, or nothing if that would pass the limit. */
export async function gatherText(view: View, wish: TextWish, options: Options): Promise<string | undefined> {
  const { positions, columns, lineNumbers = false, placeholders, limit } = wish;
  const style: TextStyle = { kind: 'text', lineNumbers, placeholders, marksGaps: false };
  let text = '';
  // A line may be far longer than the stretch that is wanted of it, so it is cut as it streams.
  const add = async (lines: LineSpan | undefined, from = 0, to = Infinity): Promise<void> => {
    let seen = 0;
    for await (const bytes of emit(view, { ...options, positions: lines, styleOf: () => style })) {
      const piece = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
      text += piece.slice(Math.max(0, from - seen), to - seen);
      seen += piece.length;
      if (seen >= to || text.length > limit + 1) return;
    }
  };
  if (!positions || !columns || lineNumbers) {
    await add(positions);
  } else {
    const last = { from: positions.to - 1, to: positions.to };
    const isOneLine = positions.from === last.from;
    if (!isOneLine) await add({ from: positions.from, to: last.from }, columns.from);
    await add(last, isOneLine ? columns.from : 0, columns.to);
  }
  return text.length > limit + 1 ? undefined : text.replace(/\n$/, '');
}
