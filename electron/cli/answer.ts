import { ProgressMeter } from '../../shared/progress';
import type { ViewSpec } from '../../shared/view-spec';
import type { OutputSpec } from '../arguments/output-spec';
import { noticesOf } from '../engine/session/notices';
import { Sources } from '../engine/source/sources';
import { inlineExecutor, type Executor } from '../engine/threads/executor';
import { Pool } from '../engine/threads/pool';
import type { Document } from '../engine/view/document';
import { View } from '../engine/view/view';
import { OUTPUTS } from './outputs';
import { ClosedPipe, report, showProgress } from './terminal';

/** Below this size, this thread is done before a worker has started. */
const WORKER_THRESHOLD_BYTES = 48 * 1024 * 1024;

function executorFor(document: Document): Executor {
  const pool = new Pool();
  let isLarge = false;
  const choose = (): Executor => {
    isLarge ||= document.size > WORKER_THRESHOLD_BYTES;
    return isLarge ? pool : inlineExecutor;
  };
  return {
    get threads() {
      return choose().threads;
    },
    run: (name, input, signal) => choose().run(name, input, signal),
  };
}

/** Answers in the terminal, and returns the exit status. */
export async function answer(spec: ViewSpec, output: OutputSpec): Promise<number> {
  const sources = new Sources(spec.read);
  const { document } = sources;
  const view = new View(document, spec.filter);
  view.holdsBack = 'growing';
  await sources.open(spec.paths);
  const meter = new ProgressMeter('Reading');
  const stopProgress = showProgress(() => meter.read(view.bytesDone, document.size));
  try {
    const { signal } = new AbortController();
    const found = await OUTPUTS[output.kind](view, output, {
      executor: executorFor(document),
      signal,
      waitsForEnd: true,
      maxMatches: output.maxMatches,
    });
    const notices = noticesOf(document);
    for (const { message } of notices) report(message);
    return notices.some(({ isError }) => isError) ? 2 : Number(!found);
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    throw error;
  } finally {
    stopProgress();
    await sources.close();
  }
}
