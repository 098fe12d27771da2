import { basename } from 'node:path';
import { clipboard } from 'electron';
import { UserError } from '../../shared/errors';
import { formatCount } from '../../shared/format';
import type { AnswerTo, RequestOf } from '../../shared/ipc';
import { MAX_FINDINGS } from '../../shared/limits';
import { platformOf } from '../../shared/platform';
import type { Row } from '../../shared/rows';
import type { TabStatus } from '../../shared/status';
import { parseLength } from '../../shared/time/steps';
import { formatTime, UTC } from '../../shared/time/zone';
import { argumentsFor } from '../arguments/command-for';
import { commandLine } from '../arguments/shell';
import { replaceFile } from '../engine/system';
import type { FileDialogs } from './file-dialogs';
import { formatFindings, type Finding, type Findings } from './findings-text';
import { suggestedPath } from './saver';
import type { Tab } from './tab';
import type { Workspace } from './workspace';

/** What every system takes, Windows aside. */
const MAX_COMMAND_LENGTH = 100_000;

const isFromNow = (typed = ''): boolean =>
  /^\s*now/i.test(typed) || parseLength(typed.trim().replace(/^[+-]\s*| ago$/gi, '')) !== undefined;

/** The command that prints what a tab's filter keeps. */
function commandOf({ spec, browser }: Tab): string {
  const { filter } = browser.screen;
  const { matches, time } = browser.status();
  // "15m" would mean other lines by the time that it is run.
  const pinned = (end: 'since' | 'until'): string | undefined =>
    isFromNow(filter[end]) && matches?.[end] !== undefined
      ? formatTime(matches[end], time?.clock ?? UTC)
      : filter[end];
  // No option leaves out a file by its path, so the others are named.
  const listed = spec.excluded?.length
    ? browser.screen.files({ first: 0, count: Infinity, onlyWithMatches: false }).entries
    : [];
  const included = listed.filter(({ isIncluded, skipped }) => isIncluded && !skipped).map(({ path }) => path);
  const namesFiles = listed.some(({ isIncluded }) => !isIncluded);
  if (namesFiles && included.length === 0) throw new UserError('Every file is left out');
  const words = argumentsFor({
    ...spec,
    ...(namesFiles && { paths: included, globs: undefined }),
    filter: { ...filter, since: pinned('since'), until: pinned('until') },
  });
  const command = commandLine(['trawl', ...words], platformOf(process.platform));
  if (command.length > MAX_COMMAND_LENGTH)
    throw new UserError(`A command can have at most ${formatCount(MAX_COMMAND_LENGTH)} characters`);
  return command;
}

export async function copyCommand(tab: Tab): Promise<AnswerTo<'copyCommand'>> {
  await clipboard.writeText(commandOf(tab));
  return { caveat: tab.canReopen ? undefined : 'The command needs the same lines through its pipe again.' };
}

function rowsFor(
  { browser }: Tab,
  status: TabStatus,
  { lines, between }: RequestOf<'share'>,
): Promise<Row[]> {
  if (lines === 'bookmarks') return browser.screen.rowsAt(status.bookmarks.map(({ ref }) => ref));
  const view = (lines === 'matches' && status.matches) || status.records;
  return browser.screen.rowsBetween(view?.viewId, between && [between[0].ref, between[1].ref], MAX_FINDINGS);
}

function factsOf(tab: Tab, { matches }: TabStatus): Findings['facts'] {
  const { query } = tab.browser.screen.filter;
  const facts: Findings['facts'] = [['From', tab.spec.paths.join(', ')]];
  if (query) facts.push(['Query', query]);
  try {
    if (matches) facts.push(['Command', commandOf(tab)]);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  return facts;
}

/** Copies or saves some lines with all that a reader needs to find them again. Nothing if the user backs out. */
export async function shareFindings(
  dialogs: FileDialogs,
  workspace: Workspace,
  request: RequestOf<'share'>,
): Promise<AnswerTo<'share'>> {
  const tab = workspace.tab(request.tabId);
  const status = tab.status();
  const { set, time, title, bookmarks, matches, isIndexed } = status;
  const rows = await workspace.tasks.run('Gathering the lines', tab.id, async () =>
    tab.browser.screen.aroundMarks(await rowsFor(tab, status, request)),
  );
  if (rows.length === 0) throw new UserError('There are no lines to share');
  const notes = new Map(bookmarks.map(({ ref, note }) => [`${ref.fileId} ${ref.line}`, note]));
  const findings = rows.map(({ ref, path, text, from, length, entry }): Finding => ({
    file: path?.slice(set?.root.length) ?? basename(title),
    line: ref.line + 1,
    time: time && Number.isFinite(entry?.time) ? formatTime(entry!.time!, time.clock) : undefined,
    text,
    from: length > text.length ? from : undefined,
    note: notes.get(`${ref.fileId} ${ref.line}`),
  }));
  const text = formatFindings({ title, facts: factsOf(tab, status), findings }, request.format);
  const isWhole = request.between || (request.lines === 'matches' && matches ? matches.isFinal : isIndexed);
  const caveat = isWhole ? undefined : 'Not all has been read, so lines may be missing.';
  if (!request.toFile) {
    await clipboard.writeText(text);
    return { lines: rows.length, caveat };
  }
  const path = await dialogs.chooseTarget(
    suggestedPath(tab, 'findings', request.format === 'text' ? '.txt' : '.md'),
  );
  if (path) await replaceFile(path, [Buffer.from(text)]);
  return path ? { lines: rows.length, path, caveat } : undefined;
}
