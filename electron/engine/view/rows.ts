import type { LineRef, Row, Span } from '../../../shared/rows';
import type { Work } from '../threads/executor';
import { orderOf, type Run } from './order';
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

async function readRun(
  view: View,
  { file, first, count }: Run,
  window: RowWindow,
  work: Work,
): Promise<Row[]> {
  const { rows } = view.countedIn(file);
  const { lines } = file.index;
  const blocks: number[] = [];
  for (let row = first; row < first + count; row = rows.before(blocks.at(-1)! + 1))
    blocks.push(rows.blockOf(row));
  const endsBy = blocks.map((block) => {
    const next = lines.blockOf(lines.before(block + 1));
    return next < lines.length ? Math.min(file.size, (next + 1) * file.layout.blockBytes) : file.size;
  });
  const { column, withFields } = window;
  const markingScheme = window.marking?.fields?.shapeOf(file)?.scheme;
  const marking = window.marking?.fields && !markingScheme ? undefined : window.marking?.queryKey;
  const skip = first - rows.before(blocks[0]!);
  const input = {
    ...planOf(view, file, blocks),
    skip,
    count,
    column,
    marking,
    markingScheme,
    withFields,
    endsBy,
  };
  const path = view.document.isSet ? file.path : undefined;
  const found = await view.context.catalog.ledger.read(file, 'rows', input, work);
  return found.rows.map(({ line, ...row }) => ({ ...row, ref: { fileId: file.id, line }, path }));
}

/** Some consecutive rows of a view; fewer than asked for where it has no more. */
export async function readRows(view: View, window: RowWindow, work: Work): Promise<Row[]> {
  const runs = orderOf(view).runsOf(window.first, window.count);
  return (await Promise.all(runs.map((run) => readRun(view, run, window, work)))).flat();
}

/** The first mark in a line, however far along it is. */
export async function firstMarkIn(view: View, ref: LineRef, work: Work): Promise<Span | undefined> {
  const file = view.document.fileOf(ref);
  if (!file || ref.line >= file.lineCount || (view.fields && !view.fields.shapeOf(file))) return undefined;
  const planned = planOf(view, file, [file.index.lines.blockOf(ref.line)]);
  return view.context.catalog.ledger.read(
    file,
    'firstMark',
    { ...planned, line: ref.line, marking: view.queryKey },
    work,
  );
}
