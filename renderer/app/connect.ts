import type { MainEvent } from '../../shared/ipc';
import type { TabStart, WorkspaceStatus } from '../../shared/status';
import { startTab } from '../actions/start-tab';
import { runCommand } from '../commands/run';
import { ask } from '../state/bridge';
import { showProblem } from '../state/messages';
import { settingsStore } from '../state/settings';
import { appStore } from '../state/store';
import type { Tab } from '../state/tab';
import { tidyLater } from './tidy';

const tabs = new Map<number, Tab>();
const starts = new Map<number, TabStart>();

function showStatus(workspace: WorkspaceStatus): void {
  for (const status of workspace.tabs) {
    const start = starts.get(status.id);
    starts.delete(status.id);
    if (start) tabs.set(status.id, startTab(start, status));
    else tabs.get(status.id)?.update(status);
  }
  for (const id of tabs.keys()) if (!workspace.tabs.some((status) => status.id === id)) tabs.delete(id);
  const active = tabs.get(workspace.activeId ?? -1);
  // A dialog is about the tab that it was opened on.
  appStore.setState({
    workspace,
    active,
    ...(active !== appStore.getState().active && { dialog: undefined }),
  });
  document.title = active ? `${active.state.status.title} – Trawl` : 'Trawl';
  tidyLater();
}

function receive(event: MainEvent): void {
  switch (event.type) {
    case 'status':
      return showStatus(event.status);
    case 'tabStarted':
      starts.set(event.start.id, event.start);
      return;
    case 'settings':
      return settingsStore.setState(event.settings);
    case 'command':
      return runCommand(event.command);
    case 'problem':
      return showProblem(event.message);
  }
}

export function connect(): void {
  window.trawl.onEvent(receive);
  void ask('hello', {});
}
