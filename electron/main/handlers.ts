import type { BrowserWindow } from 'electron';
import type { Session } from '../engine/session/session';
import type { Handlers } from './ipc';
import type { Opener } from './opener';
import { saveLines } from './saver';
import type { Workspace } from './workspace';

interface Services {
  window: BrowserWindow;
  workspace: Workspace;
  opener: Opener;
}

export function createHandlers({ window, workspace, opener }: Services): Handlers {
  const session = (tabId: number): Session => workspace.tab(tabId).session;
  return {
    hello: () => workspace.greetPage(),
    openDialog: () => opener.ask(),
    openSample: () => opener.openSample(),
    cancelTask: () => workspace.tasks.cancel(),
    activateTab: ({ tabId }) => workspace.activate(workspace.tab(tabId)),
    closeTab: ({ tabId }) => workspace.close(workspace.tab(tabId)),
    setFilter: ({ tabId, filter, filterId }) => {
      session(tabId).setFilter(filter, filterId);
      workspace.changed();
    },
    setReadOptions: ({ tabId, read }) => {
      workspace.tab(tabId).spec.read = read;
      session(tabId).sources.reread(read);
      session(tabId).resume();
    },
    save: (request) => saveLines(window, workspace, request),
    cancel: ({ tabId }) => session(tabId).cancel(),
    resume: ({ tabId }) => session(tabId).resume(),
    rows: ({ tabId, viewId, ...wish }) => session(tabId).rows(viewId, wish),
    rankOf: ({ tabId, viewId, position }) => session(tabId).navigator(viewId).rankOf(position),
    positionOf: ({ tabId, viewId, kind, index }) => session(tabId).navigator(viewId).positionOf(kind, index),
    firstMark: ({ tabId, viewId, position }) =>
      session(tabId).navigator(viewId, workspace.lanes.slow).firstMarkIn(position),
  };
}
