import { ProgressMeter } from '../../shared/progress';
import { causeOf } from '../engine/base/errors';
import type { Sources } from '../engine/files/catalog';
import type { IndexCache } from '../engine/files/remember/index-cache';
import { Builder } from '../engine/sinks/remember';
import type { Executor } from '../engine/threads/executor';
import { report, showProgress } from './terminal';

/** Builds the index of each plain file. Returns whether all went well. */
export async function remember(
  { document, members }: Sources,
  cache: IndexCache,
  executor: Executor,
): Promise<boolean> {
  const { signal } = new AbortController();
  const meter = new ProgressMeter('Remembering');
  let [before, done, isWell] = [0, 0, true];
  const stopProgress = showProgress(() => meter.read(done, document.size));
  for (const member of members.filter(({ part }) => !part.failure)) {
    const { part, seen } = member;
    const builder = new Builder(document, member, cache);
    const onStep = (): number => (done = before + builder.blocksDone * part.layout.blockBytes);
    try {
      if (seen?.kind !== 'plain') {
        report(`${part.path}: not remembered, as it is compressed or a pipe`);
        isWell &&= document.isSet;
        continue;
      }
      await builder.run({ executor, signal, indexes: true, onStep });
      if (!part.failure && !part.isSkipped) await builder.finish(executor);
    } catch (error) {
      report(`${part.path}: not remembered in full in ${cache.folder}: ${causeOf(error)}`);
      isWell = false;
    }
    before += part.size;
  }
  stopProgress();
  return isWell;
}
