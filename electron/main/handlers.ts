import { basename } from 'node:path';
import { UserError } from '../../shared/errors';
import { DETAIL_LIMIT, MAX_LOOKUP_BYTES } from '../../shared/limits';
import { readKeywordList, readSmallFile } from '../engine/files/small-file';
import { listEntries } from '../engine/session/file-list';
import type { Session } from '../engine/session/session';
import { copyLines } from './copier';
import type { FileDialogs } from './file-dialogs';
import type { Handlers } from './ipc';
import type { Messenger } from './messenger';
import type { Opener } from './opener';
import { saveLines, saveSummary } from './saver';
import { exportFilters, importFilters } from './stored/saved-filters';
import type { SettingsFile } from './stored/settings-file';
import type { Workspace } from './workspace';

interface Services {
  workspace: Workspace;
  opener: Opener;
  dialogs: FileDialogs;
  settings: SettingsFile;
  messenger: Messenger;
}

export function createHandlers({ workspace, opener, dialogs, settings, messenger }: Services): Handlers {
  const session = (tabId: number): Session => workspace.tab(tabId).session;
  return {
    hello: () => {
      messenger.sendSettings(settings.values);
      workspace.greetPage();
    },
    openDialog: async () => opener.openPaths(await dialogs.choose('Open', 'openFile', 'multiSelections')),
    openFolder: async () => opener.openPaths(await dialogs.choose('Open a Folder', 'openDirectory')),
    joinTabs: () => workspace.join(),
    openSample: () => opener.openSample(),
    openRecent: ({ index }) => opener.openRecent(index),
    clearRecent: () => settings.change({ recent: [] }),
    reopenTabs: () => workspace.reopen(),
    cancelTask: () => workspace.tasks.cancel(),
    cacheUse: async () => ({ bytes: await workspace.cache.size(), capBytes: workspace.cache.capBytes }),
    clearCache: () => workspace.clearCache(),

    setPreferences: (change) =>
      settings.change(Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined))),
    chooseSpoolFolder: async () => {
      const [spoolFolder] = await dialogs.choose(
        'Folder for Temporary Files',
        'openDirectory',
        'createDirectory',
      );
      if (spoolFolder) settings.change({ spoolFolder });
    },
    importFilters: () => importFilters(settings, dialogs),
    exportFilters: () => exportFilters(settings, dialogs),
    chooseKeywordList: async () => {
      const path = await dialogs.chooseFile('Keyword List');
      return path === undefined ? undefined : readKeywordList(path);
    },

    activateTab: ({ tabId }) => workspace.activate(workspace.tab(tabId)),
    closeTab: ({ tabId }) => workspace.close(workspace.tab(tabId)),
    setFilter: ({ tabId, filter, filterId }) => {
      session(tabId).setFilter(filter, filterId);
      workspace.arranged();
    },
    setReadOptions: ({ tabId, read }) => {
      workspace.tab(tabId).spec.read = read;
      session(tabId).catalog.reread(read);
      session(tabId).summaries.restart();
      session(tabId).resume();
      workspace.arranged();
    },
    setPlace: ({ tabId, place }) => {
      workspace.tab(tabId).place = place;
      workspace.onArranged?.();
    },
    setIncluded: ({ tabId, ids, isIncluded }) => {
      workspace.tab(tabId).setIncluded(ids, isIncluded);
      workspace.arranged();
    },
    toggleBookmark: ({ tabId, position }) => workspace.bookmarks.toggle(session(tabId).document, position),
    summarise: ({ tabId, spec }) => session(tabId).summaries.show(spec),
    setLookup: async ({ tabId, isWanted }) => {
      const path = isWanted ? await dialogs.chooseFile('Lookup Table') : undefined;
      if (path)
        session(tabId).summaries.setLookup({
          name: basename(path),
          text: await readSmallFile(path, MAX_LOOKUP_BYTES),
        });
      else if (!isWanted) session(tabId).summaries.setLookup(undefined);
    },
    saveSummary: (request) => saveSummary(dialogs, workspace, request),
    cancel: ({ tabId }) => session(tabId).cancel(),
    resume: ({ tabId }) => session(tabId).resume(),
    reload: ({ tabId }) =>
      session(tabId)
        .reload()
        .then(() => session(tabId).document.contentId),
    remember: ({ tabId }) => {
      const { catalog, rememberer } = session(tabId);
      if (!catalog.setup.cache)
        throw new UserError('Nothing is remembered of a file that was opened with --no-cache');
      if (!catalog.files.some(({ seen }) => seen?.kind === 'plain'))
        throw new UserError('A compressed file or a pipe cannot be remembered');
      rememberer.start(true);
      if (!rememberer.status()) throw new UserError('There is too little here to remember');
    },
    save: (request) => saveLines(dialogs, workspace, request),
    copy: (request) => copyLines(workspace, request),

    rows: ({ tabId, viewId, ...wish }) =>
      session(tabId)
        .rows(viewId, wish)
        .finally(() => workspace.firstScreen.rowsWereSent()),
    files: ({ tabId }) => listEntries(session(tabId).catalog, session(tabId).matches),
    describeFields: ({ tabId }) => session(tabId).describeFields(),
    lineText: ({ tabId, position }) => session(tabId).lineText(position, DETAIL_LIMIT),
    matchMap: ({ tabId, viewId }) => session(tabId).matchMap(viewId),
    rankOf: ({ tabId, viewId, position }) => session(tabId).navigator(viewId).rankOf(position),
    positionOf: ({ tabId, viewId, kind, index }) => session(tabId).navigator(viewId).positionOf(kind, index),
    firstMark: ({ tabId, viewId, position }) =>
      session(tabId).navigator(viewId, workspace.threads.lanes().slow).firstMarkIn(position),
  };
}
