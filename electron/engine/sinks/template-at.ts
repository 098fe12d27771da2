import type { LineRef } from '../../../shared/rows';
import { planOf } from '../view/plan';
import { scan } from '../view/scan';
import type { View } from '../view/view';
import type { SpanOptions } from './dealer';

/** The template of a line's entry, in a view that names `_template`. */
export async function templateAt(
  view: View,
  ref: LineRef,
  options: SpanOptions,
): Promise<string | undefined> {
  await scan(view, options.signal, () => options.onProgress?.(view.totals().bytesDone));
  const file = view.document.fileOf(ref);
  if (!file || ref.line >= file.lineCount || !view.resultIn(file)) return undefined;
  const input = { ...planOf(view, file, [file.index.lines.blockOf(ref.line)]), line: ref.line };
  return view.context.catalog.ledger.read(file, 'templateOfLine', input, options);
}
