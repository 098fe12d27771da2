import { ProgressMeter } from '../../../shared/progress';
import type { Notice } from '../../../shared/status';
import { NO_FILTER } from '../../../shared/view-spec';
import { causeOf } from '../base/errors';
import type { IndexCache } from '../files/remember/index-cache';
import { Builder } from '../sinks/remember';
import { View, type ViewContext } from '../view/view';
import type { Controls } from './jobs';

/** Builds the remembered index of each plain file. Says what could not be done. */
export async function rememberNow(
  context: ViewContext,
  cache: IndexCache,
  { signal, onProgress }: Controls,
): Promise<Notice[]> {
  const { document } = context.catalog;
  const executor = context.lanes.scan;
  const view = new View(context, NO_FILTER);
  const meter = new ProgressMeter('Remembering');
  const notices: Notice[] = [];
  let before = 0;
  for (const file of document.files.filter(({ failure }) => !failure)) {
    const { path } = file;
    const note = (text: string, isError: boolean): number =>
      notices.push({ kind: 'failure', path, message: `${path}: ${text}`, isError });
    if (file.kind !== 'plain') {
      note('not remembered, as it is compressed or a pipe', !document.isSet);
      continue;
    }
    const builder = new Builder(view, file, cache);
    const onStep = (): void =>
      onProgress?.(meter.read(before + builder.blocksDone * file.layout.blockBytes, document.totals().size));
    try {
      await builder.run({ executor, signal, indexes: true, onStep });
      if (!file.failure && !file.isSkipped) await builder.finish(executor);
    } catch (error) {
      note(`not remembered in full in ${cache.folder}: ${causeOf(error)}`, true);
    }
    before += file.size;
  }
  return notices;
}
