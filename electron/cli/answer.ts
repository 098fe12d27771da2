import { messageOf } from '../../shared/errors';
import { ProgressMeter } from '../../shared/progress';
import type { Notice } from '../../shared/status';
import type { ViewSpec } from '../../shared/view-spec';
import type { OutputSpec } from '../arguments/output-spec';
import { Catalog } from '../engine/files/catalog';
import { IndexCache } from '../engine/files/remember/index-cache';
import { fieldNoticesOf, noticesOf } from '../engine/session/notices';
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

/** As far as can be told yet. A remembered index spares most of a file, unless all its lines are wanted. */
function bytesToRead(view: View, { kind }: OutputSpec): number {
  const { files, size } = view.document;
  const remembered = files.reduce((sum, file) => sum + file.rememberedBlocks * file.layout.blockBytes, 0);
  const wantsAllLines = view.query.clauses.length === 0 && ['print', 'save', 'summary'].includes(kind);
  return wantsAllLines || view.fields ? size : Math.max(size - remembered, view.bytesRead);
}

const ADVICE: Partial<Record<Notice['kind'], string>> = {
  encoding: '; --encoding chooses another',
  number: '; --decimal sets the decimal mark',
};
const NOTICE_MILLISECONDS = 500;

/** Keeps the view going as its files change. Returns how to stop. A pipe alone simply runs to its end. */
async function follow(catalog: Catalog, view: View, reportNotices: () => unknown): Promise<() => void> {
  if (catalog.hasStream && catalog.members.length === 1) return () => undefined;
  view.withholds = 'always';
  catalog.onNotice = ({ message }) => report(message);
  const watcher = new (await import('../engine/files/watcher')).Watcher(catalog, (error) =>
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
  const executor = executorFor(() => bytesToRead(view, output));
  const cache = spec.noCache ? undefined : new IndexCache();
  const changes = spec.follows ? 'drain' : output.remembers ? 'replace' : undefined;
  const catalog: Catalog = new Catalog({ ...spec, executor, cache, changes });
  const { document } = catalog;
  const view: View = output.summary
    ? (await import('../engine/sinks/summary')).viewToSummarise(document, spec.filter, output.summary)
    : new View(document, spec.filter);
  view.withholds = 'growing';
  await catalog.open(spec.paths);
  const isRemembered =
    !output.remembers || (await (await import('./remember')).remember(catalog, cache!, executor));
  const reported = new Set<string>();
  const reportNotices = (foundNothing = false): boolean => {
    const notices = [...noticesOf(document), ...fieldNoticesOf(view, foundNothing)];
    for (const { kind, message } of notices.filter((notice) => !reported.has(notice.message))) {
      reported.add(message);
      report(message + (ADVICE[kind] ?? ''));
    }
    return notices.some(({ isError }) => isError);
  };
  const stopFollowing = spec.follows ? await follow(catalog, view, reportNotices) : undefined;
  const meter = new ProgressMeter('Reading');
  let written: number | undefined;
  const stopProgress = showProgress(() =>
    spec.follows
      ? undefined
      : (catalog.spool?.progress ?? meter.read(written ?? view.bytesDone, document.size)),
  );
  try {
    const found = await OUTPUTS[output.kind](view, output, {
      executor,
      signal: new AbortController().signal,
      waitsForEnd: true,
      maxMatches: output.maxMatches,
      isViewed: (identity) => catalog.includes(identity),
      onProgress: (file, offset) => (written = document.isSet ? undefined : Math.min(offset, file.size)),
      onFinished: (file) => catalog.release(file),
    });
    return reportNotices(!found) || !isRemembered ? 2 : Number(!found);
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    throw error;
  } finally {
    stopProgress();
    stopFollowing?.();
    await catalog.close();
  }
}
