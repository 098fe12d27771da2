import { createContext, Script } from 'node:vm';
import { codeOf } from './errors';

let timed: { context: { work?: () => void }; script: Script } | undefined;

/** Only `vm` can interrupt a regular expression from within its own thread. No `finally` of the work then runs. */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  timed ??= { context: createContext(), script: new Script('work()') };
  timed.context.work = work;
  try {
    timed.script.runInContext(timed.context, { timeout: Math.ceil(milliseconds) });
    return true;
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    timed.context.work = undefined;
  }
}

/** A regular expression that needs longer than this for one screen, or one sample, is given up. */
const GLANCE_MILLISECONDS = 200;

export const finishesInTime = (work: () => void): boolean => finishesWithin(GLANCE_MILLISECONDS, work);
