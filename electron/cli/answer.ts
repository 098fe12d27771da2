import { messageOf } from '../../shared/errors';
import type { Progress } from '../../shared/progress';
import { parseQuery } from '../../shared/query/parse';
import { usesRegex } from '../../shared/query/query';
import type { Notice } from '../../shared/status';
import type { ViewSpec } from '../../shared/view-spec';
import type { OutputSpec } from '../arguments/output-spec';
import { Engine, TerminalThreads, type Controls } from '../engine';
import { OUTPUTS, writesLinesOut } from './outputs';
import { ClosedPipe, exitOnSignals, report, showProgress, STDOUT, writeOut } from './terminal';

const ADVICE: Partial<Record<Notice['kind'], string>> = {
  encoding: '; --encoding chooses another',
  number: '; --decimal sets the decimal mark',
  zone: '; --zone names one',
  'date order': '; --date-order sets the order',
};
const NOTICE_MILLISECONDS = 500;

/** Answers in the terminal, and returns the exit status. */
export async function answer(spec: ViewSpec, output: OutputSpec): Promise<number> {
  const pattern = spec.filter.fields?.pattern;
  const guarding = pattern || usesRegex(parseQuery(spec.filter)) ? { pattern } : undefined;
  const engine = new Engine(new TerminalThreads(guarding));
  const session = engine.open(
    {
      ...spec,
      purpose: 'answer',
      remembers: output.remembers,
      outputFd: writesLinesOut(output) ? STDOUT : undefined,
    },
    { onNotice: ({ message }) => report(message), onError: (error) => report(messageOf(error)) },
  );
  const reported = new Set<string>();
  // A count that is still rising is reported once on the way, and once at the end.
  const reportNew = (notices: Notice[], isFinal = true): void => {
    for (const { kind, message, topic = message } of notices) {
      if (!reported.has(isFinal ? message : topic)) report(message + (ADVICE[kind] ?? ''));
      if (isFinal || !reported.has(topic)) reported.add(message).add(topic);
    }
  };
  let progress: Progress | undefined;
  const controls: Controls = {
    signal: new AbortController().signal,
    onProgress: (latest) => (progress = latest),
    onOutput: writeOut,
    onTarget: exitOnSignals,
  };
  const stopProgress = showProgress(() => (spec.follows ? undefined : (progress ?? session.progress)));
  let timer: NodeJS.Timeout | undefined;
  try {
    await session.opened;
    const unremembered = output.remembers ? await session.remember(controls) : [];
    reportNew(unremembered);
    const answersEarly = output.kind === 'print' || output.kind === 'save' || output.maxMatches !== undefined;
    if (answersEarly && (spec.follows || session.hasStream))
      timer = setInterval(() => reportNew(session.notices(), false), NOTICE_MILLISECONDS);
    const lines = { filter: spec.filter, maxMatches: output.maxMatches };
    const { found, notices } = await OUTPUTS[output.kind](session, lines, output, controls);
    reportNew(notices);
    return [...unremembered, ...notices].some(({ isError }) => isError) ? 2 : Number(!found);
  } catch (error) {
    if (error instanceof ClosedPipe) return 0;
    throw await session.explain(error);
  } finally {
    stopProgress();
    clearInterval(timer);
    await engine.close(session);
  }
}
