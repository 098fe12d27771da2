import type { AnswerTo, Bridge, RequestName, RequestOf } from '../../shared/ipc';
import { showProblem } from './messages';

declare global {
  interface Window {
    trawl: Bridge<File>;
  }
}

/** Asks the main process. A problem is shown to the user; then, or if overtaken, there is no answer. */
export async function ask<Name extends RequestName>(
  name: Name,
  request: RequestOf<Name>,
): Promise<AnswerTo<Name> | undefined> {
  const { answer, problem } = await window.trawl.request(name, request);
  if (problem) showProblem(problem);
  return answer;
}
