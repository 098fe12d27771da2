import { constants, setPriority } from 'node:os';
import { treatArchivesAsFiles } from '../base/assets';
import { attempt } from '../base/attempt';
import { countCallsIn } from '../base/disk';

/** What every worker does first. One that `givesWay` yields to the threads that draw the window. */
export function prepareThread(calls: Int32Array, givesWay: boolean): void {
  treatArchivesAsFiles();
  countCallsIn(calls);
  // Only on Linux is a priority the thread's own. Elsewhere this would slow the whole process.
  if (givesWay && process.platform === 'linux') attempt(() => setPriority(constants.priority.PRIORITY_LOW));
}
