import { messageOf } from '../../shared/errors';
import { ProgressMeter } from '../../shared/progress';
import type { Notice } from '../../shared/status';
import type { ViewSpec } from '../../shared/view-spec';
import type { OutputSpec } from '../arguments/output-spec';
import { fieldNoticesOf, noticesOf } from '../engine/session/notices';
import { Sources } from '../engine/source/sources';
import { inlineExecutor, type Executor } from '../engine/threads/executor';
import { Pool } from '../engine/threads/pool';
import { View } from '../engine/view/view';
import { OUTPUTS } from './outputs';
import { ClosedPipe, report, showProgress } from './terminal';

/** Below this size, this thread is done before a worker has started. */
const WORKER_THRESHOLD_BYTES = 48 * 1024 * 1024;

function executorFor(size: () => number): Executor {
  const pool = new Pool();
  let isLarge = false;
  const choose = (): Executor => {
    isLarge ||= size() > WORKER_THRESHOLD_BYTES;
    return isLarge ? pool : inlineExecutor;
  };
  return {
    get threads() {
      return choose().threads;
    },
    run: (name, input, signal) => choose().run(name, input, signal),
  };
}

const ADVICE: Partial<Record<Notice['kind'], string>> = {
  encoding: '; --encoding chooses another',
  number: '; --decimal sets the decimal mark',
};
const NOTICE_MILLISECONDS = 500;

/** Keeps the view going as its files change. Returns how to stop. A pipe alone simply runs to its end. */
async function follow(sources: Sources, view: View, reportNotices: () => unknown): Promise<() => void> {
  if (sources.hasStream && sources.members.length === 1) return () => undefined;
  view.holdsBack = 'always';
  sources.onNotice = ({ message }) => report(message);
  const watcher = new (await import('../engine/source/watcher')).Watcher(sources, (error) =>
    report(messageOf(error)),
  );
  const timer = setInterval(reportNotices, NOTICE_MILLISECONDS);
  return () => {
    watcher.stop();
    clearInterval(timer);
  };
}

/** Answers in the terminal, and returns the exit status. */
export async function answer(spec: ViewSpec, output: OutputSpec): Promise<number> {
  const executor = executorFor(() => document.size);
  const sources: Sources = new Sources({ ...spec, executor, changes: spec.follows ? 'drain' : undefined });
  const { document } = sources;
  const view = output.summary
    ? (await import('../engine/summary/summary')).viewToSummarise(document, spec.filter, output.summary)
    : new View(document, spec.filter);
  view.holdsBack = 'growing';
  await sources.open(spec.paths);
  const reported = new Set<string>();
  const reportNotices = (foundNothing = false): boolean => {
    const notices = [...noticesOf(document), ...fieldNoticesOf(view, foundNothing)];
    for (const { kind, message } of notices.filter((notice) => !reported.has(notice.message))) {
      reported.add(message);
      report(message + (ADVICE[kind] ?? ''));
    }
    return notices.some(({ isError }) => isError);
  };
  const stopFollowing = spec.follows ? await follow(sources, view, reportNotices) : undefined;
  const meter = new ProgressMeter('Reading');
  let written: number | undefined;
  const stopProgress = showProgress(() =>
    spec.follows
      ? undefined
      : (sources.spool?.progress ?? meter.read(written ?? view.bytesDone, document.size)),
  );
  try {
    const found = await OUTPUTS[output.kind](view, output, {
      executor,
      signal: new AbortController().signal,
      waitsForEnd: true,
      maxMatches: output.maxMatches,
      isSource: (identity) => sources.includes(identity),
      onProgress: (part, offset) => (written = document.isSet ? undefined : Math.min(offset, part.size)),
      onFinished: (part) => sources.release(part),
    });
    return reportNotices(!found) ? 2 : Number(!found);
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    throw error;
  } finally {
    stopProgress();
    stopFollowing?.();
    await sources.close();
  }
}
