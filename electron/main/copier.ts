import { clipboard } from 'electron';
import type { AnswerTo, RequestOf } from '../../shared/ipc';
import { MAX_COPY_BYTES } from '../../shared/limits';
import type { Workspace } from './workspace';

export async function copyLines(workspace: Workspace, request: RequestOf<'copy'>): Promise<AnswerTo<'copy'>> {
  const tab = workspace.tab(request.tabId);
  const wish = { lineNumbers: request.lineNumbers, limit: MAX_COPY_BYTES };
  const { text, caveat } = await workspace.tasks.run('Copying', tab.id, (controls) =>
    tab.session.jobs.copy(tab.linesFor(request), wish, controls),
  );
  if (text === undefined) return 'too large';
  await clipboard.writeText(text);
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return { lines, caveat };
}
