import { ProgressMeter } from '../../shared/progress';
import { causeOf } from '../engine/base/errors';
import type { Catalog } from '../engine/files/catalog';
import type { IndexCache } from '../engine/files/remember/index-cache';
import { Builder } from '../engine/sinks/remember';
import type { Executor } from '../engine/threads/executor';
import { report, showProgress } from './terminal';

/** Builds the index of each plain file. Returns whether all went well. */
export async function remember(
  { document, members }: Catalog,
  cache: IndexCache,
  executor: Executor,
): Promise<boolean> {
  const { signal } = new AbortController();
  const meter = new ProgressMeter('Remembering');
  let [before, done, isWell] = [0, 0, true];
  const stopProgress = showProgress(() => meter.read(done, document.size));
  for (const member of members.filter(({ file }) => !file.failure)) {
    const { file, seen } = member;
    const builder = new Builder(document, member, cache);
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
