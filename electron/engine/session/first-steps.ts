import { FIRST_ROWS } from '../../../shared/limits';
import { NO_FILTER } from '../../../shared/view-spec';
import { readRows } from '../view/rows';
import { scanSteps } from '../view/scan';
import { View, type ViewContext } from '../view/view';

/** Past this, the first line is so long that it has to wait for a scan that can be cancelled. */
const LONGEST_MILLISECONDS = 500;

/** What fails here fails again in the real scan, which reports it. */
async function briefly(work: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
  await work(AbortSignal.timeout(LONGEST_MILLISECONDS)).catch(() => undefined);
}

async function takeFirstStep(view: View, signal: AbortSignal): Promise<void> {
  const steps = scanSteps(view, signal);
  await steps.next();
  await steps.return(undefined);
}

/** Indexes enough for one screen, without the scan threads. */
export function readFirstLines(context: ViewContext): Promise<void> {
  const lanes = { ...context.lanes, scan: context.lanes.rows };
  return briefly((signal) => takeFirstStep(new View({ ...context, lanes }, NO_FILTER), signal));
}

/** Filters the first lines and drops the result, so that the first key press finds its code compiled. */
export function rehearseFilter(context: ViewContext): Promise<void> {
  return briefly(async (signal) => {
    const view = new View(context, { ...NO_FILTER, query: 'a OR 10' });
    await takeFirstStep(view, signal);
    await readRows(
      view,
      { first: 0, count: FIRST_ROWS, column: 0, marking: view },
      { executor: context.lanes.rows, signal },
    );
  });
}
