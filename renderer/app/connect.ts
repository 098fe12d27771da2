import type { FirstMatches, MainEvent } from '../../shared/ipc';
import type { TabStart, WorkspaceStatus } from '../../shared/status';
import { tieSides } from '../actions/split';
import { startTab } from '../actions/start-tab';
import { runCommand } from '../commands/run';
import { ask } from '../state/bridge';
import { keepEqual } from '../state/keep-equal';
import { showProblem } from '../state/messages';
import { settingsStore } from '../state/settings';
import { appStore } from '../state/store';
import type { Tab } from '../state/tab';
import { tidyLater } from './tidy';

const tabs = new Map<number, Tab>();
const starts = new Map<number, TabStart>();
/** The settings come first. A status before them was meant for the page that this one has replaced. */
let hasSettings = false;

function showStatus(workspace: WorkspaceStatus, firstMatches?: FirstMatches): void {
  for (const status of workspace.tabs) {
    const start = starts.get(status.id);
    starts.delete(status.id);
    if (start) tabs.set(status.id, startTab(start, status));
    else tabs.get(status.id)?.update(status, status.id === workspace.activeId ? firstMatches : undefined);
  }
  for (const id of tabs.keys()) if (!workspace.tabs.some((status) => status.id === id)) tabs.delete(id);
  const before = appStore.getState();
  const { activeId = -1, split } = workspace;
  const pair = split ? [split.leftId, split.rightId] : [];
  const sides = (pair.includes(activeId) ? pair : [activeId]).flatMap((id) => tabs.get(id) ?? []);
  const active =
    before.activating && sides.includes(before.activating) ? before.activating : tabs.get(activeId);
  const isSameSides =
    sides.length === before.sides.length && sides.every((side, at) => side === before.sides[at]);
  if (!isSameSides && sides.length > 1) {
    const { panel } = (before.sides.find((side) => sides.includes(side)) ?? active!).state;
    for (const side of sides) side.store.setState({ panel });
  }
  appStore.setState({
    workspace,
    active,
    sides: isSameSides ? before.sides : sides,
    // A dialog is about the tab that it was opened on.
    ...(active !== before.active && { dialog: undefined, wasBeside: before.sides.includes(active!) }),
  });
  document.title = active ? `${active.state.status.title} – Trawl` : 'Trawl';
  tidyLater();
}

function receive(event: MainEvent): void {
  switch (event.type) {
    case 'status':
      return hasSettings
        ? showStatus(keepEqual(appStore.getState().workspace, event.status), event.firstMatches)
        : undefined;
    case 'tabStarted':
      starts.set(event.start.id, event.start);
      return;
    case 'settings':
      hasSettings = true;
      return settingsStore.setState(event.settings);
    case 'command':
      return runCommand(event.command);
    case 'problem':
      return showProblem(event.message);
  }
}

export function connect(): void {
  tieSides();
  window.trawl.onEvent(receive);
  void ask('hello', {});
}
