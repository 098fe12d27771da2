import type { Row } from '../../../shared/rows';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { planOf } from './plan';
import type { View } from './view';

export interface RowWindow {
  first: number;
  count: number;
  /** Where the excerpts of long lines start. */
  column: number;
  /** The view whose matches are marked. */
  marking?: View;
  withFields?: boolean;
}

async function readRowsOf(view: View, file: File, window: RowWindow, work: Work): Promise<Row[]> {
  const { rows } = view.countedIn(file);
  const { lines } = file.index;
  const blocks: number[] = [];
  for (let row = window.first; row < window.first + window.count; row = rows.before(blocks.at(-1)! + 1)) {
    blocks.push(rows.blockOf(row));
  }
  const endsBy = blocks.map((block) => {
    const next = lines.blockOf(lines.before(block + 1));
    return next < lines.length ? Math.min(file.size, (next + 1) * file.layout.blockBytes) : file.size;
  });
  const { count, column, withFields } = window;
  const markingScheme = window.marking?.fields?.shapeOf(file)?.scheme;
  const marking = window.marking?.fields && !markingScheme ? undefined : window.marking?.queryKey;
  const input = {
    ...planOf(view, file, blocks),
    skip: window.first - rows.before(blocks[0]!),
    count,
    column,
    marking,
    markingScheme,
    withFields,
    endsBy,
  };
  const start = view.document.positionOf(file);
  const path = view.document.isSet ? file.path : undefined;
  const found = await view.context.catalog.ledger.read(file, 'rows', input, work);
  return found.rows.map((row) => ({ ...row, line: row.line + 1, position: start + row.line, file: path }));
}

/** Some consecutive rows of a view; fewer than asked for where it has no more. */
export async function readRows(view: View, window: RowWindow, work: Work): Promise<Row[]> {
  const reads: Promise<Row[]>[] = [];
  let { first, count: wanted } = window;
  for (const file of view.document.files) {
    const { total } = view.countedIn(file).rows;
    const count = Math.min(wanted, total - first);
    if (count > 0) {
      reads.push(readRowsOf(view, file, { ...window, first, count }, work));
      wanted -= count;
    }
    if (wanted === 0) break;
    first = Math.max(0, first - total);
  }
  return (await Promise.all(reads)).flat();
}
