import type { Row } from '../../../shared/rows';
import { naming } from '../base/errors';
import type { Part } from '../files/file';
import type { Executor } from '../threads/executor';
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

async function readRowsOf(
  view: View,
  part: Part,
  window: RowWindow,
  executor: Executor,
  signal: AbortSignal,
): Promise<Row[]> {
  const { rows } = view.countedIn(part);
  const { lines } = part.index;
  const blocks: number[] = [];
  for (let row = window.first; row < window.first + window.count; row = rows.before(blocks.at(-1)! + 1)) {
    blocks.push(rows.blockOf(row));
  }
  const endsBy = blocks.map((block) => {
    const next = lines.blockOf(lines.before(block + 1));
    return next < lines.length ? Math.min(part.size, (next + 1) * part.layout.blockBytes) : part.size;
  });
  const { count, column, withFields } = window;
  const markingScheme = window.marking?.fields?.shapeOf(part)?.scheme;
  const marking = window.marking?.fields && !markingScheme ? undefined : window.marking?.queryKey;
  const input = {
    ...view.plan(part, blocks),
    skip: window.first - rows.before(blocks[0]!),
    count,
    column,
    marking,
    markingScheme,
    withFields,
    endsBy,
  };
  const start = view.document.positionOf(part);
  const file = view.document.isSet ? part.path : undefined;
  const found = await naming(part.path, executor.run('rows', input, signal));
  // The last character of a growing file may be half written.
  if (!part.isGrowing && input.source.id === part.sourceId && !part.probe?.awaitsNonAscii)
    part.note(found.findings);
  return found.rows.map((row) => ({ ...row, line: row.line + 1, position: start + row.line, file }));
}

/** Some consecutive rows of a view; fewer than asked for where it has no more. */
export async function readRows(
  view: View,
  window: RowWindow,
  executor: Executor,
  signal: AbortSignal,
): Promise<Row[]> {
  const reads: Promise<Row[]>[] = [];
  let { first, count: wanted } = window;
  for (const part of view.document.parts) {
    const { total } = view.countedIn(part).rows;
    const count = Math.min(wanted, total - first);
    if (count > 0) {
      reads.push(readRowsOf(view, part, { ...window, first, count }, executor, signal));
      wanted -= count;
    }
    if (wanted === 0) break;
    first = Math.max(0, first - total);
  }
  return (await Promise.all(reads)).flat();
}
