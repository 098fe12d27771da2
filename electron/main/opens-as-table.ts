import { setTimeout as sleep } from 'node:timers/promises';
import { isNamedAsTable } from '../../shared/fields';
import type { TableChoice } from '../../shared/settings';
import type { ViewSpec } from '../../shared/view-spec';
import type { Session } from '../engine';

const LONGEST_WAIT_MILLISECONDS = 500;

/**
 * Whether a tab starts in the table view. Only files that are named as tables wait to be judged, so that no log is
 * held up. The page switches for any other table once it hears of it.
 */
export async function opensAsTable(
  { paths }: ViewSpec,
  { isOn }: TableChoice,
  { browser }: Session,
): Promise<boolean> {
  if (isOn !== undefined || !paths.every(isNamedAsTable)) return isOn ?? false;
  // What fails here fails again in the scan, which reports it.
  const judging = browser.screen.describeFields().catch(() => undefined);
  const fields = await Promise.race([judging, sleep(LONGEST_WAIT_MILLISECONDS, undefined, { ref: false })]);
  return fields?.isTable ?? false;
}
