import { messageOf } from '../../shared/errors';
import { ProgressMeter } from '../../shared/progress';
import type { Notice } from '../../shared/status';
import type { ViewSpec } from '../../shared/view-spec';
import type { OutputSpec } from '../arguments/output-spec';
import { Catalog } from '../engine/files/catalog';
import { IndexCache } from '../engine/files/remember/index-cache';
import { noticesOf } from '../engine/session/notices';
import { fieldsOf } from '../engine/sinks/summary';
import { TerminalThreads } from '../engine/threads/lanes';
import { fieldNoticesOf } from '../engine/view/field-notices';
import { View } from '../engine/view/view';
import { OUTPUTS } from './outputs';
import { ClosedPipe, report, showProgress } from './terminal';

const ADVICE: Partial<Record<Notice['kind'], string>> = {
  encoding: '; --encoding chooses another',
  number: '; --decimal sets the decimal mark',
};
const NOTICE_MILLISECONDS = 500;

/** Answers in the terminal, and returns the exit status. */
export async function answer(spec: ViewSpec, output: OutputSpec): Promise<number> {
  const lanes = new TerminalThreads().lanes();
  const executor = lanes.scan;
  const cache = spec.noCache ? undefined : new IndexCache();
  const writesLines = output.kind === 'print' || (output.kind === 'save' && output.path === '-');
  const catalog = new Catalog({
    ...spec,
    lanes,
    cache,
    isStrict: true,
    isWatched: spec.follows ?? false,
    remembers: output.remembers,
    outputFd: writesLines ? 1 : undefined,
    onNotice: ({ message }) => report(message),
    onError: (error) => report(messageOf(error)),
  });
  catalog.judge.isPrompt = output.kind === 'print';
  const { document } = catalog;
  const context = { catalog, lanes, otherViews: () => [] };
  const { summary, maxMatches } = output;
  const view = summary
    ? new View(
        context,
        { ...spec.filter, before: 0, after: 0 },
        { otherFields: fieldsOf(summary), maxMatches },
      )
    : new View(context, spec.filter, { maxMatches });
  await catalog.open();
  const isRemembered = !output.remembers || (await (await import('./remember')).remember(context, cache!));
  const reported = new Set<string>();
  const reportNotices = (foundNothing = false): boolean => {
    const notices = [...noticesOf(document), ...fieldNoticesOf(view, foundNothing)];
    for (const { kind, message } of notices.filter((notice) => !reported.has(notice.message))) {
      reported.add(message);
      report(message + (ADVICE[kind] ?? ''));
    }
    return notices.some(({ isError }) => isError);
  };
  const timer = spec.follows ? setInterval(reportNotices, NOTICE_MILLISECONDS) : undefined;
  const meter = new ProgressMeter('Reading');
  let written: number | undefined;
  const stopProgress = showProgress(() =>
    spec.follows
      ? undefined
      : (catalog.spool?.progress ?? meter.read(written ?? view.totals().bytesDone, document.totals().size)),
  );
  try {
    const found = await OUTPUTS[output.kind](view, output, {
      executor,
      signal: new AbortController().signal,
      follows: spec.follows && !(catalog.hasStream && catalog.files.length === 1),
      isViewed: (identity) => catalog.includes(identity),
      onProgress: (done) => (written = done),
    });
    return reportNotices(!found) || !isRemembered ? 2 : Number(!found);
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    throw error;
  } finally {
    stopProgress();
    clearInterval(timer);
    await catalog.close();
  }
}
