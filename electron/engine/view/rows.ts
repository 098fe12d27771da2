import type { LineRef, Row, Span } from '../../../shared/rows';
import { CHANGED, errorWithCode, FileError } from '../base/errors';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import type { Marking } from '../worker/tasks/row-marks';
import type { Run } from './order/order';
import { isMerged, orderOf } from './order/order-of';
import { planOf, withTimes } from './plan';
import type { View } from './view';

export interface RowWindow {
  first: number;
  count: number;
  /** Where the excerpts of long lines start. */
  column: number;
  /** The view whose matches are marked. */
  marking?: View;
  /** That of Find. */
  finding?: View;
  withFields?: boolean;
  /** In the logs, as far as their time is known. */
  withEntries?: boolean;
}

/** Nothing until the file has been split as the view needs. */
export function markingOf(view: View | undefined, file: File): Marking | undefined {
  const scheme = view?.fields?.shapeOf(file)?.scheme;
  if (!view || (view.fields && !scheme)) return undefined;
  const context = view.subjectOf(file).times?.context;
  return { query: view.queryKey, scheme, context, marksEveryTerm: view.filter.entries };
}

export async function readRun(
  view: View,
  { file, first, count }: Run,
  window: Omit<RowWindow, 'first' | 'count'>,
  work: Work,
): Promise<Row[]> {
  const { rows } = view.countedIn(file);
  // The file may have been read in another way since the run was found.
  if (first + count > rows.total) throw new FileError(file.path, errorWithCode(CHANGED));
  const { lines } = file.index;
  const blocks: number[] = [];
  for (let row = first; row < first + count; row = rows.before(blocks.at(-1)! + 1))
    blocks.push(rows.blockOf(row));
  const endsBy = blocks.map((block) => {
    const next = lines.blockOf(lines.before(block + 1));
    return next < lines.length ? Math.min(file.size, (next + 1) * file.layout.blockBytes) : file.size;
  });
  const { column, withFields } = window;
  const skip = first - rows.before(blocks[0]!);
  const index = view.context.catalog.times.indexOf(file);
  // A table's records are known only as far as its times are.
  const withEntries =
    window.withEntries && index?.hasTime && (!file.timing!.shape || blocks.at(-1)! < index.entries.length);
  const planned = planOf(view, file, blocks);
  const input = {
    ...(withEntries ? withTimes(view, file, planned) : planned),
    withEntries,
    skip,
    count,
    column,
    marking: markingOf(window.marking, file),
    finding: markingOf(window.finding, file),
    withFields,
    endsBy,
  };
  const path = view.document.isSet ? file.path : undefined;
  const filePlace = isMerged(view) ? view.context.catalog.files.indexOf(file) : undefined;
  const found = await view.context.catalog.ledger.read(file, 'rows', input, work);
  return found.rows.map(({ line, ...row }) => ({ ...row, ref: { fileId: file.id, line }, path, filePlace }));
}

/** Some consecutive rows of a view; fewer than asked for where it has no more. */
export async function readRows(view: View, window: RowWindow, work: Work): Promise<Row[]> {
  const runs = await orderOf(view).runsOf(window.first, window.count, work);
  // Rows that follow each other in their file are read together, however they are interleaved with others.
  const latest = new Map<File, Run>();
  const joined = runs.map((run) => {
    const earlier = latest.get(run.file);
    if (earlier && earlier.first + earlier.count === run.first) earlier.count += run.count;
    else latest.set(run.file, { ...run });
    return latest.get(run.file)!;
  });
  const read = new Map(
    await Promise.all(
      [...new Set(joined)].map(async (run) => [run, await readRun(view, run, window, work)] as const),
    ),
  );
  return runs.flatMap(({ count }, at) => read.get(joined[at]!)!.splice(0, count));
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
