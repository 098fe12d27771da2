import { basename } from 'node:path';
import { clipboard, type WebContents } from 'electron';
import { UserError } from '../../shared/errors';
import { MAX_LOOKUP_BYTES } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import { readKeywordList, readSmallFile } from '../engine';
import { copyLines } from './copier';
import type { FileDialogs } from './file-dialogs';
import type { Handlers } from './ipc';
import type { Messenger } from './messenger';
import type { Opener } from './opener';
import { saveLines, saveSummary } from './saver';
import { copyCommand, shareFindings } from './sharer';
import { exportFilters, importFilters } from './stored/saved-filters';
import type { SettingsFile } from './stored/settings-file';
import { storeTable } from './stored/tables';
import type { Tab } from './tab';
import type { Workspace } from './workspace';

interface Services {
  workspace: Workspace;
  opener: Opener;
  dialogs: FileDialogs;
  settings: SettingsFile;
  messenger: Messenger;
  page: WebContents;
}

export function createHandlers({
  workspace,
  opener,
  dialogs,
  settings,
  messenger,
  page,
}: Services): Handlers {
  const browser = (tabId: number): Tab['browser'] => workspace.tab(tabId).browser;
  const { cache } = workspace.engine;
  return {
    hello: () => {
      messenger.sendSettings(settings.values);
      workspace.greetPage();
    },
    openDialog: async () => opener.openPaths(await dialogs.choose('Open', 'openFile', 'multiSelections')),
    openFolder: async () => opener.openPaths(await dialogs.choose('Open a Folder', 'openDirectory')),
    joinTabs: ({ tabIds, merges }) =>
      workspace.join(
        tabIds?.map((id) => workspace.tab(id)),
        merges ? { merge: true } : {},
      ),
    mergeOpened: ({ isWanted }) => workspace.answerOffer(isWanted),
    openSample: () => opener.openSample(),
    openRecent: ({ index }) => opener.openRecent(index),
    clearRecent: () => settings.change({ recent: [] }),
    reopenTabs: () => workspace.reopen(),
    cancelTask: () => workspace.tasks.cancel(),
    copyText: () => page.copy(),
    cacheUse: async () => ({ bytes: await cache.size(), capBytes: cache.capBytes }),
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
      try {
        browser(tabId).setFilter(filter, filterId);
      } finally {
        // Even one that is refused has been answered.
        workspace.arranged();
      }
    },
    setFind: ({ tabId, find, findId }) => {
      try {
        browser(tabId).setFind(find, findId);
      } finally {
        workspace.arranged();
      }
    },
    split: ({ tabId, otherId }) =>
      workspace.showBeside(workspace.tab(tabId), otherId === undefined ? undefined : workspace.tab(otherId)),
    unsplit: ({ tabId }) => workspace.unsplit(workspace.tab(tabId)),
    keepInStep: ({ isInStep }) => workspace.setSplit(workspace.split && { ...workspace.split, isInStep }),
    searchArchives: async ({ tabId }) => {
      const tab = workspace.tab(tabId);
      if (!tab.canReopen) throw new UserError('What came through a pipe cannot be opened again');
      await workspace.replace([tab], {
        ...tab.spec,
        filter: tab.browser.screen.filter,
        searchesArchives: true,
      });
    },
    copyPath: ({ tabId }) =>
      clipboard.writeText(workspace.tab(tabId).spec.paths.map(showControls).join('\n')),
    copyCommand: ({ tabId }) => copyCommand(workspace.tab(tabId)),
    share: (request) => shareFindings(dialogs, workspace, request),
    setReadOptions: ({ tabId, read }) => {
      browser(tabId).reread(read);
      workspace.tab(tabId).spec.read = read;
      workspace.arranged();
    },
    setPlace: ({ tabId, place }) => {
      workspace.tab(tabId).place = place;
      workspace.onArranged?.();
    },
    setTable: ({ tabId, table }) => {
      const tab = workspace.tab(tabId);
      tab.table = table;
      if (tab.canReopen) storeTable(settings, tab.spec.paths, table);
    },
    setIncluded: ({ tabId, ids, isIncluded }) => {
      workspace.tab(tabId).spec.excluded = browser(tabId).setIncluded(ids, isIncluded);
      workspace.arranged();
    },
    toggleBookmark: ({ tabId, ref, onlyAdds }) => workspace.tab(tabId).bookmarks.toggle(ref, onlyAdds),
    setNote: ({ tabId, ref, note }) => workspace.tab(tabId).bookmarks.setNote(ref, note),
    summarise: ({ tabId, spec }) => browser(tabId).panels.summarise(spec),
    listTemplates: ({ tabId, ranking, anew }) => browser(tabId).listTemplates(ranking, anew),
    templates: ({ tabId }) => browser(tabId).panels.templateList,
    countPartValues: ({ tabId, part }) => browser(tabId).panels.countValues(part),
    templateOf: ({ tabId, ref }) => {
      const tab = workspace.tab(tabId);
      const { fields } = tab.browser.screen.filter;
      return workspace.tasks.run('Finding its template', tabId, (controls) =>
        tab.session.jobs.templateOf(ref, fields, controls),
      );
    },
    setLookup: async ({ tabId, isWanted }) => {
      const path = isWanted ? await dialogs.chooseFile('Lookup Table') : undefined;
      if (path)
        browser(tabId).panels.setLookup({
          name: basename(path),
          text: await readSmallFile(path, MAX_LOOKUP_BYTES),
        });
      else if (!isWanted) browser(tabId).panels.setLookup(undefined);
    },
    saveSummary: (request) => saveSummary(dialogs, workspace, request),
    cancel: ({ tabId }) => browser(tabId).cancel(),
    resume: ({ tabId }) => browser(tabId).resume(),
    reload: ({ tabId }) => browser(tabId).reload(),
    remember: ({ tabId }) => browser(tabId).remember(),
    save: (request) => saveLines(dialogs, workspace, request),
    copy: (request) => copyLines(workspace, request),

    rows: ({ tabId, ...wish }) =>
      browser(tabId)
        .screen.rows(wish)
        .finally(() => workspace.firstScreen.rowsWereSent()),
    files: ({ tabId, ...wish }) => browser(tabId).screen.files(wish),
    describeFields: ({ tabId }) => browser(tabId).screen.describeFields(),
    firstSummary: ({ tabId }) => browser(tabId).screen.firstSummary(),
    detail: ({ tabId, ref }) => browser(tabId).screen.detail(ref),
    rowAt: async ({ tabId, ref }) => (await browser(tabId).screen.rowsAt([ref]))[0],
    timeline: ({ tabId, bars }) => browser(tabId).screen.timeline({ bars }),
    readTime: ({ tabId, text, ...anchors }) => browser(tabId).screen.readTime(text, anchors),
    entryAtTime: ({ tabId, time }) => browser(tabId).screen.entryAtTime(time),
    entryOf: ({ tabId, ref }) => browser(tabId).screen.entryOf(ref),
    nextError: ({ tabId, viewId, ...wish }) => browser(tabId).screen.nextError(viewId, wish),
    matchMap: ({ tabId, viewId, amongRows }) => browser(tabId).screen.matchMap(viewId, amongRows),
    rankOf: ({ tabId, viewId, ref }) => browser(tabId).screen.rankOf(viewId, ref),
    lineAt: ({ tabId, viewId, kind, index }) => browser(tabId).screen.lineAt(viewId, kind, index),
    matchFrom: ({ tabId, viewId, ref }) => browser(tabId).screen.matchFrom(viewId, ref),
    firstMark: ({ tabId, viewId, ref }) => browser(tabId).screen.firstMark(viewId, ref),
  };
}
