import { plural } from '../../shared/format';
import { MAX_LOOKUP_BYTES } from '../../shared/limits';
import type { OutputSpec } from '../arguments/output-spec';
import { readSmallFile } from '../engine/files/small-file';
import { Summary } from '../engine/sinks/summary';
import { asBytes, formatOfPath, formatSummary } from '../engine/sinks/summary-formats';
import { writeTarget } from '../engine/sinks/target';
import type { View } from '../engine/view/view';
import type { OutputOptions } from './outputs';
import { exitOnSignals, forOutput, report, writeOut } from './terminal';

export async function summarise(view: View, output: OutputSpec, options: OutputOptions): Promise<boolean> {
  const { summary: spec, lookupPath, path, asJson, top, existing } = output;
  const summary = new Summary(view, spec!, {
    caseSensitive: view.filter.caseSensitive,
    lookupText: lookupPath && (await readSmallFile(lookupPath, MAX_LOOKUP_BYTES)),
  });
  await summary.count(options);
  const texts = formatSummary(summary.pages(top), spec!, asJson ? 'json' : path ? formatOfPath(path) : 'tsv');
  if (path && path !== '-') {
    exitOnSignals();
    await writeTarget(path, () => asBytes(texts, options.signal), { ...options, existing });
  } else {
    for await (const text of texts) await writeOut(text.split('\n').map(forOutput).join('\n'));
  }
  const { total, skipped } = await summary.top(0);
  if (skipped > 0) report(`skipped ${plural(skipped, 'line')} with no field "${spec!.groupBy}"`);
  return total > 0;
}
