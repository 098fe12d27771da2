import { ProgressMeter } from '../../../shared/progress';
import type { Notice } from '../../../shared/status';
import { NO_FILTER } from '../../../shared/view-spec';
import { causeOf } from '../base/errors';
import { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import type { IndexCache } from '../files/remember/index-cache';
import { Builder } from '../sinks/remember';
import { scan } from '../view/scan';
import { View, type ViewContext } from '../view/view';
import type { Controls } from './job-runner';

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
  const remembered: File[] = [];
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
      remembered.push(file);
    } catch (error) {
      note(`not remembered in full in ${cache.folder}: ${causeOf(error)}`, true);
    }
    before += file.size;
  }
  if (remembered.length > 0) await rememberTimesOf(remembered, context, signal);
  return notices;
}

/** In a catalog of their own, since the answer that may follow has its own needs of time, and pipes cannot be read twice. */
async function rememberTimesOf(
  files: File[],
  { catalog: { setup }, lanes }: ViewContext,
  signal: AbortSignal,
): Promise<void> {
  const paths = files.filter(({ segments }) => segments.length > 0).map(({ path }) => path);
  if (paths.length === 0) return;
  const catalog = new Catalog({ ...setup, paths, globs: undefined, isWatched: false, outputFd: undefined });
  try {
    await catalog.open();
    catalog.times.prepareAnswer({ usesTimes: true, requiresTimes: false });
    await scan(new View({ catalog, lanes, otherViews: () => [] }, NO_FILTER, { wants: 'logs' }), signal);
    // Without them, the next answer only takes longer.
    for (const file of catalog.files) await catalog.times.remember(file).catch(() => undefined);
  } finally {
    await catalog.close();
  }
}
