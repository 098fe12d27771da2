import { basename, dirname, extname, join } from 'node:path';
import { app } from 'electron';
import type { RequestOf, Saved } from '../../shared/ipc';
import { NO_FILTER } from '../../shared/view-spec';
import { ARCHIVE_ENDING, formatOfPath, PACKED_ENDING } from '../engine';
import type { FileDialogs } from './file-dialogs';
import type { Tab } from './tab';
import type { Workspace } from './workspace';

/** `app.log.gz` and `matches` give `app-matches.log`, beside it; for a member, beside its archive. */
export function suggestedPath({ spec, browser, session }: Tab, what: string, ending?: string): string {
  const [first = '-'] = spec.paths;
  const isPlaced = first !== '-' && !first.startsWith('/dev/') && !browser.isWaiting;
  const name = isPlaced ? basename(first).replace(PACKED_ENDING, '').replace(ARCHIVE_ENDING, '') : 'input';
  const folder = isPlaced ? dirname(session.archiveOf(first) ?? first) : app.getPath('home');
  const own = extname(name);
  return join(folder, `${basename(name, own)}-${what}${ending ?? (own || '.txt')}`);
}

/** Asks where, and saves. Returns nothing if the user backs out. */
export async function saveLines(
  dialogs: FileDialogs,
  workspace: Workspace,
  request: RequestOf<'save'>,
): Promise<Saved | undefined> {
  const { between, range, appends, separator } = request;
  const tab = workspace.tab(request.tabId);
  const hasMatches = request.lines === 'matches' && tab.browser.status().matches !== undefined;
  const lines = range && !hasMatches ? { filter: { ...NO_FILTER, range } } : tab.linesFor(request);
  const defaultPath = suggestedPath(tab, between || range ? 'part' : hasMatches ? 'matches' : 'copy');
  const path = await (appends ? dialogs.chooseFile('Add to a File') : dialogs.chooseTarget(defaultPath));
  if (!path) return undefined;
  const target = { path, existing: appends ? 'append' : 'replace' } as const;
  const { caveat } = await workspace.tasks.run('Saving', tab.id, (controls) =>
    tab.session.jobs.save(lines, { target, separator }, controls),
  );
  return { path, caveat };
}

export async function saveSummary(
  dialogs: FileDialogs,
  workspace: Workspace,
  request: RequestOf<'saveSummary'>,
): Promise<Saved | undefined> {
  const tab = workspace.tab(request.tabId);
  const wish = tab.browser.panels.summaryWish;
  const path = wish && (await dialogs.chooseTarget(suggestedPath(tab, 'summary', `.${request.format}`)));
  if (!path) return undefined;
  const format = /\.(csv|json)$/i.test(path) ? formatOfPath(path) : request.format;
  const target = { path, existing: 'replace' } as const;
  const { caveat } = await workspace.tasks.run('Saving', tab.id, (controls) =>
    tab.session.jobs.summarise(wish, { target, format }, controls),
  );
  return { path, caveat };
}
