import { ProgressMeter } from '../../shared/progress';
import { NO_FILTER } from '../../shared/view-spec';
import { causeOf } from '../engine/base/errors';
import type { IndexCache } from '../engine/files/remember/index-cache';
import { Builder } from '../engine/sinks/remember';
import { View, type ViewContext } from '../engine/view/view';
import { report, showProgress } from './terminal';

/** Builds the index of each plain file. Returns whether all went well. */
export async function remember(context: ViewContext, cache: IndexCache): Promise<boolean> {
  const { document } = context.catalog;
  const executor = context.lanes.scan;
  const { signal } = new AbortController();
  const meter = new ProgressMeter('Remembering');
  let [before, done, isWell] = [0, 0, true];
  const stopProgress = showProgress(() => meter.read(done, document.totals().size));
  for (const file of document.files.filter(({ failure }) => !failure)) {
    const { seen } = file;
    const builder = new Builder(new View(context, NO_FILTER), file, cache);
    const onStep = (): number => (done = before + builder.blocksDone * file.layout.blockBytes);
    try {
      if (seen?.kind !== 'plain') {
        report(`${file.path}: not remembered, as it is compressed or a pipe`);
        isWell &&= document.isSet;
        continue;
      }
      await builder.run({ executor, signal, indexes: true, onStep });
      if (!file.failure && !file.isSkipped) await builder.finish(executor);
    } catch (error) {
      report(`${file.path}: not remembered in full in ${cache.folder}: ${causeOf(error)}`);
      isWell = false;
    }
    before += file.size;
  }
  stopProgress();
  return isWell;
}
