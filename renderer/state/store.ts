import { createStore } from 'zustand/vanilla';
import type { TabStatus, WorkspaceStatus } from '../../shared/status';
import type { Tab } from './tab';

export type DialogName =
  | 'goToLine'
  | 'save'
  | 'readOptions'
  | 'timeOptions'
  | 'filterOptions'
  | 'savedFilters'
  | 'share'
  | 'keepSelection'
  | 'dropSelection'
  | 'highlight'
  | 'tooLargeToCopy'
  | 'fieldOptions'
  | 'remembered'
  | 'palette'
  | 'help';

interface AppState {
  /** Unknown until the main process has answered. */
  workspace?: WorkspaceStatus;
  active?: Tab;
  /** The tabs in view: the active one, and in a split the other too, from left to right. */
  sides: Tab[];
  /** The active tab was in view before it became so, as a side of a split. */
  wasBeside?: boolean;
  /** The side that the user has gone over to, until the main process has heard of it. */
  activating?: Tab;
  dialog?: DialogName;
}

export const appStore = createStore<AppState>(() => ({ sides: [] }));

export function otherSideOf(tab: Tab): Tab | undefined {
  const { sides } = appStore.getState();
  return sides.includes(tab) ? sides.find((side) => side !== tab) : undefined;
}

export function showDialog(dialog: DialogName | undefined): void {
  appStore.setState({ dialog });
}

/** A second view of a document has no place in the strip, and goes by the first. */
export function listedIdOf({ split }: WorkspaceStatus, id: number): number {
  return split?.isOneDocument && id === split.rightId ? split.leftId : id;
}

export function listedTabs(workspace: WorkspaceStatus): TabStatus[] {
  return workspace.tabs.filter(({ id }) => listedIdOf(workspace, id) === id);
}
