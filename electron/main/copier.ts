import { clipboard } from 'electron';
import type { AnswerTo, RequestOf } from '../../shared/ipc';
import { MAX_COPY_BYTES } from '../../shared/limits';
import { gatherText } from '../engine/sinks/gather-text';
import type { Workspace } from './workspace';

export async function copyLines(workspace: Workspace, request: RequestOf<'copy'>): Promise<AnswerTo<'copy'>> {
  const { session } = workspace.tab(request.tabId);
  const view = (request.lines === 'matches' ? session.matches : undefined) ?? session.records ?? session.all;
  const wish = { ...request, placeholders: true, limit: MAX_COPY_BYTES };
  const text = await workspace.tasks.run('Copying', (cancelled, report) =>
    session.readWhole(cancelled, (options) =>
      gatherText(view, wish, {
        ...options,
        between: session.between(request.positions),
        onProgress: (done) => report(done, session.document.totals().size),
      }),
    ),
  );
  if (text === undefined) return 'too large';
  await clipboard.writeText(text);
  let lines = 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}
