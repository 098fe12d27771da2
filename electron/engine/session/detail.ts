import type { FieldOptions } from '../../../shared/fields';
import { DETAIL_LIMIT } from '../../../shared/limits';
import type { Detail, LineRef } from '../../../shared/rows';
import { gatherStart } from '../sinks/gather-text';
import type { Work } from '../threads/executor';
import { orderOf } from '../view/order/order-of';
import { planOf } from '../view/plan';
import { markingOf } from '../view/rows';
import { entryOf } from '../view/time-search';
import type { View } from '../view/view';
import { schemeOf } from './describe-fields';

interface Views {
  lines: View;
  /** That of the table view, which knows the records of several lines. */
  records?: View;
  /** Their terms are marked. */
  matches?: View;
  found?: View;
}

/** A line's whole entry, with its marks and its fields. Nothing for a line that is not there. */
export async function readDetail(
  { lines: all, records, matches, found }: Views,
  ref: LineRef,
  options: FieldOptions,
  work: Work,
): Promise<Detail | undefined> {
  const { firstLine = ref.line, lines = 1 } = (await entryOf(all, ref, work)) ?? {};
  const between = await orderOf(all).spansBetween(
    [
      { ...ref, line: firstLine },
      { ...ref, line: firstLine + lines - 1 },
    ],
    work,
  );
  const file = all.document.fileOf(ref);
  if (!between || !file) return undefined;
  const { judge, ledger } = all.context.catalog;
  const text = await gatherStart(all, DETAIL_LIMIT + 1, { ...work, between, asShown: true });
  await judge.shape([file], options, work);
  if (firstLine >= file.lineCount) return undefined;
  const block = file.index.lines.blockOf(firstLine);
  const view = records && block < records.countedIn(file).rows.length ? records : all;
  const input = {
    ...planOf(view, file, [block]),
    entry: { text, firstLine, lines },
    splitting: schemeOf(file, options),
    marking: markingOf(matches, file),
    finding: markingOf(found, file),
  };
  return ledger.read(file, 'detail', input, work);
}
