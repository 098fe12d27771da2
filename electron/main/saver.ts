import { basename, dirname, extname, join } from 'node:path';
import { app } from 'electron';
import { UserError } from '../../shared/errors';
import type { RequestOf } from '../../shared/ipc';
import { NO_FILTER } from '../../shared/view-spec';
import { saveView } from '../engine/sinks/save';
import { asBytes, formatOfPath, formatSummary } from '../engine/sinks/summary-formats';
import { writeTarget } from '../engine/sinks/target';
import { View } from '../engine/view/view';
import { PACKED_ENDING } from '../engine/worker/disk/file-order';
import type { FileDialogs } from './file-dialogs';
import type { Tab } from './tab';
import type { Workspace } from './workspace';

/** `app.log.gz` and `matches` give `app-matches.log`, beside it. */
function suggestedPath({ spec }: Tab, what: string, ending?: string): string {
  const [first = '-'] = spec.paths;
  const source =
    first === '-' || first.startsWith('/dev/')
      ? join(app.getPath('home'), 'input')
      : first.replace(PACKED_ENDING, '');
  const own = extname(source);
  return join(dirname(source), `${basename(source, own)}-${what}${ending ?? (own || '.txt')}`);
}

/** Asks where, and saves. Returns the path, unless the user backed out. */
export async function saveLines(
  dialogs: FileDialogs,
  workspace: Workspace,
  request: RequestOf<'save'>,
): Promise<string | undefined> {
  const { positions, range, appends, separator } = request;
  const tab = workspace.tab(request.tabId);
  const { session } = tab;
  const { document } = session;
  const lines = range ? new View(session.context, { ...NO_FILTER, range }) : (session.records ?? session.all);
  const view = request.lines === 'matches' ? (session.matches ?? lines) : lines;
  const defaultPath = suggestedPath(
    tab,
    positions || range ? 'part' : view.hasConditions ? 'matches' : 'copy',
  );
  const path = await (appends ? dialogs.chooseFile('Add to a File') : dialogs.chooseTarget(defaultPath));
  if (!path) return undefined;

  await workspace.tasks.run('Saving', (cancelled, report) =>
    session.readWhole(cancelled, (options) =>
      saveView(view, path, {
        ...options,
        existing: appends ? 'append' : 'replace',
        separator,
        between: session.between(positions),
        isViewed: workspace.isViewed,
        onProgress: (done) => report(done, document.totals().size),
      }),
    ),
  );
  return path;
}

export async function saveSummary(
  dialogs: FileDialogs,
  workspace: Workspace,
  { tabId, format }: RequestOf<'saveSummary'>,
): Promise<string | undefined> {
  const tab = workspace.tab(tabId);
  const path = await dialogs.chooseTarget(suggestedPath(tab, 'summary', `.${format}`));
  const { current } = tab.session.summaries;
  if (!path || !current) return undefined;
  const { state } = current.status();
  if (state !== 'done' && state !== 'stale')
    throw new UserError('The summary is not complete, so it has not been saved');
  const { summary } = current;
  await workspace.tasks.run('Saving', (signal, report) => {
    async function* content(): AsyncGenerator<Uint8Array> {
      let written = 0;
      for await (const bytes of asBytes(
        formatSummary(
          summary.pages(),
          summary.spec,
          /\.(csv|json)$/i.test(path!) ? formatOfPath(path!) : format,
        ),
        signal,
      )) {
        report((written += bytes.length));
        yield bytes;
      }
    }
    return writeTarget(path, content, {
      executor: workspace.threads.lanes().rows,
      signal,
      existing: 'replace',
      isViewed: workspace.isViewed,
    });
  });
  return path;
}
